#include "kernel/brep/border.h"

#include <algorithm>
#include <map>

#include "kernel/brep/course.h"
#include "kernel/brep/curves.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::brep {
namespace {

/// The sides of the box are numbered anticlockwise, from the lower one.
constexpr int bottom = 0;
constexpr int right = 1;
constexpr int top = 2;
constexpr int left = 3;

int axis_along(int side) {
  return side % 2;
}
int opposite(int side) {
  return (side + 2) % 4;
}

class Border {
 public:
  Border(std::vector<Arrow>& arrows, const Chart& chart, Brep& brep, const Tolerances& tolerances)
      : arrows_(arrows), chart_(chart), box_(chart.box()), brep_(brep), tolerances_(tolerances) {}

  void close() {
    for (Arrow& arrow : arrows_) {
      note_end(arrow, 0);
      note_end(arrow, 1);
    }
    const std::vector<Stop*> stops = stops_in_order();
    // The area lies along the border from each arrow that ends on it to the next that starts there.
    std::vector<int> depths;
    depths.reserve(stops.size());
    for (const Stop* stop : stops)
      depths.push_back((depths.empty() ? 0 : depths.back()) + stop->arrivals);
    const auto [least, most] = std::ranges::minmax(depths);
    if (depths.back() != 0 || most > least + 1)
      throw TopologyError("edges cross a seam out of turn");
    if (least == most && !surrounds_arrows()) return;
    for (std::size_t i = 0; i < stops.size(); ++i) {
      if (depths[i] == most) add_arrow(*stops[i], *stops[(i + 1) % stops.size()]);
    }
  }

 private:
  struct Stop {
    int side = 0;
    Vec3 place;
    /// That of a corner of the box is made when it is needed.
    Arrow::Node node;
    /// Less the arrows that start here.
    int arrivals = 0;
  };

  bool is_seam(int side) const { return chart_.is_closed(1 - axis_along(side)); }
  bool is_pole(int side) const { return axis_along(side) == 0 && chart_.has_pole(side / 2); }

  Vec3 onto(int side, Vec3 place) const {
    const int across = 1 - axis_along(side);
    place[across] = (side == right || side == top ? box_.high : box_.low)[across];
    return place;
  }

  Stop& stop_at(int side, const Vec3& place, Index vertex) {
    const auto is_it = [&](const Stop& stop) {
      return stop.side == side && stop.node.first == vertex &&
             (!is_pole(side) || std::abs(stop.place.x - place.x) < 1e-6);
    };
    const auto known = std::ranges::find_if(stops_, is_it);
    if (known != stops_.end()) return *known;
    return stops_.emplace_back(
        Stop{side, onto(side, place), {vertex, static_cast<int>(stops_.size()) + 1}});
  }

  void note_end(Arrow& arrow, std::size_t end) {
    const Vec3& place = end == 0 ? arrow.places.front() : arrow.places.back();
    const Index vertex = arrow.nodes[end].first;
    for (const int side : {bottom, top, right, left}) {
      const int across = 1 - axis_along(side);
      if (!(is_seam(side) || is_pole(side)) ||
          std::abs(onto(side, place)[across] - place[across]) >
              (box_.high[across] - box_.low[across]) / 4 ||
          length(chart_.point_at(onto(side, place)) - chart_.point_at(place)) >
              2 * tolerances_.merge)
        continue;
      if (is_seam(side)) stop_at(opposite(side), place, vertex);
      Stop& stop = stop_at(side, place, vertex);
      stop.arrivals += end == 0 ? -1 : 1;
      arrow.nodes[end] = stop.node;
      return;
    }
  }

  /// Each corner of the box counts to the side that it starts.
  std::vector<Stop*> stops_in_order() {
    for (int side = 0; side < 4; ++side) {
      const Vec3 corner = onto(side, onto((side + 3) % 4, {}));
      stops_.push_back({side, corner, {no_index, -1 - side}});
    }
    std::vector<Stop*> order;
    order.reserve(stops_.size());
    for (Stop& stop : stops_) order.push_back(&stop);
    std::ranges::sort(order, {}, [](const Stop* stop) {
      return std::pair{stop->side,
                       (stop->side < top ? 1 : -1) * stop->place[axis_along(stop->side)]};
    });
    return order;
  }

  /// Where no arrow reaches the border: whether they are all holes.
  bool surrounds_arrows() const {
    double area = 0;
    for (const Arrow& arrow : arrows_) area += area_under(arrow, arrows_[0].places[0]);
    return area <= 0;
  }

  Arrow::Node node_of(Stop& stop) {
    if (stop.node.first != no_index) return stop.node;
    const Vec3 point = chart_.point_at(stop.place);
    const auto same = std::ranges::find_if(stops_, [&](const Stop& other) {
      return other.node.first != no_index &&
             length(chart_.point_at(other.place) - point) <= tolerances_.merge;
    });
    stop.node.first =
        same != stops_.end() ? same->node.first : static_cast<Index>(brep_.vertices.size());
    if (same == stops_.end()) brep_.vertices.push_back(point);
    return stop.node;
  }

  void add_arrow(Stop& from, Stop& to) {
    const int side = from.side;
    if (!is_seam(side) && !is_pole(side)) throw TopologyError("a face has no end");
    Arrow arrow{{no_index, side >= top},
                {node_of(from), node_of(to)},
                {from.place, 0.5 * (from.place + to.place), to.place}};
    const Stop& low = side < top ? from : to;
    const Stop& high = side < top ? to : from;
    const auto [entry, is_new] =
        seams_.try_emplace({axis_along(side), low.place[axis_along(side)]}, brep_.edges.size());
    arrow.coedge.edge = is_pole(side) ? static_cast<Index>(brep_.edges.size()) : entry->second;
    if (is_pole(side)) {
      add_pole(arrow.coedge, low, high);
    } else {
      if (is_new) brep_.edges.push_back(seam_edge(1 - axis_along(side), low, high));
      arrow.coedge.trace = seam_trace(brep_.edges[entry->second], side);
    }
    arrows_.push_back(std::move(arrow));
  }

  void add_pole(Coedge& coedge, const Stop& low, const Stop& high) {
    const Vec3 start = chart_.parameters_of(low.place);
    const Vec3 end = chart_.parameters_of(high.place);
    coedge.trace = {1, {start.x, start.x, end.x, end.x}, {start, end}};
    brep_.edges.push_back({std::nullopt, {start.x, end.x}, {low.node.first, high.node.first}});
  }

  Edge seam_edge(int axis, const Stop& low, const Stop& high) const {
    Curve curve = chart_.seam(axis);
    const double first = parameter_of(curve, chart_.point_at(low.place));
    // Around an ellipse, the chart's angle keeps pace with the parameter.
    const double last = std::holds_alternative<Line>(curve)
                            ? parameter_of(curve, chart_.point_at(high.place))
                            : first + high.place[1 - axis] - low.place[1 - axis];
    return {std::move(curve), {first, last}, {low.node.first, high.node.first}};
  }

  Spline seam_trace(const Edge& edge, int side) const {
    Spline trace = Course(edge, chart_, tolerances_).trace();
    const int across = 1 - axis_along(side);
    for (Vec3& pole : trace.poles) pole[across] = chart_.parameters_of(onto(side, {}))[across];
    return trace;
  }

  std::vector<Arrow>& arrows_;
  const Chart& chart_;
  const Bounds& box_;
  Brep& brep_;
  const Tolerances& tolerances_;
  std::vector<Stop> stops_;
  /// Their edges, by the axis along which they run and by where they start.
  std::map<std::pair<int, double>, Index> seams_;
};

}  // namespace

double area_under(const Arrow& arrow, const Vec3& centre) {
  double twice = 0;
  for (std::size_t i = 0; i + 2 < arrow.places.size(); i += 2) {
    const Vec3& start = arrow.places[i];
    const Vec3& end = arrow.places[i + 2];
    // A parabola holds a third more than its triangle.
    twice += cross(start - centre, end - centre).z +
             4.0 / 3 * cross(arrow.places[i + 1] - start, end - start).z;
  }
  return twice / 2;
}

void close_along_border(std::vector<Arrow>& arrows, const Chart& chart, Brep& brep,
                        const Tolerances& tolerances) {
  Border(arrows, chart, brep, tolerances).close();
}

}  // namespace deckmesh::brep
