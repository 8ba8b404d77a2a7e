#include <utility>

#include "formats/readers/lagrit/surfaces.h"
#include "kernel/analytic/analytic.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::lagrit {
namespace {

constexpr std::size_t order_at = 10;

using Corner = Revolution::Corner;

Vec3 in_plane(const Corner& corner) {
  return {corner.radius, corner.height, 0};
}

std::vector<Corner> read_pairs(const Command& command) {
  const std::string order = command.keyword(order_at);
  if (order != "rz" && order != "zr" && order != "rt" && order != "tr") {
    command.reject(order_at, "expected rz, zr, rt or tr after the two points");
  }
  std::size_t end = command.size() - 1;
  if (command.is_number(end)) {
    command.note_quirk(end, "the table has no 'end', so LaGriT loses its last point");
    if (!command.as_lagrit) ++end;
  }
  if ((end - order_at) % 2 == 0 && !command.as_lagrit)
    command.fail(end - 1, "this number of the table has no partner");
  std::vector<Corner> corners;
  for (std::size_t i = order_at + 1; i + 1 < end; i += 2) {
    const double r = command.number(order[0] == 'r' ? i : i + 1);
    const double other = command.number(order[0] == 'r' ? i + 1 : i);
    const bool is_polar = order.find('t') != std::string::npos;
    const Corner corner =
        is_polar ? Corner{r * sin_degrees(other), r * cos_degrees(other)} : Corner{r, other};
    if (corner.radius < 0) command.fail(i, "a radius cannot be negative");
    if (corners.empty() || in_plane(corner) != in_plane(corners.back())) corners.push_back(corner);
  }
  return corners;
}

/// An open profile is closed by flat discs to the axis. Flat stretches at its ends are part of
/// those.
void close_profile(std::vector<Corner>& corners) {
  if (corners.size() > 2 && in_plane(corners.front()) == in_plane(corners.back())) {
    corners.pop_back();
    return;
  }
  for (int side = 0; side < 2 && !corners.empty(); ++side) {
    const auto doubles_back = [&] {
      const Corner& before = corners[corners.size() - 2];
      return before.height == corners.back().height && before.radius < corners.back().radius;
    };
    while (corners.size() > 1 && doubles_back()) corners.pop_back();
    if (corners.back().radius > 0) corners.push_back({0, corners.back().height, true});
    std::ranges::reverse(corners);
  }
  // A disc was marked at its point on the axis, but the last one starts at its rim.
  if (corners.size() > 1 && std::exchange(corners.back().starts_end, false))
    corners[corners.size() - 2].starts_end = true;
}

bool crosses_itself(const std::vector<Corner>& corners) {
  const auto at = [&](std::size_t i) { return in_plane(corners[i % corners.size()]); };
  const auto parts = [&](std::size_t i, std::size_t j) {
    return cross(at(i + 1) - at(i), at(j) - at(i)).z *
               cross(at(i + 1) - at(i), at(j + 1) - at(i)).z <
           0;
  };
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (std::size_t j = 0; j < corners.size(); ++j) {
      const bool is_own_end = j == i || j == (i + 1) % corners.size();
      const bool touches =
          !is_own_end && at(j).x > 0 &&
          length(nearest_on_segment(at(j), at(i), at(i + 1)) - at(j)) <= noise * magnitude(at(j));
      if (touches || (parts(i, j) && parts(j, i))) return true;
    }
  }
  return false;
}

}  // namespace

Revolution read_tabular(const Command& command, const Frame& frame) {
  const Vec3 origin = frame.to_world(command.point(4));
  const Vec3 axis = frame.to_world(command.point(7)) - origin;
  if (axis == Vec3{}) command.fail(7, "the two points of the axis are the same");
  std::vector<Corner> corners = read_pairs(command);
  if (corners.size() < 2) command.fail(order_at, "the table needs at least two points");
  close_profile(corners);
  if (crosses_itself(corners))
    command.fail(order_at, "this profile crosses or touches itself, or the discs that close it");
  return {frame_along(axis, origin), std::move(corners)};
}

}  // namespace deckmesh::lagrit
