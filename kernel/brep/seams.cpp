#include "kernel/brep/seams.h"

#include "kernel/brep/course.h"
#include "kernel/brep/curves.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::brep {
namespace {

double within_turn(double angle) {
  return angle - full_turn * std::floor(angle / full_turn);
}

/// Which side of a seam at `angle` a coordinate is on, counting whole turns.
double lap_of(double coordinate, double angle) {
  return std::floor((coordinate - angle) / full_turn);
}

/// Angles where a seam may lie: between them, no edge ends or turns back.
struct Gap {
  double start = 0;
  double width = full_turn;

  double middle() const { return start + width / 2; }
  bool has_room_at(double angle) const {
    return width == full_turn ||
           std::abs(std::remainder(angle - middle(), full_turn)) < 0.4 * width;
  }
};

/// CAD programs integrate along an edge with a fixed number of points, too few for a spline with
/// many spans. This adds cuts to those that the edge has.
void shorten_spline(const Edge& edge, std::vector<double>& cuts) {
  constexpr std::ptrdiff_t most_spans = 32;
  const auto* spline = std::get_if<Spline>(&edge.curve.value());
  if (spline == nullptr) return;
  std::vector<double> stops = cuts;
  stops.insert(stops.end(), edge.range.begin(), edge.range.end());
  std::ranges::sort(stops);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const auto first = std::ranges::upper_bound(spline->knots, stops[i - 1]);
    const std::ptrdiff_t spans = std::ranges::lower_bound(spline->knots, stops[i]) - first;
    const std::ptrdiff_t pieces = 1 + spans / most_spans;
    for (std::ptrdiff_t k = 1; k < pieces; ++k) cuts.push_back(first[k * spans / pieces]);
  }
}

class SeamLayer {
 public:
  SeamLayer(Network& network, const Tolerances& tolerances)
      : network_(network), tolerances_(tolerances), cuts_(network.edges.size()) {}

  void lay(Chart& chart, std::span<const Index> edges, const Bounds& box) {
    if (chart.is_flat()) return;
    if (chart.is_ball()) chart.put_pole_at(pole_for(chart, edges));
    for (int axis = 0; axis < 2; ++axis) {
      if (!chart.is_closed(axis)) continue;
      const std::vector<Course> courses = courses_of(chart, edges);
      const double angle = seam_for(courses, edges, axis);
      for (std::size_t i = 0; i < edges.size(); ++i) note_cuts(courses[i], edges[i], axis, angle);
      chart.move_seam(axis, angle);
    }
    Bounds places;
    for (const Course& course : courses_of(chart, edges))
      places.include(Bounds::of(course.places()));
    if (!places.empty()) chart.limit(places, box, tolerances_.merge);
  }

  void cut_edges() {
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
      const Edge whole = network_.edges[i];
      std::vector<std::pair<double, Index>> stops;
      if (whole.vertices[0] != no_index) {
        stops.emplace_back(whole.range[0], whole.vertices[0]);
      } else if (cuts_[i].empty()) {
        cuts_[i].push_back(0);
      }
      shorten_spline(whole, cuts_[i]);
      std::ranges::sort(cuts_[i]);
      for (const double cut : cuts_[i]) {
        stops.emplace_back(cut, network_.vertices.size());
        network_.vertices.push_back(point_at(whole.curve.value(), cut));
      }
      stops.push_back(whole.vertices[0] != no_index
                          ? std::pair{whole.range[1], whole.vertices[1]}
                          : std::pair{stops[0].first + full_turn, stops[0].second});
      for (std::size_t k = 1; k < stops.size(); ++k) {
        if (k > 1) network_.uses.push_back(Uses(network_.uses[i]));
        (k == 1 ? network_.edges[i] : network_.edges.emplace_back()) = {
            whole.curve,
            {stops[k - 1].first, stops[k].first},
            {stops[k - 1].second, stops[k].second}};
      }
    }
  }

 private:
  std::vector<Course> courses_of(const Chart& chart, std::span<const Index> edges) const {
    std::vector<Course> courses;
    for (const Index edge : edges) courses.emplace_back(network_.edges[edge], chart, tolerances_);
    return courses;
  }

  /// Best is one around which an edge runs, and next an axis of the ellipsoid.
  Vec3 pole_for(const Chart& chart, std::span<const Index> edges) const {
    std::vector<std::vector<Vec3>> lines;
    std::vector<Vec3> choices;
    for (const Index number : edges) {
      const Edge& edge = network_.edges[number];
      const auto direction_at = [&](double parameter) {
        return chart.direction_of(point_at(edge.curve.value(), parameter));
      };
      std::vector<Vec3>& line = lines.emplace_back();
      for (const double step : steps_along(edge)) line.push_back(direction_at(step));
      if (choices.size() < 4 && std::holds_alternative<Ellipse>(edge.curve.value()) &&
          edge.range[1] - edge.range[0] > 1)
        choices.push_back(normalized(
            cross(direction_at(2) - direction_at(0), direction_at(4) - direction_at(0))));
    }
    choices.insert(choices.end(), {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}});
    constexpr int others = 40;
    for (int i = 0; i < others; ++i) {
      const double height = (i + 0.5) / others;
      choices.push_back(std::sqrt(1 - height * height) * Frame{}.spun(2.4 * i).x +
                        Vec3{0, 0, height});
    }
    const auto clearance = [&](const Vec3& pole) {
      constexpr double enough = 0.25;
      double least = enough;
      for (const std::vector<Vec3>& line : lines) {
        const auto [low, high] =
            std::ranges::minmax(line, {}, [&](const Vec3& at) { return dot(at, pole); });
        const double sine = std::min(length(cross(low, pole)), length(cross(high, pole)));
        if (dot(high - low, pole) > 1e-9 * sine) least = std::min(least, sine);
      }
      return least;
    };
    return *std::ranges::max_element(choices, {}, clearance);
  }

  std::vector<Gap> widest_gaps(std::span<const Course> courses, std::span<const Index> edges,
                               int axis) const {
    std::vector<double> marks;
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const std::vector<Vec3>& places = courses[k].places();
      const bool has_ends = network_.edges[edges[k]].vertices[0] != no_index;
      const std::size_t count = places.size() - 1;
      const auto step = [&](std::size_t i) {
        return places[i % count + 1][axis] - places[i % count][axis];
      };
      for (std::size_t i = 0; i <= count; ++i) {
        if ((has_ends && i % count == 0) || step(i) * step(i + count - 1) <= 0)
          marks.push_back(within_turn(places[i][axis]));
      }
    }
    if (marks.empty()) return {Gap{}};
    std::ranges::sort(marks);
    std::vector<Gap> gaps{
        {marks.back(), std::nextafter(marks.front() + full_turn - marks.back(), 0.0)}};
    for (std::size_t i = 1; i < marks.size(); ++i)
      gaps.push_back({marks[i - 1], marks[i] - marks[i - 1]});
    std::ranges::stable_sort(gaps, std::greater(), &Gap::width);
    gaps.resize(std::min<std::size_t>(gaps.size(), 32));
    return gaps;
  }

  double seam_for(std::span<const Course> courses, std::span<const Index> edges, int axis) const {
    const auto cost = [&](const Gap& gap) {
      double crossings = 0;
      for (const Course& course : courses) {
        const std::vector<Vec3>& places = course.places();
        for (std::size_t i = 1; i < places.size(); ++i)
          crossings += std::abs(lap_of(places[i][axis], gap.middle()) -
                                lap_of(places[i - 1][axis], gap.middle()));
      }
      return crossings + 0.1 / gap.width;
    };
    const Gap gap = std::ranges::min(widest_gaps(courses, edges, axis), {}, cost);
    // Where the seam of a neighbour cuts an edge already, this one needs no vertex of its own.
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (const double cut : cuts_[edges[i]]) {
        const Vec3 place = courses[i].place_at(cut);
        const bool is_on_first_seam =
            axis == 1 && std::abs(std::remainder(place.x, full_turn)) < 1e-3;
        if (gap.has_room_at(place[axis]) && !is_on_first_seam) return within_turn(place[axis]);
      }
    }
    // Seams that line up along a row of holes mislead the rays with which CAD tells inside from
    // out.
    constexpr double usual = 0.37;
    return gap.has_room_at(usual) ? usual : within_turn(gap.middle());
  }

  void note_cuts(const Course& course, Index edge, int axis, double angle) {
    const Curve& curve = network_.edges[edge].curve.value();
    const auto add = [&](double cut) {
      const auto is_it = [&](double known) {
        return length(point_at(curve, known) - point_at(curve, cut)) <= tolerances_.merge;
      };
      if (std::ranges::none_of(cuts_[edge], is_it)) cuts_[edge].push_back(cut);
    };
    const auto lap = [&](const Vec3& place) { return lap_of(place[axis], angle); };
    const std::vector<Vec3>& places = course.places();
    // A whole ellipse may start right on the seam.
    if (std::abs(std::remainder(places[0][axis] - angle, full_turn)) < 1e-12 &&
        network_.edges[edge].vertices[0] == no_index)
      add(0);
    for (std::size_t i = 1; i < places.size(); ++i) {
      if (lap(places[i - 1]) == lap(places[i])) continue;
      std::array<double, 2> range{course.steps()[i - 1], course.steps()[i]};
      for (int step = 0; step < 50; ++step) {
        const double middle = (range[0] + range[1]) / 2;
        range[lap(course.place_at(middle)) == lap(places[i]) ? 1 : 0] = middle;
      }
      add(range[0]);
    }
  }

  Network& network_;
  const Tolerances& tolerances_;
  /// By edge, as parameters.
  std::vector<std::vector<double>> cuts_;
};

}  // namespace

Buckets<Index> edges_of_areas(const Network& network, std::size_t area_count) {
  return {area_count, [&](auto add) {
            for (Index edge = 0; edge < network.uses.size(); ++edge) {
              for (const Use& use : network.uses[edge]) add(use.area, edge);
            }
          }};
}

std::vector<Chart> lay_seams(Network& network, const Boundary& boundary, const AreaMap& map,
                             const Tolerances& tolerances) {
  const Buckets<Index> edges_of = edges_of_areas(network, map.areas.size());
  SeamLayer layer(network, tolerances);
  std::vector<Chart> charts;
  charts.reserve(map.areas.size());
  for (std::size_t area = 0; area < map.areas.size(); ++area)
    layer.lay(charts.emplace_back(boundary.surfaces[map.areas[area].surface]), edges_of[area],
              map.boxes[area]);
  layer.cut_edges();
  return charts;
}

}  // namespace deckmesh::brep
