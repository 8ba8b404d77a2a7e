#pragma once

#include "kernel/analytic/section.h"

namespace deckmesh {

/// A stroke with its start.
struct Span {
  using Kind = Stroke::Kind;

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

  /// The greatest dot(direction, p) of its points.
  double reach(const Vec3& direction) const;
  /// The integrals of x, of y and of 1 over the fan from the origin to it, signed by its way round.
  Vec3 moments() const;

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

inline Span span_of(const std::vector<Stroke>& outline, std::size_t i) {
  return {outline[(i + outline.size() - 1) % outline.size()].end, outline[i]};
}

/// Calls `visit(piece)` in order, after halving those for which `is_coarse(piece, depth)` holds.
template <class IsCoarse, class Visit>
void subdivide(const Span& span, const IsCoarse& is_coarse, const Visit& visit, int depth = 0) {
  constexpr int deepest = 24;
  if (span.stroke.kind == Stroke::Kind::line || depth == deepest || !is_coarse(span, depth)) {
    visit(span);
    return;
  }
  for (const Span& half : span.halves()) subdivide(half, is_coarse, visit, depth + 1);
}

}  // namespace deckmesh
