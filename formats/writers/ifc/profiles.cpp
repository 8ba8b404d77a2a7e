#include "formats/writers/ifc/profiles.h"

#include "kernel/analytic/spans.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::ifc {
namespace {

using Kind = Stroke::Kind;

Reference position(Entities& file, const Vec3& centre) {
  return file.share("IFCAXIS2PLACEMENT2D({},$)", file.point(centre, 2));
}

Reference lines_and_arcs(Entities& file, std::span<const Span> spans, double scale) {
  std::vector<std::string> points;
  std::vector<std::string> segments;
  for (const Span& span : spans) {
    const std::size_t first = points.size() + 1;
    points.push_back(coordinates(scale * span.start, 2));
    if (span.stroke.kind == Kind::arc)
      points.push_back(coordinates(scale * span.halves()[1].start, 2));
    const std::size_t last = &span == &spans.back() ? 1 : points.size() + 1;
    segments.push_back(span.stroke.kind == Kind::arc
                           ? fmt::format("IFCARCINDEX(({},{},{}))", first, first + 1, last)
                           : fmt::format("IFCLINEINDEX(({},{}))", first, last));
  }
  return file.add("IFCINDEXEDPOLYCURVE({},{},.F.)",
                  file.add("IFCCARTESIANPOINTLIST2D({})", list_of(points)), list_of(segments));
}

/// The two inner control points of a cubic curve that stands for a span.
std::array<Vec3, 2> controls_of(const Span& span) {
  const auto& [start, stroke] = span;
  if (stroke.kind == Kind::bezier) return stroke.controls;
  if (stroke.kind == Kind::line)
    return {start + (stroke.end - start) / 3, stroke.end + (start - stroke.end) / 3};
  const Vec3 turn{0, 0, 4.0 / 3 * std::tan(stroke.angle / 4)};
  return {start + cross(turn, start - stroke.controls[0]),
          stroke.end - cross(turn, stroke.end - stroke.controls[0])};
}

/// IfcOpenShell fails on a spline within a curve of several kinds, so all of it is one spline.
Reference spline(Entities& file, std::span<const Span> spans, double scale) {
  std::vector<Reference> poles{file.point(scale * spans[0].start, 2)};
  std::vector<std::string> knots{real(0)};
  // An arc is then within 1e-7 of its radius.
  const auto is_wide_arc = [](const Span& piece, int /*depth*/) {
    return piece.stroke.kind == Kind::arc && std::abs(piece.stroke.angle) > radians(23);
  };
  for (const Span& span : spans) {
    subdivide(span, is_wide_arc, [&](const Span& piece) {
      for (const Vec3& pole : {controls_of(piece)[0], controls_of(piece)[1], piece.stroke.end})
        poles.push_back(file.point(scale * pole, 2));
      knots.push_back(real(static_cast<double>(knots.size())));
    });
  }
  std::vector<int> counts(knots.size(), 3);
  counts.front() = counts.back() = 4;
  return file.add(
      "IFCBSPLINECURVEWITHKNOTS(3,{},.UNSPECIFIED.,.T.,.F.,({}),{},.PIECEWISE_BEZIER_KNOTS.)",
      list_of(poles), fmt::join(counts, ","), list_of(knots));
}

Reference curve_of(Entities& file, const std::vector<Stroke>& outline, double scale) {
  if (const Span first = span_of(outline, 0); outline.size() == 1 && first.stroke.kind == Kind::arc)
    return file.add("IFCCIRCLE({},{})", position(file, scale * first.stroke.controls[0]),
                    real(scale * first.radius()));
  std::vector<Span> spans;
  // Three points tell an arc badly if it is nearly a whole circle.
  const auto is_round = [](const Span& piece, int /*depth*/) {
    return piece.stroke.kind == Kind::arc && std::abs(piece.stroke.angle) > radians(270);
  };
  for (std::size_t i = 0; i < outline.size(); ++i) {
    subdivide(span_of(outline, i), is_round, [&](const Span& piece) {
      if (piece.start != piece.stroke.end || piece.stroke.kind == Kind::bezier)
        spans.push_back(piece);
    });
  }
  return std::ranges::count(outline, Kind::bezier, &Stroke::kind) == 0
             ? lines_and_arcs(file, spans, scale)
             : spline(file, spans, scale);
}

}  // namespace

Reference circle_profile(Entities& file, double radius, const Vec3& centre) {
  // IfcOpenShell gets a tapered solid wrong if another has used its profile.
  return file.add("IFCCIRCLEPROFILEDEF(.AREA.,$,{},{})", position(file, centre), real(radius));
}

Reference section_profile(Entities& file, const Section& section, double scale) {
  std::vector<Reference> curves;
  for (const std::vector<Stroke>& outline : section)
    curves.push_back(curve_of(file, outline, scale));
  if (curves.size() == 1) return file.add("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{})", curves[0]);
  return file.add("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{},{})", curves[0],
                  list_of(std::span(curves).subspan(1)));
}

}  // namespace deckmesh::ifc
