#include "kernel/entities/section.h"

#include "kernel/angles.h"
#include "kernel/entities/filling.h"

namespace deckmesh {
namespace {

using Kind = Stroke::Kind;

/// A stroke with its start.
struct Span {
  Vec3 start;
  Stroke stroke;

  double radius() const { return length(start - stroke.controls[0]); }

  /// No point of it is further than this from the chord.
  double bulge() const {
    if (stroke.kind == Kind::line) return 0;
    if (stroke.kind == Kind::arc) return 2 * radius() * std::pow(std::sin(stroke.angle / 4), 2);
    const auto gap = [&](const Vec3& p) {
      return length(nearest_on_segment(p, start, stroke.end) - p);
    };
    return std::max(gap(stroke.controls[0]), gap(stroke.controls[1]));
  }

  std::array<Span, 2> halves() const {
    const auto& [first, second] = stroke.controls;
    if (stroke.kind == Kind::arc) {
      const Vec3 middle = arc_end(start, first, stroke.angle / 2);
      return {{{start, {Kind::arc, middle, stroke.controls, stroke.angle / 2}},
               {middle, {Kind::arc, stroke.end, stroke.controls, stroke.angle / 2}}}};
    }
    const Vec3 early = 0.5 * (start + first);
    const Vec3 late = 0.5 * (second + stroke.end);
    const Vec3 before = 0.5 * early + 0.25 * (first + second);
    const Vec3 after = 0.5 * late + 0.25 * (first + second);
    const Vec3 middle = 0.5 * (before + after);
    return {{{start, {Kind::bezier, middle, {early, before}}},
             {middle, {Kind::bezier, stroke.end, {after, late}}}}};
  }

  /// The directions in which it starts, goes on and ends.
  std::vector<Vec3> headings() const {
    const auto& [first, second] = stroke.controls;
    if (stroke.kind == Kind::line) return {stroke.end - start};
    const Vec3 axis{0, 0, stroke.angle};
    if (stroke.kind == Kind::arc)
      return {cross(axis, start - first), cross(axis, stroke.end - first)};
    std::vector<Vec3> legs{first - start, second - first, stroke.end - second};
    std::erase(legs, Vec3{});
    return legs.empty() ? std::vector<Vec3>(1) : legs;
  }
};

double degrees_between(const Vec3& a, const Vec3& b) {
  return degrees(std::atan2(length(cross(a, b)), dot(a, b)));
}

Span span_of(const std::vector<Stroke>& outline, std::size_t i) {
  return {outline[(i + outline.size() - 1) % outline.size()].end, outline[i]};
}

/// Adds the start of each piece, halving those for which `is_coarse(span, depth)` holds.
template <class IsCoarse>
void subdivide(const Span& span, const IsCoarse& is_coarse, std::vector<Vec3>& points,
               int depth = 0) {
  constexpr int deepest = 24;
  if (span.stroke.kind == Kind::line || depth == deepest || !is_coarse(span, depth)) {
    points.push_back(span.start);
    return;
  }
  check_facet_count(4.0 * static_cast<double>(points.size()));
  for (const Span& half : span.halves()) subdivide(half, is_coarse, points, depth + 1);
}

void add_facets(const Span& span, const Fineness& fineness, std::vector<Vec3>& points) {
  const Stroke& stroke = span.stroke;
  if (stroke.kind == Kind::arc) {
    const int steps = steps_across(degrees(std::abs(stroke.angle)),
                                   std::min(90.0, fineness.widest_arc(span.radius())));
    points.push_back(span.start);
    for (int i = 1; i < steps; ++i)
      points.push_back(arc_end(span.start, stroke.controls[0], stroke.angle * i / steps));
    return;
  }
  const auto is_coarse = [&](const Span& piece, int depth) {
    // At a cusp the turn never gets smaller.
    constexpr int deepest_for_turns = 10;
    const std::vector<Vec3> legs = piece.headings();
    double turn = 0;
    for (std::size_t i = 1; i < legs.size(); ++i) turn += degrees_between(legs[i - 1], legs[i]);
    return piece.bulge() > fineness.tolerance ||
           (turn > std::min(90.0, fineness.angle) && depth < deepest_for_turns);
  };
  subdivide(span, is_coarse, points);
}

FacetedSection facet_once(const Section& section, const Fineness& fineness) {
  constexpr double least_corner = 0.5;
  Loops loops;
  std::vector<bool> is_corner;
  for (const std::vector<Stroke>& outline : section) {
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Span before = span_of(outline, (i + outline.size() - 1) % outline.size());
      const Span span = span_of(outline, i);
      is_corner.push_back((before.stroke.kind == Kind::line && span.stroke.kind == Kind::line) ||
                          degrees_between(before.headings().back(), span.headings().front()) >
                              least_corner);
      add_facets(span, fineness, loops.points);
      is_corner.resize(loops.points.size());
    }
    loops.close_loop();
  }
  Mesh mesh = fill(loops);
  const bool crosses = mesh.vertices.size() > loops.points.size();
  is_corner.resize(mesh.vertices.size(), true);
  return {std::move(mesh), std::move(is_corner), crosses};
}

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
      subdivide(span_of(outline, i), is_coarse, loop);
    for (std::size_t i = 0; i < loop.size(); ++i)
      distance = std::min(distance, gap(loop[i], loop[(i + 1) % loop.size()]));
    is_inside = is_inside && (winding_number(loop, point) != 0) == (&outline == &section.front());
  }
  return is_inside ? -distance : distance;
}

FacetedSection facet_section(const Section& section, const Fineness& fineness) {
  FacetedSection asked = facet_once(section, fineness);
  // The chords of a thin wall's two sides can cross where the curves do not.
  Fineness finer = fineness;
  for (int i = 0; asked.crosses && i < 6; ++i) {
    finer.angle = std::min(finer.angle, 30.0) / 2;
    FacetedSection next = facet_once(section, finer);
    if (!next.crosses) return next;
  }
  return asked;
}

}  // namespace deckmesh
