#include "kernel/faceting/facet_section.h"

#include "kernel/analytic/spans.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/filling.h"

namespace deckmesh {
namespace {

using Kind = Stroke::Kind;

double degrees_between(const Vec3& a, const Vec3& b) {
  return degrees(std::atan2(length(cross(a, b)), dot(a, b)));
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
    check_facet_count(4.0 * static_cast<double>(points.size()));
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
