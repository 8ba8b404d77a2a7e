#include "kernel/brep/meetings.h"

#include <algorithm>

#include "kernel/brep/boundary.h"

namespace deckmesh::brep {
namespace {

/// Facets of surfaces that touch may cross at up to this.
constexpr double most_sine_of_facets = 0.6;

/// How the gap between two surfaces curves, most and least, along the first.
struct GapShape {
  std::array<Vec3, 2> directions;
  std::array<double, 2> curvatures{};
  /// Of the gap, along the first surface.
  Vec3 slope;
};

GapShape gap_at(const TrueSurface& a, const TrueSurface& b, const Vec3& point) {
  const Frame plane = frame_along(a.level_at(point).normal);
  const Vec3 normal = b.level_at(point).normal;
  const double cosine = dot(plane.z, normal);
  const auto turn = [&](const Vec3& step) {
    return b.turn_at(point, step) - cosine * a.turn_at(point, step);
  };
  const Vec3 along_x = turn(plane.x);
  const Vec3 along_y = turn(plane.y);
  const Frame own = plane.spun(std::atan2(dot(along_x, plane.y) + dot(along_y, plane.x),
                                          dot(along_x, plane.x) - dot(along_y, plane.y)) /
                               2);
  GapShape gap{{own.x, own.y},
               {dot(turn(own.x), own.x), dot(turn(own.y), own.y)},
               normal - cosine * plane.z};
  if (std::abs(gap.curvatures[0]) < std::abs(gap.curvatures[1])) {
    std::swap(gap.directions[0], gap.directions[1]);
    std::swap(gap.curvatures[0], gap.curvatures[1]);
  }
  return gap;
}

double radius_at(const TrueSurface& surface, const Vec3& point) {
  const Frame plane = frame_along(surface.level_at(point).normal);
  return 1 / (length(surface.turn_at(point, plane.x)) + length(surface.turn_at(point, plane.y)));
}

class CornerFinder {
 public:
  CornerFinder(std::span<const TrueSurface* const> surfaces, const Tolerances& tolerances)
      : surfaces_(surfaces), tolerances_(tolerances) {}

  Vec3 find(const Vec3& start) const {
    const std::optional<Vec3> crossing = crossing_near(start);
    const Vec3 point = crossing.value_or(start);
    const bool is_met = crossing && miss_at(point) <= tolerances_.merge;
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const SurfacePair pair(*surfaces_[i], *surfaces_[j], tolerances_);
        if (pair.sine_at(point) > (is_met ? pair.least_sine_at(point) : most_sine_of_facets))
          continue;
        if (const std::optional<Vec3> touch = touch_near(pair, point)) return *touch;
      }
    }
    return point;
  }

 private:
  const TrueSurface& furthest_from(const Vec3& point) const {
    return **std::ranges::max_element(surfaces_, {}, [&](const TrueSurface* surface) {
      return std::abs(surface->level_at(point).height);
    });
  }
  double miss_at(const Vec3& point) const {
    return std::abs(furthest_from(point).level_at(point).height);
  }

  /// Goes along the curve of two surfaces to the others, which may also hold all of that curve.
  std::optional<Vec3> slide(const SurfacePair& pair, Meeting at) const {
    constexpr int most_steps = 40;
    const Vec3 start = at.point;
    const bool was_near = miss_at(start) <= tolerances_.merge;
    for (int step = 0; step < most_steps && miss_at(at.point) > tolerances_.rounding / 100;
         ++step) {
      const auto [height, normal] = furthest_from(at.point).level_at(at.point);
      const double slope = dot(normal, at.direction);
      if (std::abs(slope) <= 1e-9 * length(at.direction)) break;
      const std::optional<Meeting> next =
          pair.meeting_near(at.point - height / slope * at.direction);
      if (!next || miss_at(next->point) >= std::abs(height)) break;
      at = *next;
    }
    if (was_near && length(at.point - start) > 3 * std::sqrt(tolerances_.merge * tolerances_.size))
      return start;
    return at.point;
  }

  std::optional<Vec3> crossing_near(const Vec3& start) const {
    const SurfacePair pair = clearest_pair(surfaces_, start, tolerances_);
    const std::optional<Meeting> meeting = pair.meeting_near(start);
    return meeting ? slide(pair, *meeting) : std::nullopt;
  }

  std::optional<Vec3> touch_near(const SurfacePair& pair, const Vec3& start) const {
    const std::optional<Meeting> touch = pair.touch_near(start);
    const std::optional<Vec3> point = touch ? slide(pair, *touch) : std::nullopt;
    return point && miss_at(*point) <= tolerances_.merge ? point : std::nullopt;
  }

  std::span<const TrueSurface* const> surfaces_;
  const Tolerances& tolerances_;
};

}  // namespace

bool is_pole(const TrueSurface& surface, const Vec3& point, double tolerance) {
  if (const auto* torus = std::get_if<TrueSurface::Torus>(&surface.kind())) {
    const Vec3 local = torus->frame.to_local(point);
    return std::hypot(local.x, local.y) <= tolerance;
  }
  const auto* cone = std::get_if<TrueSurface::Quadric>(&surface.kind());
  if (cone == nullptr || cone->slope == 0) return false;
  return length(point - cone->frame.to_world(-cone->size / cone->slope * Vec3{cone->lean, 0, 1})) <=
         tolerance;
}

bool coincide(const TrueSurface& a, const TrueSurface& b, const Vec3& point, double tolerance) {
  // Each Bézier curve has parameters of its own.
  if (a.kind().index() != b.kind().index()) return false;
  if (const auto* first = std::get_if<TrueSurface::Curtain>(&a.kind())) {
    const auto& second = std::get<TrueSurface::Curtain>(b.kind());
    return std::ranges::equal(first->controls, second.controls, [&](const Vec3& p, const Vec3& q) {
      const Vec3 step = second.frame.to_local(first->frame.to_world(p)) - q;
      return std::hypot(step.x, step.y) <= tolerance;
    });
  }
  const Frame plane = frame_along(a.level_at(point).normal);
  const double reach = radius_at(a, point) / 2;
  for (int i = 0; i < 7; ++i) {
    if (!(std::abs(b.level_at(a.foot_of(point + reach * plane.spun(i).x)).height) <= tolerance))
      return false;
  }
  return true;
}

double SurfacePair::sine_at(const Vec3& point) const {
  return length(cross(a_->level_at(point).normal, b_->level_at(point).normal));
}

double SurfacePair::distance_of(const Vec3& point) const {
  return std::max(std::abs(a_->level_at(point).height), std::abs(b_->level_at(point).height));
}

double SurfacePair::radius_near(const Vec3& point) const {
  return std::min({radius_at(*a_, point), radius_at(*b_, point), tolerances_->size});
}

double SurfacePair::least_sine_at(const Vec3& point) const {
  return std::max(3e-3, 3 * std::sqrt(tolerances_->merge / radius_near(point)));
}

std::optional<Meeting> SurfacePair::meeting_near(const Vec3& start) const {
  std::optional<Meeting> crossing;
  if (const std::optional<Vec3> point = deckmesh::meeting_near(std::array{a_, b_}, start))
    crossing = {*point, Meeting::Kind::crossing,
                cross(a_->level_at(*point).normal, b_->level_at(*point).normal)};
  if (crossing && length(crossing->direction) > least_sine_at(crossing->point)) return crossing;
  const std::optional<Meeting> touch = touch_near(start);
  return touch ? touch : crossing;
}

std::optional<Meeting> SurfacePair::touch_near(const Vec3& start) const {
  constexpr int most_steps = 40;
  const double radius = radius_near(start);
  const auto found = [&](const Meeting& touch) {
    const bool is_near = std::abs(b_->level_at(touch.point).height) <= tolerances_->merge;
    return is_near ? std::optional(touch) : std::nullopt;
  };
  Vec3 point = a_->foot_of(start);
  for (int step = 0; step < most_steps && length(point - start) < radius; ++step) {
    const GapShape gap = gap_at(*a_, *b_, point);
    const auto is_level = [&](std::size_t i) {
      const double slope = dot(gap.slope, gap.directions[i]);
      return std::hypot(gap.curvatures[i] * radius, slope) * radius <= tolerances_->merge;
    };
    const auto step_along = [&](std::size_t i) {
      return -dot(gap.slope, gap.directions[i]) / gap.curvatures[i] * gap.directions[i];
    };
    Vec3 move = is_level(0) ? Vec3{} : step_along(0);
    // Only once that is done can a curve of touch be told from a point.
    if (length(move) <= tolerances_->rounding) {
      point = a_->foot_of(point + move);
      if (is_level(1)) return found({point, Meeting::Kind::touch_along_curve, gap.directions[1]});
      move = step_along(1);
      if (length(move) <= tolerances_->merge / 10)
        return found({a_->foot_of(point + move), Meeting::Kind::touch_at_point});
    }
    point = a_->foot_of(point + move);
  }
  return std::nullopt;
}

SurfacePair clearest_pair(std::span<const TrueSurface* const> surfaces, const Vec3& point,
                          const Tolerances& tolerances) {
  SurfacePair best(*surfaces.front(), *surfaces.back(), tolerances);
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const SurfacePair pair(*surfaces[j], *surfaces[i], tolerances);
      if (pair.sine_at(point) > best.sine_at(point)) best = pair;
    }
  }
  return best;
}

Vec3 corner_near(std::span<const TrueSurface* const> surfaces, const Vec3& start,
                 const Tolerances& tolerances) {
  const auto has_pole = [&](const TrueSurface* surface) {
    return is_pole(*surface, start, tolerances.merge);
  };
  if (std::ranges::all_of(surfaces, [](const TrueSurface* surface) { return is_flat(*surface); }) ||
      std::ranges::any_of(surfaces, has_pole))
    return start;
  return CornerFinder(surfaces, tolerances).find(start);
}

}  // namespace deckmesh::brep
