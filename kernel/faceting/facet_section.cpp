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

/// Cuts the spans of a section into the pieces that chords stand for.
struct SpanCutter {
  Fineness fineness;
  const Detail& detail;
  const Frame& frame;

  std::vector<Span> pieces_of(const Span& span, Index division) const {
    return span.stroke.kind == Kind::arc ? pieces_of_arc(span, division)
                                         : pieces_of_curve(span, division);
  }

  std::vector<Span> pieces_of_arc(const Span& span, Index division) const {
    const Vec3& centre = span.stroke.controls[0];
    const double whole = span.stroke.angle;
    std::vector<double> angles;
    if (const Spokes* spokes = detail.spokes_of(division)) {
      const Vec3 x = frame.turn(normalized(span.start - centre));
      const Vec3 z = std::copysign(1, whole) * frame.z;
      angles = spokes->along_arc({{}, x, cross(z, x), z}, degrees(std::abs(whole)));
      for (double& angle : angles) angle = std::copysign(radians(angle), whole);
    } else {
      const int steps = steps_across(degrees(std::abs(whole)),
                                     std::min(90.0, fineness.widest_arc(span.radius())));
      angles = even_angles(0, whole, std::max(steps, fineness.keeps_volume ? 2 : 1));
    }
    std::vector<Span> pieces;
    for (std::size_t i = 1; i < angles.size(); ++i) {
      const Vec3 end =
          i + 1 < angles.size() ? arc_end(span.start, centre, angles[i]) : span.stroke.end;
      pieces.push_back({i == 1 ? span.start : pieces.back().stroke.end,
                        {Kind::arc, end, span.stroke.controls, angles[i] - angles[i - 1]}});
    }
    return pieces;
  }

  std::vector<Span> pieces_of_curve(const Span& span, Index division) const {
    std::vector<Span> pieces;
    const auto is_coarse = [&](const Span& piece, int depth) {
      check_facet_count(4.0 * static_cast<double>(pieces.size()));
      // At a cusp the turn never gets smaller.
      constexpr int deepest_for_turns = 10;
      const std::vector<Vec3> legs = piece.headings();
      double turn = 0;
      for (std::size_t i = 1; i < legs.size(); ++i) turn += degrees_between(legs[i - 1], legs[i]);
      return piece.bulge() > fineness.tolerance || (fineness.keeps_volume && depth == 0) ||
             (turn > std::min(90.0, fineness.angle) && depth < deepest_for_turns) ||
             is_near_a_focus(piece, division);
    };
    subdivide(span, is_coarse, [&](const Span& piece) { pieces.push_back(piece); });
    return pieces;
  }

  /// No corner can be put at a focus, so the facets there get as fine as its pin.
  bool is_near_a_focus(const Span& piece, Index division) const {
    const auto [first, last] = detail.foci.equal_range(division);
    return std::any_of(first, last, [&](const auto& entry) {
      const Focus& focus = entry.second;
      const Vec3 at = frame.to_local(focus.point);
      const Vec3 arm = Vec3{at.x, at.y, 0} - 0.5 * (piece.start + piece.stroke.end);
      const Vec3 half = 0.5 * (piece.stroke.end - piece.start);
      return piece.bulge() * (dot(half, half) - focus.spread * dot(arm, arm)) >
             std::min(focus.sag, focus.pin) * dot(half, half);
    });
  }
};

/// Moves the inner corners of a span aside, until its chords leave as much area as they take.
void swell(std::span<const Span> pieces, std::span<Vec3> starts) {
  const auto sliver = [&](std::size_t i) {
    const Span& piece = pieces[i];
    const double area = piece.moments().z - cross(piece.start, piece.stroke.end).z / 2;
    return i == 0 || i + 1 == pieces.size() ? area : area / 2;
  };
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    const Vec3 run = pieces[i].stroke.end - pieces[i - 1].start;
    if (run != Vec3{})
      starts[i] =
          starts[i] + 2 * (sliver(i - 1) + sliver(i)) / dot(run, run) * Vec3{run.y, -run.x, 0};
  }
}

FacetedSection facet_once(const Section& section, const SpanCutter& cutter) {
  constexpr double least_corner = 0.5;
  Index division = 0;
  Loops loops;
  std::vector<bool> is_corner;
  for (const std::vector<Stroke>& outline : section) {
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Span before = span_of(outline, (i + outline.size() - 1) % outline.size());
      const Span span = span_of(outline, i);
      is_corner.push_back((before.stroke.kind == Kind::line && span.stroke.kind == Kind::line) ||
                          degrees_between(before.headings().back(), span.headings().front()) >
                              least_corner);
      const std::vector<Span> pieces = cutter.pieces_of(span, division++);
      for (const Span& piece : pieces) loops.points.push_back(piece.start);
      if (cutter.fineness.keeps_volume) swell(pieces, std::span(loops.points).last(pieces.size()));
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

FacetedSection facet_section(const Section& section, const Fineness& fineness, const Detail& detail,
                             const Frame& frame) {
  SpanCutter cutter{fineness, detail, frame};
  FacetedSection asked = facet_once(section, cutter);
  // The chords of a thin wall's two sides can cross where the curves do not.
  for (int i = 0; asked.crosses && i < 6; ++i) {
    cutter.fineness.angle = std::min(cutter.fineness.angle, 30.0) / 2;
    FacetedSection next = facet_once(section, cutter);
    if (!next.crosses) return next;
  }
  return asked;
}

bool has_plain_section(const Shape& entity) {
  const auto* sweep = std::get_if<Sweep>(&entity);
  if (sweep == nullptr) return true;
  const FacetedSection faceted = facet_section(*sweep->section, {Bounds::infinity});
  std::vector<bool> is_used(faceted.mesh.vertices.size());
  for (const Triangle& triangle : faceted.mesh.triangles) {
    for (const Index vertex : triangle) is_used[vertex] = true;
  }
  return !faceted.crosses && std::ranges::count(is_used, false) == 0;
}

}  // namespace deckmesh
