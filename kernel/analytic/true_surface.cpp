#include "kernel/analytic/true_surface.h"

#include <utility>

#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

// Each `near_point` works in the surface's frame, and gives the height, the normal and its turn.

/// Into the space where the quadric's sections are circles.
Vec3 shrunk(const TrueSurface::Quadric& quadric, const Vec3& local) {
  const Vec3& scales = quadric.scales;
  return {(local.x - quadric.lean * local.z) * scales.x, local.y * scales.y, local.z * scales.z};
}

/// The transpose of that.
Vec3 pulled_back(const TrueSurface::Quadric& quadric, const Vec3& round) {
  const Vec3& scales = quadric.scales;
  return {round.x * scales.x, round.y * scales.y,
          round.z * scales.z - quadric.lean * round.x * scales.x};
}

struct NearQuadric {
  double height;
  Vec3 normal;
  const TrueSurface::Quadric& quadric;
  Vec3 outward;
  double scale;

  Vec3 turn(const Vec3& step) const {
    const Vec3 round = shrunk(quadric, step);
    return scale == 0 ? Vec3{}
                      : (1 / scale) * pulled_back(quadric, round - dot(round, outward) * outward);
  }
};

inline NearQuadric near_point(const TrueSurface::Quadric& quadric, const Vec3& local) {
  const Vec3 round = shrunk(quadric, local);
  const double reach = length(round);
  const Vec3 outward = reach == 0 ? Vec3{1, 0, 0} : (1 / reach) * round;
  const Vec3 gradient = pulled_back(quadric, outward) - Vec3{0, 0, quadric.slope};
  const double steepness = length(gradient);
  return {(reach - quadric.size - quadric.slope * local.z) * (1 / steepness),
          (1 / steepness) * gradient, quadric, outward, reach * steepness};
}

/// For a surface whose directions of least and greatest curvature are known.
struct NearCurves {
  double height;
  Vec3 normal;
  std::array<Vec3, 2> directions;
  std::array<double, 2> curvatures;

  Vec3 turn(const Vec3& step) const {
    return curvatures[0] * dot(step, directions[0]) * directions[0] +
           curvatures[1] * dot(step, directions[1]) * directions[1];
  }
};

NearCurves near_point(const TrueSurface::Torus& torus, const Vec3& local) {
  const double from_axis = length({local.x, local.y, 0});
  const Vec3 outward = from_axis == 0 ? Vec3{1, 0, 0} : Vec3{local.x, local.y, 0} / from_axis;
  const Vec3 arm = local - torus.bend_radius * outward;
  const double from_core = length(arm);
  if (from_core == 0) return {-torus.radius, outward, {}, {}};
  const Vec3 normal = arm / from_core;
  const Vec3 along{-outward.y, outward.x, 0};
  return {from_core - torus.radius,
          normal,
          {along, cross(normal, along)},
          {from_axis == 0 ? 0 : dot(normal, outward) / from_axis, 1 / from_core}};
}

NearCurves near_point(const TrueSurface::Curtain& curtain, const Vec3& local) {
  constexpr int samples = 16;
  const std::array<Vec3, 4>& at = curtain.controls;
  const Vec3 first = 3 * (at[1] - at[0]);
  const Vec3 second = 3 * (at[2] - at[1]) - first;
  const Vec3 third = at[3] - at[0] - first - second;
  const Vec3 start = at[0] - Vec3{local.x, local.y, 0};
  const auto arm = [&](double t) { return start + t * (first + t * (second + t * third)); };
  const auto speed = [&](double t) { return first + t * (2 * second + 3 * t * third); };
  const auto pull = [&](double t) { return 2 * second + 6 * t * third; };

  // The very ends are left out, as the curve may stand still there.
  double t = 0.5 / samples;
  for (int i = 1; i < samples; ++i) {
    if (length(arm((i + 0.5) / samples)) < length(arm(t))) t = (i + 0.5) / samples;
  }
  for (int step = 0; step < 40; ++step) {
    const double square = dot(speed(t), speed(t));
    if (square == 0) break;
    const double move = dot(arm(t), speed(t)) / std::max(square + dot(arm(t), pull(t)), square / 4);
    t -= std::clamp(move, -1.0 / samples, 1.0 / samples);
    if (std::abs(move) < 1e-14 || std::abs(t - 0.5) > 0.6) break;
  }
  const double pace = length(speed(t));
  if (pace == 0) return {length(arm(t)), {1, 0, 0}, {}, {}};
  const Vec3 along = speed(t) / pace;
  const Vec3 normal{along.y, -along.x, 0};
  const double height = -dot(arm(t), normal);
  const double curvature = -dot(pull(t), normal) / (pace * pace);
  return {height, normal, {along, {}}, {curvature / std::max(0.1, 1 + curvature * height), 0}};
}

}  // namespace

TrueSurface::Level TrueSurface::level_at(const Vec3& point) const {
  return std::visit(
      Overloaded{[&](const HalfSpace& plane) {
                   return Level{dot(plane.normal, point) - plane.offset, plane.normal};
                 },
                 [&](const auto& curved) {
                   const auto near = near_point(curved, curved.frame.to_local(point));
                   return Level{near.height, curved.frame.turn(near.normal)};
                 }},
      kind_);
}

double TrueSurface::least_height(const Vec3& centre, double radius) const {
  const auto* quadric = std::get_if<Quadric>(&kind_);
  if (quadric == nullptr)
    return std::holds_alternative<Curtain>(kind_) ? 0 : std::abs(level_at(centre).height) - radius;
  // The height is this excess over its steepness, and the excess changes no faster than that.
  const Vec3 local = quadric->frame.to_local(centre);
  const double excess = length(shrunk(*quadric, local)) - quadric->size - quadric->slope * local.z;
  const double steepest =
      magnitude(quadric->scales) * (1 + std::abs(quadric->lean)) + std::abs(quadric->slope);
  return std::abs(excess) / steepest - radius;
}

TrueSurface::Curving TrueSurface::curving_at(const Vec3& point) const {
  return std::visit(
      Overloaded{
          [&](const HalfSpace& /*plane*/) { return Curving{level_at(point)}; },
          [&](const auto& curved) {
            const Frame& frame = curved.frame;
            const auto near = near_point(curved, frame.to_local(point));
            const auto turn = [&](int axis) {
              return frame.turn(near.turn({frame.x[axis], frame.y[axis], frame.z[axis]}));
            };
            return Curving{{near.height, frame.turn(near.normal)}, {turn(0), turn(1), turn(2)}};
          }},
      kind_);
}

Vec3 TrueSurface::foot_of(const Vec3& point) const {
  const auto* quadric = std::get_if<Quadric>(&kind_);
  if (quadric == nullptr) {
    const auto [height, normal] = level_at(point);
    return point - height * normal;
  }
  // Straight out from the centre or the axis, which stays smooth however flat the quadric is.
  const Vec3 local = quadric->frame.to_local(point);
  const double reach = length(shrunk(*quadric, local));
  if (reach == 0) return point;
  const Vec3 arm{local.x - quadric->lean * local.z, local.y, quadric->scales.z == 0 ? 0 : local.z};
  return point +
         ((quadric->size + quadric->slope * local.z) / reach - 1) * quadric->frame.turn(arm);
}

double TrueSurface::size_at(const Vec3& point) const {
  return std::visit(Overloaded{[&](const HalfSpace& /*plane*/) { return magnitude(point); },
                               [&](const auto& curved) {
                                 return std::max(magnitude(point), magnitude(curved.frame.origin));
                               }},
                    kind_);
}

std::optional<Vec3> meeting_near(std::span<const TrueSurface* const> surfaces, const Vec3& start) {
  constexpr int most_steps = 30;
  if (surfaces.size() == 1) return surfaces[0]->foot_of(start);
  double size = 0;
  for (const TrueSurface* surface : surfaces) size = std::max(size, surface->size_at(start));
  Vec3 point = start;
  double last = std::numeric_limits<double>::infinity();
  int setbacks = 0;
  for (int step = 0; step < most_steps; ++step) {
    Basis normals;
    std::array<double, 3> heights{};
    double worst = 0;
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      const auto [height, normal] = surfaces[i]->level_at(point);
      if (!normals.add(normal, 1e-10)) return std::nullopt;
      heights[i] = height;
      worst = std::max(worst, std::abs(height));
    }
    if (worst <= 0x1p-52 * size) return point;
    // Near a meeting each step gains, even where the surfaces only touch.
    if (worst > 0.8 * std::exchange(last, worst) && ++setbacks == 3) break;
    point = point - normals.step_for(heights);
    if (worst <= 0x1p-47 * size) return point;
  }
  return std::nullopt;
}

}  // namespace deckmesh
