#include "kernel/faceting/tubes.h"

#include <map>

#include "kernel/analytic/entity_measures.h"
#include "kernel/faceting/round_outlines.h"
#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

/// On a surface that curves both ways, the gaps around and along it add up.
constexpr double ring_share = 0.75;

/// Whether the inner side of a bend has shrunk to its axis.
bool is_tight(const Bend& bend) {
  return bend.bend_radius <= bend.radius;
}

const std::vector<CirclePoint>& unit_circle(int size, bool keeps_area) {
  thread_local std::map<std::pair<int, bool>, std::vector<CirclePoint>> known;
  std::vector<CirclePoint>& circle = known[{size, keeps_area}];
  if (circle.empty()) {
    circle = whole_circle(divide_quarter(360.0 / size, 360, 1, 1));
    if (keeps_area) swell(circle);
  }
  return circle;
}

/// The foci of a tube's rows or rings. `on_circle(point)` maps them to a circle of this radius
/// around z.
template <class OnCircle>
std::vector<Focus> foci_on(const Detail& detail, double radius, const OnCircle& on_circle) {
  std::vector<Focus> foci;
  for (const auto& [division, focus] : detail.foci)
    foci.push_back(focus.scaled(on_circle(focus.point), 1 / radius));
  return foci;
}

/// Moves the vertices that are on no flat end, those with short edges least.
void swell_wall(Mesh& mesh, double wanted_volume) {
  std::vector<Vec3> steps(mesh.vertices.size());
  std::vector<double> weights(mesh.vertices.size(), Bounds::infinity);
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.corners(mesh.triangles[i]);
    const double weight = mesh.finishes[i].surface == 0
                              ? std::min({dot(b - a, b - a), dot(c - b, c - b), dot(a - c, a - c)})
                              : 0;
    for (const Index vertex : mesh.triangles[i]) {
      steps[vertex] = steps[vertex] + cross(b - a, c - a);
      weights[vertex] = std::min(weights[vertex], weight);
    }
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i] != Vec3{}) steps[i] = weights[i] * normalized(steps[i]);
  }
  swell(mesh, steps, wanted_volume);
}

/// The volume that a tube gains as its ends move to meet its neighbours.
double gain_at_ends(const Shape& tube, const Fit& fit) {
  const std::array<Rim, 2> ends = ends_of(tube);
  double gain = 0;
  for (std::size_t end = 0; end < 2; ++end) {
    const auto& [is_joined, borrowed, overrun] = fit.ends[end];
    const double step =
        borrowed ? (end == 0 ? -1 : 1) * ends[end].frame.to_local(borrowed->frame.origin).z
                 : overrun;
    gain += step * std::numbers::pi * ends[end].radius * ends[end].radius;
  }
  return gain;
}

class TubeBuilder {
 public:
  TubeBuilder(const Fineness& fineness, const Fit& fit, const Detail& detail)
      : fineness_(fineness), fit_(fit), detail_(detail) {}

  Mesh straight(const std::array<Rim, 2>& ends) {
    take_spokes(ends[0].frame);
    const int size = ring_size(std::max(ends[0].radius, ends[1].radius), fineness_);
    Row last = add_end(ends[0], 0, size);
    // Between rings that differ, the volume is off unless a ring in the middle can make up for it.
    if (fineness_.keeps_volume && circle_.empty() &&
        (fit_.ends[0].is_joined || fit_.ends[1].is_joined)) {
      Rim middle{ends[0].frame, (ends[0].radius + ends[1].radius) / 2};
      middle.frame.origin = 0.5 * (ends[0].frame.origin + ends[1].frame.origin);
      last = add_band(last, add_ring(middle, size));
    }
    add_band(last, add_end(ends[1], 1, size));
    return std::move(mesh_);
  }

  Mesh dish(const Dish& dish, const std::array<Rim, 2>& ends) {
    take_spokes(dish.frame);
    const double span = degrees(std::atan2(ends[0].radius, dish.cut));
    const int rows = rows_across(span, dish.radius);
    const int size = ring_size(dish.cut < 0 ? dish.radius : ends[0].radius, fineness_);
    check_facet_count(2.0 * rows * size);
    const std::vector<Stop> stops = divide_arc(
        even_angles(0, span, rows), foci_on(detail_, dish.radius, [&](const Vec3& point) {
          const Vec3 local = dish.frame.to_local(point);
          return Vec3{local.z, length({local.x, local.y, 0}), 0};
        }));
    Row last = add_end(ends[0], 0, size);
    for (std::size_t i = stops.size() - 1; i-- > 0;) {
      const double from_pole = stops[i].angle;
      const Rim parallel{shifted(dish.frame, {0, 0, dish.radius * cos_degrees(from_pole)}),
                         dish.radius * sin_degrees(from_pole)};
      last = add_band(last, add_ring(parallel, size));
    }
    return std::move(mesh_);
  }

  Mesh bend(const Bend& bend) {
    const int size = ring_size(bend.radius, fineness_);
    const std::vector<double> angles = rows_of(bend);
    const int rows = static_cast<int>(angles.size()) - 1;
    check_facet_count(2.0 * rows * size);
    if (!detail_.foci.empty()) divide_ring_of(bend, size);
    const bool is_ring = bend.angle >= full_turn;
    const std::vector<CirclePoint> profile =
        is_tight(bend) ? tight_profile(bend, size) : std::vector<CirclePoint>{};
    const auto row_at = [&](int row) {
      const int end = row == 0 ? 0 : 1;
      const bool is_end = !is_ring && (row == 0 || row == rows);
      const double angle = angles[row];
      if (is_tight(bend)) {
        const double overrun = is_end ? (2 * end - 1) * fit_.ends[end].overrun / bend.radius : 0;
        Row result = add_tight_row(bend, section_of(bend, angle + overrun), profile);
        if (is_end) add_cap(result.corners, end, end == 1);
        return result;
      }
      const Rim section = section_of(bend, angle);
      return is_end ? add_end(section, end, size) : add_ring(section, size);
    };
    const Row first = row_at(0);
    Row last = first;
    for (int row = 1; row <= rows; ++row)
      last = add_band(last, is_ring && row == rows ? first : row_at(row));
    return std::move(mesh_);
  }

 private:
  /// Vertices that go anticlockwise around the tube, in even steps from `angle` in radians.
  struct Row {
    std::vector<Index> corners;
    double angle = 0;
  };

  int rows_across(double span, double radius) const {
    const Fineness along{(1 - ring_share) * fineness_.tolerance, std::min(fineness_.angle, 90.0)};
    return steps_across(span, along.widest_arc(radius));
  }

  /// In radians.
  std::vector<double> rows_of(const Bend& bend) const {
    const Spokes* spokes = detail_.spokes_of();
    if (spokes == nullptr)
      return even_angles(
          0, bend.angle,
          std::max(fineness_.keeps_volume ? 2 : 1,
                   rows_across(degrees(bend.angle), bend.bend_radius + bend.radius)));
    std::vector<double> angles = spokes->along_arc(axis_of(bend), degrees(bend.angle));
    for (double& angle : angles) angle = radians(angle);
    angles.back() = bend.angle;
    return angles;
  }

  void take_spokes(const Frame& frame) {
    if (const Spokes* spokes = detail_.spokes_of())
      take_circle(circle_of(spokes->seen_from(frame)));
  }

  void divide_ring_of(const Bend& bend, int size) {
    std::vector<double> ordinary = even_angles(0, 360, size);
    ordinary.pop_back();
    take_circle(circle_of(
        divide_circle(ordinary, foci_on(detail_, bend.radius, [&](const Vec3& point) {
                        const Vec3 local = axis_of(bend).to_local(point);
                        return Vec3{bend.bend_radius - length({local.x, local.y, 0}), local.z, 0};
                      }))));
  }

  /// Its rings cannot be those of its neighbours then, but they stay on the same circles.
  void take_circle(std::vector<CirclePoint> circle) {
    circle_ = std::move(circle);
    if (fineness_.keeps_volume) swell(circle_);
    fit_.phase = 0;
  }

  const std::vector<CirclePoint>& circle_of_size(int size) const {
    return circle_.empty() ? unit_circle(size, fineness_.keeps_volume) : circle_;
  }

  Index add_vertex(const Vec3& at) {
    mesh_.vertices.push_back(at);
    return static_cast<Index>(mesh_.vertices.size() - 1);
  }

  Index add_vertex(const Rim& rim, const CirclePoint& p) {
    return add_vertex(rim.frame.origin +
                      (rim.radius * p.cos * rim.frame.x + rim.radius * p.sin * rim.frame.y));
  }

  std::vector<Index> add_circle(const Rim& rim, int size) {
    if (rim.radius == 0) return {add_vertex(rim.frame.origin)};
    std::vector<Index> corners;
    corners.reserve(size);
    for (const CirclePoint& point : circle_of_size(size)) corners.push_back(add_vertex(rim, point));
    return corners;
  }

  Row add_ring(const Rim& rim, int size) {
    return {add_circle({rim.frame.spun(fit_.phase), rim.radius}, size), fit_.phase};
  }

  /// A borrowed ring is capped in its owner's order, so that the two caps are the same triangles.
  Row add_end(Rim rim, int end, int size) {
    const auto& [is_joined, borrowed, overrun] = fit_.ends[end];
    if (borrowed && !circle_.empty()) {
      const Vec3 z = std::copysign(1, dot(borrowed->frame.z, rim.frame.z)) * borrowed->frame.z;
      const Vec3 y = normalized(cross(z, rim.frame.x));
      rim = {{borrowed->frame.origin, cross(y, z), y, z}, borrowed->radius};
    }
    if (!borrowed || !circle_.empty()) {
      if (overrun != 0) rim.frame = shifted(rim.frame, {0, 0, end == 0 ? -overrun : overrun});
      Row row =
          add_ring(rim, is_joined && rim.radius > 0 ? ring_size(rim.radius, fineness_) : size);
      add_cap(row.corners, end, end == 1);
      return row;
    }
    const Frame& theirs = borrowed->frame;
    const bool runs_alike = dot(theirs.z, rim.frame.z) > 0;
    Row row{add_circle(*borrowed, ring_size(borrowed->radius, fineness_)),
            std::atan2(dot(theirs.x, rim.frame.y), dot(theirs.x, rim.frame.x))};
    add_cap(row.corners, end, runs_alike == (end == 1));
    if (!runs_alike) std::reverse(row.corners.begin() + 1, row.corners.end());
    return row;
  }

  void add_cap(const std::vector<Index>& corners, int end, bool is_anticlockwise) {
    split_convex(corners.size(), [&](std::size_t a, std::size_t b, std::size_t c) {
      if (!is_anticlockwise) std::swap(b, c);
      mesh_.add({corners[a], corners[b], corners[c]}, Finish::of(1 + end));
    });
  }

  /// The corners of a ring on the near side of the bend's axis, with the points where the circle
  /// meets that axis: one at the start if it only touches, or else one at either end.
  std::vector<CirclePoint> tight_profile(const Bend& bend, int size) const {
    const double share = bend.bend_radius / bend.radius;
    const double height = std::sqrt(1 - share * share);
    std::vector<CirclePoint> profile{{share, height}};
    for (const CirclePoint& point : circle_of_size(size)) {
      if (point.cos < share - 0.1 / size / size) profile.push_back(point);
    }
    if (height > 0) profile.push_back({share, -height});
    return profile;
  }

  /// All rows share their vertices on the axis.
  Row add_tight_row(const Bend& bend, const Rim& section, const std::vector<CirclePoint>& profile) {
    if (poles_.empty()) {
      poles_.push_back(add_vertex(section_of(bend, 0), profile.front()));
      if (bend.bend_radius < bend.radius)
        poles_.push_back(add_vertex(section_of(bend, 0), profile.back()));
    }
    Row row{{poles_.front()}};
    for (std::size_t i = 1; i + poles_.size() <= profile.size(); ++i)
      row.corners.push_back(add_vertex(section, profile[i]));
    if (poles_.size() == 2) row.corners.push_back(poles_.back());
    return row;
  }

  /// Zips two rows together, always with the edge that comes next around the tube. Returns `upper`.
  Row add_band(const Row& lower, Row upper) {
    const std::size_t lower_size = lower.corners.size();
    const std::size_t upper_size = upper.corners.size();
    const double lower_step = full_turn / static_cast<double>(lower_size);
    const double upper_step = full_turn / static_cast<double>(upper_size);
    const double lead = std::remainder(upper.angle - lower.angle, upper_step);
    const auto skipped = static_cast<std::size_t>(
        std::lround((lower.angle + lead - upper.angle) / upper_step) % std::ssize(upper.corners) +
        std::ssize(upper.corners));
    const auto below = [&](std::size_t i) { return lower.corners[i % lower_size]; };
    const auto above = [&](std::size_t j) { return upper.corners[(j + skipped) % upper_size]; };
    const auto add = [&](Index a, Index b, Index c) {
      if (a != b && b != c && c != a) mesh_.add({a, b, c}, Finish::of(0));
    };
    for (std::size_t i = 0, j = 0; i < lower_size || j < upper_size;) {
      const double lower_next = (static_cast<double>(i) + 0.5) * lower_step;
      const double upper_next = (static_cast<double>(j) + 0.5) * upper_step + lead;
      if (j == upper_size || (i < lower_size && lower_next <= upper_next + upper_step / 1000)) {
        add(below(i), below(i + 1), above(j));
        ++i;
      } else {
        add(below(i), above(j + 1), above(j));
        ++j;
      }
    }
    return upper;
  }

  const Fineness& fineness_;
  Fit fit_;
  const Detail& detail_;
  /// Of all its rings, if detail has made them uneven.
  std::vector<CirclePoint> circle_;
  Mesh mesh_;
  std::vector<Index> poles_;
};

}  // namespace

int ring_size(double radius, const Fineness& fineness) {
  return 4 * steps_across(
                 90, Fineness{ring_share * fineness.tolerance, fineness.angle}.widest_arc(radius));
}

double give_of(const Shape& tube) {
  // A curved piece has many rows, and only the first takes up the move.
  if (const auto* bend = std::get_if<Bend>(&tube))
    return is_tight(*bend) ? 0
                           : (bend->bend_radius - bend->radius) * std::min(bend->angle, 0.1) / 8;
  if (const auto* dish = std::get_if<Dish>(&tube)) return (dish->radius - dish->cut) / 100;
  const auto [start, end] = ends_of(tube);
  return start.frame.to_local(end.frame.origin).z / 3;
}

Mesh facet_tube(const Shape& tube, const Fineness& fineness, const Fit& fit, const Detail& detail) {
  TubeBuilder builder(fineness, fit, detail);
  const auto* bend = std::get_if<Bend>(&tube);
  const auto* dish = std::get_if<Dish>(&tube);
  Mesh mesh = bend != nullptr ? builder.bend(*bend)
                              : (dish != nullptr ? builder.dish(*dish, ends_of(tube))
                                                 : builder.straight(ends_of(tube)));
  if (fineness.keeps_volume)
    swell_wall(mesh, volume_of_entity(tube).value() + gain_at_ends(tube, fit));
  return mesh;
}

}  // namespace deckmesh
