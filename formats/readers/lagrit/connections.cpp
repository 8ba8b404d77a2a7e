#include "formats/readers/lagrit/connections.h"

#include <set>

#include "formats/readers/lagrit/mesh_edits.h"
#include "kernel/geometry/polygons.h"
#include "kernel/meshes/filling.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

using Face = std::vector<Index>;

std::vector<Vec3> seen_from_above(std::vector<Vec3> nodes) {
  for (Vec3& node : nodes) node.z = 0;
  return nodes;
}

std::vector<Vec3> corners_of(const Face& face, const MeshObject& mesh) {
  std::vector<Vec3> corners(face.size());
  std::ranges::transform(face, corners.begin(), [&](Index node) { return mesh.nodes[node]; });
  return corners;
}

/// They may face either way.
std::vector<Face> sides_of(const Face& cell) {
  const std::size_t size = cell.size();
  std::vector<Face> sides;
  if (size <= 5) {
    // An apex, and then a ring.
    sides.emplace_back(cell.begin() + 1, cell.end());
    for (std::size_t i = 1; i < size; ++i)
      sides.push_back({cell[0], cell[i], cell[i % (size - 1) + 1]});
    return sides;
  }
  const std::size_t ring = size / 2;
  sides.resize(2);
  for (std::size_t i = 0; i < ring; ++i) {
    const std::size_t next = (i + 1) % ring;
    sides[0].push_back(cell[i]);
    sides[1].push_back(cell[ring + i]);
    sides.push_back({cell[i], cell[next], cell[ring + next], cell[ring + i]});
  }
  return sides;
}

}  // namespace

void connect(const Command& command, MeshObject& mesh) {
  const bool is_plain = command.size() == 1 ||
                        (command.size() == 2 && is_one_of(command.keyword(1), " noadd delaunay "));
  if (!mesh.is_for_triangles || !is_plain || mesh.nodes.size() < 3) refuse(command, 1);
  const std::vector<Vec3> flat = seen_from_above(mesh.nodes);
  if (std::set(flat.begin(), flat.end()).size() !=
      std::set(mesh.nodes.begin(), mesh.nodes.end()).size())
    command.fail(0, "'connect' works in the xy plane, where two of these nodes lie in one place");
  if (const Bounds box = Bounds::of(mesh.nodes); box.low.z != box.high.z)
    command.note_quirk(0,
                       "LaGriT's 'connect' fails unless the nodes have one z; deckmesh joins them "
                       "as seen from above");
  mesh.elements.clear();
  for (const auto& [a, b, c] : triangulate(flat, {})) mesh.elements.push_back({a, b, c});
}

void fill_outline(const Command& command, MeshObject& mesh) {
  if (mesh.nodes.size() < 3 || mesh.has_volume_elements) refuse(command, 1);
  Loops loops{seen_from_above(mesh.nodes), {}};
  loops.close_loop();
  const Mesh filled = fill(loops);
  if (filled.vertices.size() != mesh.nodes.size() || filled.triangles.empty())
    command.fail(0, "the outline of 'triangulate' crosses itself, or has no area in the xy plane");
  const Vec3 normal = normalized(area_vector_of(mesh.nodes));
  const bool is_clockwise = !command.keyword(1).starts_with("counter");
  if (is_clockwise != (normal.z < 0))
    command.fail(1, "the outline of 'triangulate' runs the other way round");
  // The triangles of a warped outline would depend on LaGriT's order of work.
  const double slack = 1e-6 * Bounds::of(mesh.nodes).diagonal();
  if (std::ranges::any_of(mesh.nodes, [&](const Vec3& node) {
        return std::abs(dot(node - mesh.nodes[0], normal)) > slack;
      }))
    command.fail(0, "deckmesh follows 'triangulate' only for an outline in one plane");
  mesh.elements.clear();
  // Whichever way the outline runs, LaGriT's triangles face down.
  for (const auto& [a, b, c] : filled.triangles) mesh.elements.push_back({a, c, b});
}

MeshObject merged(MeshObject first, const MeshObject& second) {
  if (first.nodes.empty()) return second;
  const auto shift = static_cast<Index>(first.nodes.size());
  const bool has_unknown_cells = (first.has_volume_elements && first.cells.empty()) ||
                                 (second.has_volume_elements && second.cells.empty());
  first.nodes.insert(first.nodes.end(), second.nodes.begin(), second.nodes.end());
  for (const auto kind : {&MeshObject::elements, &MeshObject::cells}) {
    for (const Face& element : second.*kind) {
      for (Index& node : (first.*kind).emplace_back(element)) node += shift;
    }
  }
  if (has_unknown_cells) first.cells.clear();
  std::erase_if(first.attributes,
                [&](const auto& entry) { return !second.attributes.contains(entry.first); });
  for (auto& [name, values] : first.attributes)
    std::ranges::copy(second.attributes.at(name), std::back_inserter(values));
  first.has_volume_elements = first.has_volume_elements || second.has_volume_elements;
  first.may_have_interfaces = true;
  first.latest = 0;
  first.sets.clear();
  first.quirks.insert(first.quirks.end(), second.quirks.begin(), second.quirks.end());
  return first;
}

MeshObject boundary_of(const Command& command, const MeshObject& mesh) {
  if (mesh.cells.empty() == mesh.elements.empty() ||
      mesh.has_volume_elements == mesh.cells.empty() ||
      select_nodes(command, 2, mesh).size() != mesh.nodes.size())
    refuse(command, 1);
  if (mesh.may_have_interfaces && !same_word(command.fields.back().text, "external"))
    command.fail(1,
                 "deckmesh follows 'extract/surfmesh' of a mesh that may have several materials "
                 "only with 'external'");
  // By their sorted nodes. A side that is met twice lies inside.
  std::map<Face, Face> outer;
  const auto meet = [&](Face side) {
    Face key = side;
    std::ranges::sort(key);
    if (outer.erase(key) == 0) outer.emplace(std::move(key), std::move(side));
  };
  for (const Face& cell : mesh.cells) {
    const Vec3 middle = mean_of(corners_of(cell, mesh));
    for (Face& side : sides_of(cell)) {
      const std::vector<Vec3> corners = corners_of(side, mesh);
      if (dot(area_vector_of(corners), mean_of(corners) - middle) < 0) std::ranges::reverse(side);
      meet(std::move(side));
    }
  }
  for (const Face& element : mesh.elements) {
    if (element.size() == 2) refuse(command, 1);
    for (std::size_t i = 0; i < element.size(); ++i)
      meet({element[i], element[(i + 1) % element.size()]});
  }
  MeshObject result{mesh.nodes};
  for (auto& entry : outer) result.elements.push_back(std::move(entry.second));
  drop_unused_nodes(result);
  return result;
}

}  // namespace deckmesh::lagrit
