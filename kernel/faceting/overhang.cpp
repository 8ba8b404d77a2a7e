#include "kernel/faceting/overhang.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/spans.h"
#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

double sag_at(double radius, const Fineness& fineness) {
  return std::min(fineness.tolerance,
                  radius * (1 - cos_degrees(std::min(fineness.angle, 90.0) / 2)));
}

double overhang_of(const Section& section, const Fineness& fineness) {
  double most = 0;
  for (const std::vector<Stroke>& outline : section) {
    double area = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) area += span_of(outline, i).moments().z;
    const double outward_turn = &outline == &section.front() ? area : -area;
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Span span = span_of(outline, i);
      if (span.stroke.kind == Stroke::Kind::bezier)
        most =
            std::max(most, std::min(span.bulge(), sag_at(bounds_of(section).diagonal(), fineness)));
      if (span.stroke.kind == Stroke::Kind::arc && span.stroke.angle * outward_turn < 0)
        most = std::max(most, sag_at(span.radius(), fineness));
    }
  }
  return most;
}

}  // namespace

double overhang_of(const Shape& entity, const Fineness& fineness) {
  if (!is_curved(entity)) return 0;
  if (fineness.keeps_volume) return sag_at(bounds_of(entity).diagonal(), fineness);
  if (const auto* bend = std::get_if<Bend>(&entity)) return sag_at(bend->bend_radius, fineness);
  const auto* sweep = std::get_if<Sweep>(&entity);
  return sweep == nullptr ? 0 : overhang_of(*sweep->section, fineness);
}

}  // namespace deckmesh
