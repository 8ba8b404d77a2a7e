#include "kernel/brep/loops.h"

#include <algorithm>
#include <map>

#include "kernel/brep/border.h"
#include "kernel/brep/course.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::brep {
namespace {

Arrow arrow_of(const Coedge& coedge, const Edge& edge, const Chart& chart,
               const Tolerances& tolerances) {
  const Course course(edge, chart, tolerances);
  Arrow arrow{coedge, {{{edge.vertices[0], 0}, {edge.vertices[1], 0}}}, course.places()};
  if (!chart.is_flat()) arrow.coedge.trace = course.trace();
  if (coedge.is_reversed) {
    std::swap(arrow.nodes[0], arrow.nodes[1]);
    std::ranges::reverse(arrow.places);
  }
  return arrow;
}

using Circuit = std::vector<const Arrow*>;

/// Toward the place that is `reach` from one end, which tells edges apart that leave it together.
double heading_at(const Arrow& arrow, std::size_t end, double reach) {
  const auto place = [&](std::size_t i) {
    return arrow.places[end == 0 ? i : arrow.places.size() - 1 - i];
  };
  const Vec3 bend = 0.5 * (place(0) + place(2)) - place(1);
  const Vec3 pace = place(1) - place(0) - bend;
  const Vec3 heading = pace + reach / length(pace) * bend;
  return std::atan2(heading.y, heading.x);
}

/// Where several leave a node, the one that has the same wedge of the area on its left.
const Arrow* next_of(const Arrow& arrow, std::span<const Arrow* const> choices) {
  if (choices.empty()) throw TopologyError("the outline of a face is open");
  if (choices.size() == 1) return choices[0];
  double reach = length(arrow.places.back() - arrow.places[arrow.places.size() - 2]);
  for (const Arrow* choice : choices)
    reach = std::min(reach, length(choice->places[1] - choice->places[0]));
  return std::ranges::min(choices, {}, [&](const Arrow* choice) {
    const double turn = heading_at(arrow, 1, reach) - heading_at(*choice, 0, reach);
    return turn > 0 ? turn : turn + full_turn;
  });
}

/// None passes a node twice, so a hole that touches the outline stays a hole.
std::vector<Circuit> circuits_of(std::span<const Arrow> arrows) {
  std::map<Arrow::Node, std::vector<const Arrow*>> leaving;
  for (const Arrow& arrow : arrows) leaving[arrow.nodes[0]].push_back(&arrow);
  std::vector<bool> is_taken(arrows.size());
  std::vector<Circuit> circuits;
  for (const Arrow& first : arrows) {
    Circuit open;
    std::map<Arrow::Node, std::ptrdiff_t> passed;
    for (const Arrow* arrow = &first; !is_taken[arrow - arrows.data()];
         arrow = next_of(*arrow, leaving[arrow->nodes[1]])) {
      is_taken[arrow - arrows.data()] = true;
      passed[arrow->nodes[0]] = std::ssize(open);
      open.push_back(arrow);
      const auto start = passed.find(arrow->nodes[1]);
      if (start == passed.end()) continue;
      const Circuit& circuit = circuits.emplace_back(open.begin() + start->second, open.end());
      open.resize(open.size() - circuit.size());
      for (const Arrow* done : circuit) passed.erase(done->nodes[0]);
    }
    if (!open.empty()) throw TopologyError("the outlines of a face cross");
  }
  return circuits;
}

double area_of(const Circuit& circuit) {
  double area = 0;
  for (const Arrow* arrow : circuit) area += area_under(*arrow, circuit[0]->places[0]);
  return area;
}

bool holds(const Circuit& circuit, const Vec3& place) {
  bool is_inside = false;
  Vec3 from = circuit.back()->places.back();
  for (const Arrow* arrow : circuit) {
    for (const Vec3& to : arrow->places) {
      if ((from.y > place.y) != (to.y > place.y) &&
          (cross(to - from, place - from).z > 0) == (to.y > from.y))
        is_inside = !is_inside;
      from = to;
    }
  }
  return is_inside;
}

Loop loop_of(const Circuit& circuit) {
  Loop loop;
  for (const Arrow* arrow : circuit) loop.push_back(arrow->coedge);
  return loop;
}

}  // namespace

void add_faces(Brep& brep, const Chart& chart, std::span<const Coedge> coedges, bool is_reversed,
               const Tolerances& tolerances) {
  std::vector<Arrow> arrows;
  for (const Coedge& coedge : coedges)
    arrows.push_back(arrow_of(coedge, brep.edges[coedge.edge], chart, tolerances));
  if (chart.is_closed(0)) close_along_border(arrows, chart, brep, tolerances);

  const std::vector<Circuit> circuits = circuits_of(arrows);
  std::multimap<double, const Circuit*> by_area;
  for (const Circuit& circuit : circuits)
    by_area.emplace(circuits.size() == 1 ? 1 : area_of(circuit), &circuit);
  const auto smallest_outline = by_area.upper_bound(0);
  const std::size_t first_face = brep.faces.size();
  for (auto outline = smallest_outline; outline != by_area.end(); ++outline)
    brep.faces.push_back({chart.surface(), is_reversed, {loop_of(*outline->second)}});
  for (auto hole = by_area.begin(); hole != smallest_outline; ++hole) {
    const std::vector<Vec3>& places = hole->second->front()->places;
    const auto outline = std::find_if(smallest_outline, by_area.end(), [&](const auto& entry) {
      return brep.faces.size() == first_face + 1 ||
             (entry.first > -hole->first && holds(*entry.second, places[places.size() / 2]));
    });
    if (outline == by_area.end()) throw TopologyError("a hole lies in no face");
    brep.faces[first_face + std::distance(smallest_outline, outline)].loops.push_back(
        loop_of(*hole->second));
  }
}

}  // namespace deckmesh::brep
