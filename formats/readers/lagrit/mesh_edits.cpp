#include "formats/readers/lagrit/mesh_edits.h"

#include <fmt/format.h>

#include <numbers>
#include <utility>

#include "kernel/geometry/angles.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

Vec3 between(const Vec3& a, const Vec3& b, double t) {
  return {std::lerp(a.x, b.x, t), std::lerp(a.y, b.y, t), std::lerp(a.z, b.z, t)};
}

/// Of points that no sheet is made from, only the extent matters.
[[noreturn]] void add_extent(const Command& command, const Bounds& box, const Frame& frame,
                             MeshObject& mesh) {
  for (int i = 0; i < 8; ++i) {
    mesh.nodes.push_back(frame.to_world({(i % 2 == 0 ? box.low : box.high).x,
                                         (i / 2 % 2 == 0 ? box.low : box.high).y,
                                         (i / 4 == 0 ? box.low : box.high).z}));
  }
  refuse(command);
}

Bounds box_at(const Command& command, std::size_t first, std::size_t points) {
  Bounds box;
  for (std::size_t i = 0; i < points; ++i) box.include(command.point(first + 3 * i));
  return box;
}

void make_room(const Command& command, std::size_t more, MeshObject& mesh) {
  const std::size_t count = mesh.nodes.size() + more;
  if (count > most_nodes) {
    throw TooManyNodes({command.diagnostic(
        Severity::error, 0,
        fmt::format("this takes a mesh object beyond the limit of {} million nodes",
                    most_nodes / 1'000'000))});
  }
  if (more > mesh.nodes.size()) mesh.nodes.reserve(count);
}

void quadxy(const Command& command, const Frame& frame, MeshObject& mesh) {
  if (frame.origin != Vec3{} || frame.x != unit_vector(0) || frame.y != unit_vector(1)) {
    command.fail(0, "LaGriT's 'quadxy' does not follow 'coordsys' reliably");
  }
  const std::size_t across = command.count(1, most_nodes);
  const std::size_t up = command.count(2, most_nodes);
  make_room(command, across * up, mesh);
  const std::array corners{command.point(3), command.point(6), command.point(9), command.point(12)};
  for (std::size_t j = 0; j < up; ++j) {
    const Vec3 start = between(corners[0], corners[3], share(j, up));
    const Vec3 end = between(corners[1], corners[2], share(j, up));
    for (std::size_t i = 0; i < across; ++i)
      mesh.nodes.push_back(between(start, end, share(i, across)));
  }
}

/// Joins the nodes from `first` on into quads if they are one layer, and else into hexahedra.
void connect_grid(const std::array<std::size_t, 3>& counts, std::size_t first, MeshObject& mesh) {
  mesh.elements.clear();
  mesh.cells.clear();
  mesh.has_volume_elements = std::ranges::count(counts, 1) == 0;
  if (!mesh.has_volume_elements)
    return add_quads(mesh, first, counts[0] == 1 ? counts[1] : counts[0],
                     counts[2] == 1 ? counts[1] : counts[2]);
  const auto layer = static_cast<Index>(counts[0] * counts[1]);
  for (std::size_t k = 1; k < counts[2]; ++k)
    add_quads(mesh, first + (k - 1) * layer, counts[0], counts[1]);
  mesh.cells = std::exchange(mesh.elements, {});
  for (std::vector<Index>& cell : mesh.cells)
    cell.insert(cell.end(), {cell[0] + layer, cell[1] + layer, cell[2] + layer, cell[3] + layer});
}

/// `first` is the field of the three counts. Evenly spaced points are made in full, if they lie in
/// a plane or are a small brick.
void grid(const Command& command, std::size_t first, bool is_brick, const Frame& frame,
          MeshObject& mesh) {
  // A deck's own volume mesh is often large, and then only its extent is worth the time.
  constexpr double most_nodes_in_a_volume = 100'000;
  const std::array counts{command.count(first, most_nodes), command.count(first + 1, most_nodes),
                          command.count(first + 2, most_nodes)};
  const double total = static_cast<double>(counts[0] * counts[1]) * static_cast<double>(counts[2]);
  const auto flat_axes = std::ranges::count(counts, 1);
  const bool is_small = total > 0 && total <= (flat_axes > 0 ? most_nodes : most_nodes_in_a_volume);
  const bool can_connect = is_small && flat_axes <= 1;
  if (is_brick && same_word(command.text(first + 6), "connect")) {
    const std::vector<Index> nodes = select_nodes(command, first + 3, mesh);
    if (!can_connect || static_cast<double>(nodes.size()) != total ||
        nodes.back() + 1 - nodes.front() != nodes.size())
      refuse(command, first);
    return connect_grid(counts, nodes.front(), mesh);
  }
  const Vec3 low = command.point(first + 3);
  const Vec3 high = command.point(first + 6);
  const bool is_even =
      command.size() == first + 12 && std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
        return command.number(first + 9 + axis) == 1 ||
               (!is_brick && counts[axis] == 1 && low[axis] == high[axis]);
      });
  if (!is_even || (is_brick ? !can_connect || !mesh.nodes.empty() : !is_small || flat_axes == 0))
    add_extent(command, box_at(command, first + 3, 2), frame, mesh);
  make_room(command, static_cast<std::size_t>(total), mesh);
  mesh.latest = mesh.nodes.size();
  for (std::size_t k = 0; k < counts[2]; ++k) {
    for (std::size_t j = 0; j < counts[1]; ++j) {
      for (std::size_t i = 0; i < counts[0]; ++i) {
        mesh.nodes.push_back(frame.to_world({std::lerp(low.x, high.x, share(i, counts[0])),
                                             std::lerp(low.y, high.y, share(j, counts[1])),
                                             std::lerp(low.z, high.z, share(k, counts[2]))}));
      }
    }
  }
  if (is_brick) connect_grid(counts, 0, mesh);
}

/// For `rtz` and `rtp`, a box around the whole turn.
Bounds round_extent(const Command& command, std::size_t first, bool is_sphere) {
  const Bounds range = box_at(command, first, 2);
  const double radius = range.high.x;
  return {{-radius, -radius, is_sphere ? -radius : range.low.z},
          {radius, radius, is_sphere ? radius : range.high.z}};
}

template <class Move>
void move_nodes(const Command& command, MeshObject& mesh, const Move& move) {
  for (const Index node : select_nodes(command, 1, mesh)) mesh.nodes[node] = move(mesh.nodes[node]);
}

Vec3 optional_point(const Command& command, std::size_t first) {
  const auto at = [&](std::size_t i) {
    return command.text(first + i).empty() ? 0 : command.number(first + i);
  };
  return {at(0), at(1), at(2)};
}

}  // namespace

void refuse(const Command& command, std::size_t i) {
  command.fail(i, fmt::format("deckmesh does not follow {}'{}'", i == 0 ? "" : "this form of ",
                              command.text(0)));
}

std::vector<Index> select_nodes(const Command& command, std::size_t first, const MeshObject& mesh) {
  if (same_word(command.text(first), "pset")) {
    const auto set = mesh.sets.find(command.text(first + 2));
    if (set == mesh.sets.end()) refuse(command, first);
    return set->second;
  }
  const auto count = [&](std::size_t i) {
    return command.text(first + i).empty() ? 0 : command.count(first + i, most_nodes);
  };
  const std::size_t start = count(0) == 0 ? mesh.latest : count(0) - 1;
  const std::size_t end = count(1) == 0 ? mesh.nodes.size() : std::min(count(1), mesh.nodes.size());
  std::vector<Index> nodes;
  for (std::size_t i = start; i < end; i += std::max<std::size_t>(count(2), 1))
    nodes.push_back(static_cast<Index>(i));
  return nodes;
}

void create_points(const Command& command, const Frame& frame, MeshObject& mesh) {
  const std::string word = command.keyword(0);
  mesh.attributes.clear();
  if (word == "quadxy") {
    mesh.latest = mesh.nodes.size();
    return quadxy(command, frame, mesh);
  }
  if (word == "quadxyz") add_extent(command, box_at(command, 4, 8), frame, mesh);
  const std::string form = command.keyword(1);
  if (form == "sphere") {
    const double radius = std::max(command.number(5), command.number(6));
    add_extent(command, Bounds::around(command.point(7), {radius, radius, radius}), frame, mesh);
  }
  const bool is_random = form.starts_with("ran");
  const std::size_t system_at = form == "brick" || is_random ? 2 : 1;
  const std::string system = command.keyword(system_at);
  const std::size_t range_at = system_at + (is_random ? 2 : 4);
  if (system == "rtz" || system == "rtp")
    add_extent(command, round_extent(command, range_at, system == "rtp"), frame, mesh);
  if (system != "xyz") refuse(command, system_at);
  if (is_random) add_extent(command, box_at(command, range_at, 2), frame, mesh);
  grid(command, system_at + 1, form == "brick" || word == "rzbrick", frame, mesh);
}

void translate(const Command& command, MeshObject& mesh) {
  if (!command.is_number(4)) refuse(command, 4);
  const Vec3 shift = optional_point(command, 7) - command.point(4);
  move_nodes(command, mesh, [&](const Vec3& p) { return p + shift; });
}

void scale(const Command& command, MeshObject& mesh) {
  const std::string kind = command.keyword(4);
  if (kind != "relative" && kind != "absolute") refuse(command, 4);
  if (!command.text(5).empty() && command.keyword(5) != "xyz") refuse(command, 5);
  const Vec3 by = command.point(6);
  const Vec3 centre = optional_point(command, 9);
  move_nodes(command, mesh, [&](const Vec3& p) {
    const Vec3 arm = p - centre;
    return kind == "absolute" ? p + by : centre + Vec3{by.x * arm.x, by.y * arm.y, by.z * arm.z};
  });
}

void rotate(const Command& command, MeshObject& mesh) {
  const Vec3 axis = command.point(8) - command.point(5);
  if (command.keyword(4) == "copy" || axis == Vec3{}) refuse(command, 4);
  const Frame frame = frame_along(axis, command.point(5) + optional_point(command, 12));
  const double cos = cos_degrees(command.number(11));
  const double sin = sin_degrees(command.number(11));
  move_nodes(command, mesh, [&](const Vec3& p) {
    const Vec3 local = frame.to_local(p);
    return frame.to_world({cos * local.x - sin * local.y, sin * local.x + cos * local.y, local.z});
  });
}

void add_to_angles(const Command& command, MeshObject& mesh) {
  if (command.keyword(4) == "copy") refuse(command, 4);
  const Vec3 centre = command.point(5);
  constexpr double degree = std::numbers::pi / 180;
  move_nodes(command, mesh, [&](const Vec3& p) {
    const Vec3 arm = p - centre;
    const double theta = std::atan2(std::hypot(arm.x, arm.y), arm.z) + command.number(8) * degree;
    const double phi = std::atan2(arm.y, arm.x) + command.number(9) * degree;
    return centre + length(arm) * Vec3{std::sin(theta) * std::cos(phi),
                                       std::sin(theta) * std::sin(phi), std::cos(theta)};
  });
}

MeshObject triangulate(const Command& command, MeshObject mesh) {
  if (mesh.has_volume_elements) refuse(command, 1);
  if (command.text(1) == "4") {
    split_quads_in_four(mesh);
    return mesh;
  }
  if (command.text(1) != "2") refuse(command, 1);
  for (const std::vector<Index>& element : std::exchange(mesh.elements, {})) {
    if (element.size() != 4) refuse(command, 1);
    mesh.elements.push_back({element[0], element[1], element[2]});
    mesh.elements.push_back({element[0], element[2], element[3]});
  }
  return mesh;
}

MeshObject extrude(const Command& command, const MeshObject& mesh) {
  const std::string kind = command.keyword(3);
  if (kind != "const" && kind != "min") refuse(command, 3);
  if (command.keyword(5) != "volume") refuse(command, 5);
  if (command.size() != 9 || command.point(6) == Vec3{}) refuse(command, 6);
  const Vec3 direction = normalized(command.point(6));
  const double distance = command.number(4);
  double furthest = distance > 0 ? -Bounds::infinity : Bounds::infinity;
  for (const Vec3& node : mesh.nodes) {
    furthest = distance > 0 ? std::max(furthest, dot(node, direction))
                            : std::min(furthest, dot(node, direction));
  }

  if (mesh.has_volume_elements) refuse(command, 2);
  MeshObject result{mesh.nodes};
  result.may_have_interfaces = mesh.may_have_interfaces;
  for (const Vec3& node : mesh.nodes) {
    result.nodes.push_back(
        node + (distance + (kind == "min" ? furthest - dot(node, direction) : 0)) * direction);
  }
  const auto far = static_cast<Index>(mesh.nodes.size());
  for (const std::vector<Index>& element : mesh.elements) {
    std::vector<Index> swept = element;
    for (const Index node : element) swept.push_back(node + far);
    if (element.size() == 2) swept = {swept[0], swept[2], swept[3], swept[1]};
    result.add({swept.size(), element.size() > 2}, swept);
  }
  return result;
}

MeshObject offset(const Command& command, MeshObject mesh) {
  const std::string option = command.keyword(4);
  const bool holds_axis = option == "xzero" || option == "yzero" || option == "zzero";
  if (!option.empty() && !holds_axis && option != "keepatt" && option != "keep_angle")
    refuse(command, 4);
  std::vector<Vec3> normals(mesh.nodes.size());
  for (const std::vector<Index>& triangle : mesh.elements) {
    if (triangle.size() != 3) refuse(command, 2);
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3 u = mesh.nodes[triangle[(i + 1) % 3]] - mesh.nodes[triangle[i]];
      const Vec3 v = mesh.nodes[triangle[(i + 2) % 3]] - mesh.nodes[triangle[i]];
      normals[triangle[i]] = normals[triangle[i]] + corner_normal(u, v);
    }
  }
  const double distance = command.number(3);
  for (std::size_t i = 0; i < normals.size(); ++i) {
    if (normals[i] == Vec3{}) continue;
    Vec3 shift = distance * normalized(normals[i]);
    if (holds_axis) shift[option[0] - 'x'] = 0;
    mesh.nodes[i] = mesh.nodes[i] + shift;
  }
  return mesh;
}

}  // namespace deckmesh::lagrit
