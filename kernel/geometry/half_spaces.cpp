#include "kernel/geometry/half_spaces.h"

#include "kernel/geometry/noise.h"

namespace deckmesh {

std::array<HalfSpace, 6> sides_of(const Box& box) {
  std::array<HalfSpace, 6> sides;
  for (int side = 0; side < 6; ++side) {
    const Vec3 normal = (side % 2 == 0 ? -1.0 : 1.0) * box.frame.axis(side / 2);
    sides[side] = {normal, dot(normal, box.frame.origin) + box.half_size[side / 2]};
  }
  return sides;
}

std::array<HalfSpace, 6> sides_of(const Parallelepiped& block) {
  std::array<HalfSpace, 6> sides;
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec3 normal = normalized(cross(block.edges[(i + 1) % 3], block.edges[(i + 2) % 3]));
    sides[2 * i] = {-normal, -dot(normal, block.corner)};
    sides[2 * i + 1] = {normal, dot(normal, block.corner + block.edges[i])};
  }
  return sides;
}

Box box_of(const Bounds& bounds) {
  return {Frame{bounds.centre()}, 0.5 * (bounds.high - bounds.low)};
}

std::vector<Vec3> clip_polygon(const std::vector<Vec3>& polygon, const HalfSpace& half_space) {
  std::vector<Vec3> result;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec3& from = polygon[i];
    const Vec3& to = polygon[(i + 1) % polygon.size()];
    if (height_over(half_space, from) <= 0) result.push_back(from);
    // In a fixed order, so that both polygons at an edge get the same point.
    const auto [p, q] = std::minmax(from, to);
    const double at_p = height_over(half_space, p);
    const double at_q = height_over(half_space, q);
    if (at_p * at_q < 0) result.push_back(p + at_p / (at_p - at_q) * (q - p));
  }
  return result;
}

std::vector<Polyline> clip_lines(std::span<const Polyline> lines, const Bounds& bounds) {
  std::vector<Polyline> result;
  for (const auto& [points, widths] : lines) {
    bool goes_on = false;
    for (std::size_t i = 1; i < points.size(); ++i) {
      std::array<Vec3, 2> ends{points[i - 1], points[i]};
      bool is_left = true;
      for (const HalfSpace& side : sides_of(box_of(bounds))) {
        const double from = height_over(side, ends[0]);
        const double to = height_over(side, ends[1]);
        if (from * to < 0)
          ends[from > 0 ? 0 : 1] = ends[0] + from / (from - to) * (ends[1] - ends[0]);
        is_left = is_left && (from * to < 0 || from + to <= 0);
      }
      if (is_left) {
        if (!goes_on) result.push_back({{ends[0]}, {}});
        result.back().points.push_back(ends[1]);
        if (!widths.empty()) result.back().widths.push_back(widths[i - 1]);
      }
      goes_on = is_left && ends[1] == points[i];
    }
  }
  return result;
}

std::vector<Vec3> corners_of(const Bounds& bounds, std::span<const HalfSpace> clips) {
  const auto box_sides = sides_of(box_of(bounds));
  std::vector<HalfSpace> sides(box_sides.begin(), box_sides.end());
  sides.insert(sides.end(), clips.begin(), clips.end());
  const double reach = bounds.diagonal();
  // Without this, two copies of one plane could cut each other's face away.
  const double margin = noise * bounds.magnitude();

  std::vector<Vec3> corners;
  for (const HalfSpace& side : sides) {
    const Vec3 foot = bounds.centre() - height_over(side, bounds.centre()) * side.normal;
    const Frame frame = frame_along(side.normal, foot);
    std::vector<Vec3> face{frame.to_world({-reach, -reach, 0}), frame.to_world({reach, -reach, 0}),
                           frame.to_world({reach, reach, 0}), frame.to_world({-reach, reach, 0})};
    for (const HalfSpace& other : sides) {
      face = clip_polygon(face, {other.normal, other.offset + margin});
    }
    corners.insert(corners.end(), face.begin(), face.end());
  }
  return corners;
}

}  // namespace deckmesh
