#include "formats/writers/gltf/nodes.h"

#include "formats/common/output/part_tree.h"

#include <fmt/format.h>

#include <utility>

#include "kernel/rounding/rounding.h"

namespace deckmesh::gltf {
namespace {

Vec3 origin_of(const Part& part) {
  return part.placed.form ? part.placed.frame.origin : part.lines.front().points.front();
}

/// x, y, z and w. It is worked out from the largest of them, which keeps the others accurate.
std::array<double, 4> quaternion_of(const Frame& frame) {
  const auto& [origin, x, y, z] = frame;
  const std::array<std::array<double, 4>, 4> products{{
      {1 + x.x - y.y - z.z, x.y + y.x, x.z + z.x, y.z - z.y},
      {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
      {x.z + z.x, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x},
      {y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z},
  }};
  std::size_t best = 3;
  for (std::size_t i = 0; i < 3; ++i) {
    if (products[i][i] > products[best][best]) best = i;
  }
  std::array<double, 4> result = products[best];
  for (double& value : result) value = value / (2 * std::sqrt(products[best][best])) + 0.0;
  return result;
}

/// To twelve decimals, which drops the noise that would double the length of the text.
double tidy(double value) {
  return std::abs(value) < 1e-3 && std::abs(value) > 1e-12 ? value
                                                           : std::rint(value * 1e12) / 1e12 + 0.0;
}

void write_placement(const Part& part, const Vec3& root, JsonList& nodes) {
  const Vec3 shift = y_up(origin_of(part) - root);
  if (shift != Vec3{}) nodes.write_vector("translation", shift);
  const auto [x, y, z, w] = quaternion_of(part.placed.frame);
  if (w < 1)
    nodes.print(FMT_COMPILE(",\"rotation\":[{},{},{},{}]"), tidy(x), tidy(z), tidy(-y), tidy(w));
  const Vec3& stretch = part.placed.stretch;
  if (stretch != Vec3{1, 1, 1})
    nodes.print(FMT_COMPILE(",\"scale\":[{:.12g},{:.12g},{:.12g}]"), stretch.x, stretch.z,
                stretch.y);
}

void write_tags(const std::vector<Tag>& tags, JsonList& nodes) {
  std::string_view separator = ",\"tags\":{";
  for (const auto& [key, values] : by_key(tags)) {
    nodes.write(std::exchange(separator, ","));
    nodes.write_string(key);
    for (std::size_t i = 0; i < values.size(); ++i) {
      nodes.write(i > 0 ? "," : (values.size() > 1 ? ":[" : ":"));
      nodes.write_string(values[i]);
    }
    if (values.size() > 1) nodes.write("]");
  }
  nodes.write("}");
}

void write_extras(const Part& part, JsonList& nodes) {
  const auto write_text = [&](std::string_view key, std::string_view text) {
    if (text.empty()) return;
    nodes.print(FMT_COMPILE(",\"{}\":"), key);
    nodes.write_string(text);
  };
  nodes.print(FMT_COMPILE(",\"extras\":{{\"object\":{}"), part.object);
  if (part.source.line != 0) nodes.print(FMT_COMPILE(",\"line\":{}"), part.source.line);
  // A reader allows for single precision anyway.
  if (part.slack > 0x1p-24 * magnitude(origin_of(part)))
    nodes.print(FMT_COMPILE(",\"slack\":{:.2g}"), 1.05 * part.slack);
  if (part.material) {
    write_text("material", part.material->name);
    if (part.material->density)
      nodes.print(FMT_COMPILE(",\"density\":{}"), *part.material->density);
    write_text("formula", part.material->formula);
  }
  if (part.attributes) {
    write_text("template", part.attributes->template_name);
    if (!part.attributes->tags.empty()) write_tags(part.attributes->tags, nodes);
  }
  std::vector<double> widths;
  for (const Polyline& line : part.lines)
    widths.insert(widths.end(), line.widths.begin(), line.widths.end());
  if (!widths.empty()) nodes.write(fmt::format(",\"widths\":[{}]", fmt::join(widths, ",")));
  nodes.write("}");
}

std::size_t start_parent(JsonList& nodes, std::string_view name,
                         const std::vector<std::size_t>& children) {
  const std::size_t number = nodes.next();
  nodes.write("{\"name\":");
  nodes.write_string(name);
  nodes.write(fmt::format(",\"children\":[{}]", fmt::join(children, ",")));
  return number;
}

/// Adds the nodes of the groups in a group, and returns all its children.
std::vector<std::size_t> add_children(JsonList& nodes, const PartGroup& parent,
                                      std::span<const Part> parts) {
  std::vector<std::size_t> children;
  for (const PartGroup& group : parent.groups) {
    if (group.is_needless(parts)) {
      children.push_back(group.parts[0]);
      continue;
    }
    const std::vector<std::size_t> grandchildren = add_children(nodes, group, parts);
    children.push_back(start_parent(nodes, group.name, grandchildren));
    nodes.write("}");
  }
  children.insert(children.end(), parent.parts.begin(), parent.parts.end());
  return children;
}

}  // namespace

std::size_t write_nodes(std::span<const Part> parts, const Unit& unit, Meshes& meshes,
                        Output& out) {
  Bounds origins;
  for (const Part& part : parts) origins.include(origin_of(part));
  // Single precision holds this exactly, so a viewer that has no more loses nothing by it.
  const Vec3 root = origins.holds(Bounds::around({}, {}))
                        ? Vec3{}
                        : rounded(origins.centre(), Precision::float32);

  std::vector<std::size_t> mesh_numbers;
  mesh_numbers.reserve(parts.size());
  for (const Part& part : parts) mesh_numbers.push_back(meshes.mesh_of(part, origin_of(part)));
  const auto print = [&](std::size_t first, std::size_t end, fmt::memory_buffer& text) {
    JsonList nodes(first);
    for (std::size_t i = first; i < end; ++i) {
      nodes.next();
      nodes.write("{\"name\":");
      nodes.write_string(parts[i].name);
      nodes.print(FMT_COMPILE(",\"mesh\":{}"), mesh_numbers[i]);
      write_placement(parts[i], root, nodes);
      write_extras(parts[i], nodes);
      nodes.write("}");
    }
    text.append(nodes.text());
  };
  print_ranges_in_order(parts.size(), print, [&](std::string_view text) { out.write(text); });

  JsonList nodes(parts.size());
  const PartGroup tree = tree_of(parts);
  start_parent(nodes, tree.name, add_children(nodes, tree, parts));
  if (root != Vec3{}) nodes.write_vector("translation", y_up(root));
  nodes.print(FMT_COMPILE(R"(,"extras":{{"unit":"{}"}}}})"), unit.name);
  out.write(nodes.text());
  return nodes.size() - 1;
}

}  // namespace deckmesh::gltf
