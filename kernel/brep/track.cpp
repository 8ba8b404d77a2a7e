#include "kernel/brep/track.h"

#include <map>

#include "kernel/brep/curves.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::brep {
namespace {

/// How often the points pass the place where the parameter of an ellipse starts anew.
std::ptrdiff_t turns_of(const Curve& ellipse, std::span<const Vec3> points) {
  std::ptrdiff_t turns = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    turns += std::lround((parameter_of(ellipse, points[i - 1]) - parameter_of(ellipse, points[i])) /
                         full_turn);
  return turns;
}

}  // namespace

void Track::find_stops(std::span<const Vec3> corners, std::vector<Index> others) {
  for (const Stretch* stretch : stretches)
    others.insert(others.end(), stretch->ends.begin(), stretch->ends.end());
  std::map<Index, std::ptrdiff_t> places{{no_index, 0}};
  for (const Index corner : others) {
    if (places.emplace(corner, 0).second)
      stops.push_back({parameter_of(conic, corners[corner]), corner});
  }
  if (stops.empty()) stops.emplace_back();
  std::ranges::stable_sort(stops, {}, &Stop::parameter);
  const std::ptrdiff_t count = std::ssize(stops);
  for (std::ptrdiff_t i = 0; i < count; ++i) places[stops[i].corner] = i;
  for (const Stretch* stretch : stretches) {
    const std::ptrdiff_t from = places[stretch->ends[0]];
    const std::ptrdiff_t to =
        places[stretch->ends[1]] + (is_closed() ? count * turns_of(conic, stretch->points) : 0);
    for (std::ptrdiff_t i = std::min(from, to); i < std::max(from, to); ++i)
      add_uses(stops[(i % count + count) % count].uses, stretch->uses, to < from);
  }
}

bool Track::passes(std::size_t stop, std::span<const int> edges_at) const {
  const Index corner = stops[stop].corner;
  return corner == no_index ||
         (edges_at[corner] == 2 &&
          stops[stop].uses == stops[(stop + stops.size() - 1) % stops.size()].uses);
}

}  // namespace deckmesh::brep
