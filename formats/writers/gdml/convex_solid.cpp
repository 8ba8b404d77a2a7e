#include "formats/writers/gdml/convex_solid.h"

namespace deckmesh::gdml {
namespace {

/// Normals that differ by less were meant to be the same.
constexpr double same_turn = 1e-13;

/// Flat walls go first, so that of two ways to bound the set the curved shape is the one to stay.
void drop_idle_walls(std::vector<ConvexWall>& walls, const Convex& context) {
  for (const bool is_flat : {true, false}) {
    for (std::size_t i = walls.size(); i-- > 0;) {
      if (std::holds_alternative<HalfSpace>(walls[i]) != is_flat) continue;
      std::vector<ConvexWall> others = walls;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (context.cut_by(others).lies_behind(walls[i])) walls = std::move(others);
    }
  }
}

class Builder {
 public:
  Builder(const std::vector<ConvexWall>& walls, const Convex& context, Solids& solids)
      : set_(context.cut_by(walls)), solids_(solids) {
    for (const ConvexWall& wall : walls) {
      if (const auto* plane = std::get_if<HalfSpace>(&wall)) planes_.push_back(*plane);
    }
    for (const ConvexWall& wall : walls)
      std::visit([&](const auto& kind) { this->add(kind); }, wall);
    while (!planes_.empty()) add_box();
  }

  Solid solid() { return solids_.intersect(pieces_); }

 private:
  /// From where to where along an axis the solid goes: to planes square to it, which are then used
  /// up, or else a little past the set, to a round number.
  std::pair<double, double> take_range(const Vec3& axis) {
    std::array<std::optional<double>, 2> ends;
    std::erase_if(planes_, [&](const HalfSpace& plane) {
      std::optional<double>& end = ends[dot(plane.normal, axis) > 0 ? 1 : 0];
      if (end || length(cross(plane.normal, axis)) > same_turn) return false;
      end = plane.offset;
      return true;
    });
    const std::array reach{ends[0] ? *ends[0] : set_.reach(-axis),
                           ends[1] ? *ends[1] : set_.reach(axis)};
    const double margin = std::max((reach[0] + reach[1]) / 25,
                                   1000 * std::max(set_.fuzz, solids_.notation().tolerance()));
    const double step = std::pow(10.0, std::floor(std::log10(margin)));
    const auto end_at = [&](std::size_t i) {
      return ends[i] ? reach[i] : std::ceil((reach[i] + margin) / step) * step;
    };
    return {-end_at(0), end_at(1)};
  }

  /// Moved along its z to the middle of a range.
  static Frame centred(const Frame& frame, double low, double high) {
    return frame.place({{0, 0, (low + high) / 2 - dot(frame.z, frame.origin)}});
  }

  void add(const HalfSpace& /*taken later*/) {}
  void add(const Ellipsoid& ellipsoid) { pieces_.push_back(solids_.ellipsoid(ellipsoid)); }

  void add(const Cylinder& cylinder) {
    const auto [low, high] = take_range(cylinder.frame.z);
    pieces_.push_back(solids_.cylinder(
        {centred(cylinder.frame, low, high), cylinder.radius_x, cylinder.radius_y, high - low}));
  }

  void add(const Cone& cone) {
    auto [low, high] = take_range(cone.frame.z);
    const double slope = (cone.end_radius - cone.start_radius) / cone.length;
    const double start = dot(cone.frame.z, cone.frame.origin) - cone.length / 2;
    const double apex = start - cone.start_radius / slope;
    if (slope > 0) low = std::max(low, apex);
    if (slope < 0) high = std::min(high, apex);
    const auto radius_at = [&](double at) {
      return at == apex ? 0 : std::max(0.0, cone.start_radius + slope * (at - start));
    };
    pieces_.push_back(solids_.cone(
        {centred(cone.frame, low, high), radius_at(low), radius_at(high), high - low}));
  }

  /// One box takes up to six planes that are parallel or square to each other.
  void add_box() {
    const Vec3 first = planes_.front().normal;
    const auto square = std::ranges::find_if(planes_, [&](const HalfSpace& plane) {
      return std::abs(dot(plane.normal, first)) <= same_turn;
    });
    Frame frame = frame_along(first);
    if (square != planes_.end()) frame = {{}, square->normal, cross(first, square->normal), first};
    if (magnitude(frame.x) == 1 && magnitude(frame.z) == 1 &&
        length(cross(first, unit_vector(dominant_axis(first)))) <= same_turn)
      frame = {};
    Vec3 centre;
    Vec3 half;
    for (int axis = 2; axis >= 0; --axis) {
      const auto [low, high] = take_range(frame.axis(axis));
      centre[axis] = (low + high) / 2;
      half[axis] = (high - low) / 2;
    }
    pieces_.push_back(solids_.box({frame.place({centre}), half}));
  }

  Convex set_;
  Solids& solids_;
  std::vector<HalfSpace> planes_;
  std::vector<Solid> pieces_;
};

}  // namespace

std::optional<Solid> convex_solid(std::vector<ConvexWall> walls, const Convex& context,
                                  Solids& solids) {
  drop_idle_walls(walls, context);
  if (walls.empty()) return std::nullopt;
  return Builder(walls, context, solids).solid();
}

}  // namespace deckmesh::gdml
