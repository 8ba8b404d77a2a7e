#include "formats/writers/gdml/sweeps.h"

#include "formats/writers/gdml/convex_solid.h"
#include "kernel/analytic/section.h"
#include "kernel/detail/fineness.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/filling.h"

namespace deckmesh::gdml {
namespace {

using Kind = Stroke::Kind;
using Outline = std::vector<Stroke>;

/// What six digits leave in doubt, as a share of a length.
constexpr double rounding = 1e-5;

/// The section of a tube.
struct Band {
  Vec3 centre;
  double inner = 0;
  double outer = 0;
  std::optional<Sector> sector{};
};

/// A polygon, unless it is a band.
struct Figure {
  std::optional<Band> band{};
  std::vector<Vec3> polygon{};
};

/// The first figure, less the others.
using Plan = std::vector<Figure>;

const Vec3& start_of(const Outline& outline, std::size_t i) {
  return outline[(i + outline.size() - 1) % outline.size()].end;
}

double radius_of(const Outline& outline, std::size_t i) {
  return length(start_of(outline, i) - outline[i].controls[0]);
}

Sector sector_of(const Outline& outline, std::size_t i) {
  const Vec3 arm = start_of(outline, i) - outline[i].controls[0];
  return {std::atan2(arm.y, arm.x) + std::min(0.0, outline[i].angle), std::abs(outline[i].angle)};
}

/// A circle, or the piece of a ring that a pipe clamp is.
std::optional<Band> as_band(const Outline& outline) {
  std::vector<std::size_t> arcs;
  double turn = 0;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    if (outline[i].kind != Kind::arc) continue;
    arcs.push_back(i);
    turn += outline[i].angle;
    if (length(outline[i].controls[0] - outline[arcs[0]].controls[0]) >
        rounding * radius_of(outline, i))
      return std::nullopt;
  }
  if (arcs.empty()) return std::nullopt;
  const Vec3& centre = outline[arcs[0]].controls[0];
  if (arcs.size() == outline.size() && std::abs(std::abs(turn) - full_turn) < 4 * rounding)
    return Band{centre, 0, radius_of(outline, 0)};
  if (outline.size() != 4 || arcs.size() != 2 || arcs[1] != arcs[0] + 2 ||
      std::abs(turn) > rounding)
    return std::nullopt;
  const Sector first = sector_of(outline, arcs[0]);
  if (std::abs(std::remainder(first.start - sector_of(outline, arcs[1]).start, full_turn)) >
      rounding)
    return std::nullopt;
  const auto [inner, outer] =
      std::minmax({radius_of(outline, arcs[0]), radius_of(outline, arcs[1])});
  return Band{centre, inner, outer, first.span < full_turn ? std::optional(first) : std::nullopt};
}

/// Each arc becomes a few lines on its empty side, and a thin band that cuts back to the arc. So no
/// two figures have a face in common.
class Planner {
 public:
  Planner(const Section& section, double step) : section_(section), step_(step) {}

  std::optional<Plan> plan() {
    Loops loops;
    for (const Outline& outline : section_) {
      Figure figure{as_band(outline)};
      if (!figure.band) {
        figure.polygon = polygon_around(outline, &outline != &section_.front());
        loops.points.insert(loops.points.end(), figure.polygon.begin(), figure.polygon.end());
        loops.close_loop();
      }
      figures_.push_back(std::move(figure));
    }
    if (!loops.ends.empty() && fill(loops).vertices.size() > loops.points.size())
      return std::nullopt;
    for (const Band& band : trims_) {
      if (!is_empty(band)) return std::nullopt;
      figures_.push_back({band});
    }
    return figures_;
  }

 private:
  std::vector<Vec3> polygon_around(const Outline& outline, bool is_hole) {
    double area = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) {
      area += cross(start_of(outline, i), outline[i].end).z;
      if (outline[i].kind == Kind::arc)
        area +=
            std::pow(radius_of(outline, i), 2) * (outline[i].angle - std::sin(outline[i].angle));
    }
    std::vector<Vec3> polygon;
    for (std::size_t i = 0; i < outline.size(); ++i) {
      if (outline[i].kind == Kind::arc)
        add_arc(outline, i, ((outline[i].angle > 0) == (area > 0)) != is_hole, polygon);
      polygon.push_back(outline[i].end);
    }
    return polygon;
  }

  /// Where the solid is on the side of the centre, the lines are tangents, and otherwise chords.
  void add_arc(const Outline& outline, std::size_t i, bool bulges, std::vector<Vec3>& polygon) {
    const Vec3& centre = outline[i].controls[0];
    const int count = std::max(2, steps_across(degrees(std::abs(outline[i].angle)), step_));
    const double step = outline[i].angle / count;
    const double stretch = bulges ? 1 / std::cos(step / 2) : 1;
    for (int k = bulges ? 0 : 1; k < count; ++k)
      polygon.push_back(centre + stretch * (arc_end(start_of(outline, i), centre,
                                                    (k + (bulges ? 0.5 : 0)) * step) -
                                            centre));
    const double radius = radius_of(outline, i);
    const double width = 1.5 * radius * (1 / std::cos(step / 2) - 1);
    trims_.push_back({centre, bulges ? radius : radius - width, bulges ? radius + width : radius,
                      sector_of(outline, i)});
  }

  /// Whether the band takes nothing from the section, by its corners and many points.
  bool is_empty(const Band& band) const {
    const double start = band.sector ? band.sector->start : 0;
    const double span = band.sector ? band.sector->span : full_turn;
    const double width = band.outer - band.inner;
    const int count = 8 * steps_across(degrees(span), step_);
    for (int i = 0; i <= count; ++i) {
      const Vec3 way =
          Frame{}.spun(start + span * std::clamp<double>(i, 0.01, count - 0.01) / count).x;
      for (const double share : {0.02, 0.5, 0.98}) {
        if (signed_distance(section_, band.centre + (band.inner + share * width) * way) < 0)
          return false;
      }
    }
    return std::ranges::none_of(section_, [&](const Outline& outline) {
      return std::ranges::any_of(outline, [&](const Stroke& stroke) {
        const Vec3 arm = stroke.end - band.centre;
        return std::abs(length(arm) - band.inner - width / 2) < 0.48 * width &&
               std::abs(std::remainder(std::atan2(arm.y, arm.x) - start - span / 2, full_turn)) <
                   0.499 * span;
      });
    });
  }

  const Section& section_;
  double step_;
  Plan figures_;
  std::vector<Band> trims_;
};

std::optional<Plan> plan_of(const Section& section) {
  for (const Outline& outline : section) {
    if (std::ranges::count(outline, Kind::bezier, &Stroke::kind) != 0) return std::nullopt;
  }
  for (int halvings = 0; halvings < 6; ++halvings) {
    std::optional<Plan> plan = Planner(section, std::ldexp(30.0, -halvings)).plan();
    if (!plan) continue;
    // A round hole in the middle of a circle makes a tube.
    std::optional<Band>& base = plan->front().band;
    const auto is_bore = [&](const Figure& hole) {
      return base && base->inner == 0 && hole.band && hole.band->inner == 0 &&
             hole.band->outer < base->outer &&
             length(hole.band->centre - base->centre) <= rounding * base->outer;
    };
    if (const auto bore = std::find_if(plan->begin() + 1, plan->end(), is_bore);
        bore != plan->end()) {
      base->inner = bore->band->outer;
      plan->erase(bore);
    }
    return plan;
  }
  return std::nullopt;
}

Solid prism(const Figure& figure, const Frame& frame, double low, double high, Solids& solids) {
  if (!figure.band) return solids.extrusion(frame, figure.polygon, low, high);
  const Band& band = *figure.band;
  return solids.tube(frame.place({band.centre + Vec3{0, 0, (low + high) / 2}}), band.inner,
                     band.outer, high - low, band.sector);
}

}  // namespace

bool is_analytic(const Sweep& sweep) {
  return plan_of(*sweep.section).has_value();
}

Solid sweep_solid(const Sweep& sweep, const Convex& context, Solids& solids) {
  const Plan plan = plan_of(*sweep.section).value();
  const std::vector<ConvexWall> cover = cover_of(sweep).front();
  const std::array slopes{sweep.start_slope, sweep.end_slope};
  const Convex within = context.cut_by(cover);
  const double base = dot(sweep.frame.z, sweep.frame.origin);
  std::array range{-within.reach(-sweep.frame.z) - base, within.reach(sweep.frame.z) - base};
  const double margin = (range[1] - range[0]) / 25;
  std::vector<ConvexWall> slants;
  for (std::size_t end = 0; end < 2; ++end) {
    const ConvexWall& wall = cover[cover.size() - 2 + end];
    const bool is_idle = context.lies_behind(wall);
    if (!is_idle && slopes[end] != Vec3{}) slants.push_back(wall);
    range[end] = is_idle || slopes[end] != Vec3{} ? range[end] + (end == 0 ? -margin : margin)
                                                  : (end == 0 ? 0 : sweep.length);
  }

  const std::optional<Band>& round = plan.front().band;
  const Vec3 tilt = sweep.end_slope - sweep.start_slope;
  if (!slants.empty() && plan.size() == 1 && round && !round->sector &&
      sweep.length + dot(tilt, round->centre) > 1.01 * length(tilt) * round->outer) {
    const double low = dot(sweep.start_slope, round->centre);
    const double high = sweep.length + dot(sweep.end_slope, round->centre);
    return solids.cut_tube(sweep.frame.place({round->centre + Vec3{0, 0, (low + high) / 2}}),
                           round->inner, round->outer, high - low,
                           normalized(sweep.start_slope - Vec3{0, 0, 1}),
                           normalized(Vec3{0, 0, 1} - sweep.end_slope));
  }
  std::vector<Solid> pieces{prism(plan.front(), sweep.frame, range[0], range[1], solids)};
  Convex uncut = context.cut_by({cover.begin(), cover.end() - 2});
  uncut = uncut.cut_by(
      {HalfSpace{-sweep.frame.z, -base - range[0]}, HalfSpace{sweep.frame.z, base + range[1]}});
  if (const std::optional<Solid> ends = convex_solid(slants, uncut, solids))
    pieces.push_back(*ends);
  std::vector<Solid> holes;
  for (std::size_t i = 1; i < plan.size(); ++i)
    holes.push_back(prism(plan[i], sweep.frame, range[0] - margin, range[1] + margin, solids));
  return solids.subtract(solids.intersect(pieces), holes);
}

}  // namespace deckmesh::gdml
