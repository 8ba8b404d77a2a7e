#include "kernel/analytic/section.h"

#include "kernel/analytic/spans.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/filling.h"

namespace deckmesh {
namespace {

using Kind = Stroke::Kind;

}  // namespace

Vec3 arc_end(const Vec3& start, const Vec3& centre, double angle) {
  if (std::abs(angle) == full_turn) return start;
  const Vec3 arm = start - centre;
  return centre +
         (cos_degrees(degrees(angle)) * arm + sin_degrees(degrees(angle)) * Vec3{-arm.y, arm.x, 0});
}

Bounds bounds_of(const Section& section) {
  Bounds result;
  for (std::size_t i = 0; !section.empty() && i < section.front().size(); ++i) {
    const Span span = span_of(section.front(), i);
    const auto& [kind, end, controls, angle] = span.stroke;
    result.include(end);
    if (kind == Kind::bezier) result.include(Bounds::of(controls));
    if (kind != Kind::arc) continue;
    const Vec3 arm = span.start - controls[0];
    for (const Vec3& way : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{-1, 0, 0}, Vec3{0, -1, 0}}) {
      const double ahead = std::atan2(std::copysign(1, angle) * cross(arm, way).z, dot(arm, way));
      if ((ahead < 0 ? ahead + full_turn : ahead) <= std::abs(angle))
        result.include(controls[0] + span.radius() * way);
    }
  }
  return result;
}

double signed_distance(const Section& section, const Vec3& point) {
  const auto gap = [&](const Vec3& a, const Vec3& b) {
    return length(nearest_on_segment(point, a, b) - point);
  };
  // A chord winds around the point as its curve does, unless the point may lie between them.
  const auto is_coarse = [&](const Span& span, int /*depth*/) {
    return gap(span.start, span.stroke.end) <= 2 * span.bulge();
  };
  double distance = Bounds::infinity;
  bool is_inside = !section.empty();
  for (const std::vector<Stroke>& outline : section) {
    std::vector<Vec3> loop;
    for (std::size_t i = 0; i < outline.size(); ++i)
      subdivide(span_of(outline, i), is_coarse,
                [&](const Span& piece) { loop.push_back(piece.start); });
    for (std::size_t i = 0; i < loop.size(); ++i)
      distance = std::min(distance, gap(loop[i], loop[(i + 1) % loop.size()]));
    is_inside = is_inside && (winding_number(loop, point) != 0) == (&outline == &section.front());
  }
  return is_inside ? -distance : distance;
}

double height_over(const Sweep& sweep, const Vec3& point) {
  const Vec3 tilt = sweep.end_slope - sweep.start_slope;
  const double height = sweep.length + dot(tilt, point);
  // Planes that were meant to meet on the outline miss it by the rounding of their normals.
  return std::abs(height) <= 1e-5 * length(tilt) * length(point) ? 0 : height;
}

}  // namespace deckmesh
