#include "kernel/arrangement/waves.h"

namespace deckmesh {
namespace {

Buckets<Index> neighbours_in(const BoxTree& tree, std::size_t count) {
  std::vector<std::array<Index, 2>> pairs;
  tree.for_each_pair(tree, [&](Index a, Index b) {
    if (a != b) pairs.push_back({a, b});
  });
  return {count, [&](auto add) {
            for (const auto& [a, b] : pairs) add(a, b);
          }};
}

/// That along which neighbours wait least for each other.
int axis_to_sweep(std::span<const Solid> solids, const Buckets<Index>& neighbours) {
  Bounds whole;
  Vec3 waits;
  for (Index solid = 0; solid < solids.size(); ++solid) {
    whole.include(solids[solid].bounds);
    for (const Index other : neighbours[solid])
      waits = waits + absolute(solids[solid].bounds.high - solids[other].bounds.high);
  }
  const auto wait = [&](int axis) { return waits[axis] / (whole.high[axis] - whole.low[axis]); };
  return std::ranges::min({0, 1, 2}, {}, wait);
}

/// A solid comes when the sweep has passed it, so a large one comes after all that it holds.
std::vector<Index> divide_into_waves(std::span<const Solid> solids,
                                     const Buckets<Index>& neighbours) {
  constexpr std::size_t most_faces_in_one = 600'000;
  constexpr std::size_t least_faces = 100'000;
  constexpr std::size_t least_solids = 64;
  const auto size_of = [&](Index i) { return solids[i].faces.size() + solids[i].shelved_faces; };
  std::vector<Index> waves(solids.size());
  std::size_t faces = 0;
  for (Index solid = 0; solid < solids.size(); ++solid) faces += size_of(solid);
  if (faces <= most_faces_in_one) return waves;

  const int axis = axis_to_sweep(solids, neighbours);
  std::vector<std::pair<double, Index>> order(solids.size());
  for (Index solid = 0; solid < solids.size(); ++solid)
    order[solid] = {solids[solid].bounds.high[axis], solid};
  std::ranges::sort(order);
  Index wave = 0;
  faces = 0;
  for (std::size_t i = 0, first = 0; i < order.size(); ++i) {
    if (faces >= least_faces && i - first >= least_solids) {
      ++wave;
      first = i;
      faces = 0;
    }
    waves[order[i].second] = wave;
    faces += size_of(order[i].second);
  }
  return waves;
}

}  // namespace

Waves::Waves(std::span<const Solid> solids)
    : Waves(solids, BoxTree(solids.size(), [&](Index i) { return solids[i].bounds; })) {}

Waves::Waves(std::span<const Solid> solids, const BoxTree& tree)
    : neighbours_(neighbours_in(tree, solids.size())),
      wave_of_(divide_into_waves(solids, neighbours_)),
      count_(wave_of_.empty() ? 0 : std::ranges::max(wave_of_) + 1),
      members_(count_, [&](auto add) {
        tree.for_each_meeting(Bounds::everything(),
                              [&](Index solid) { add(wave_of_[solid], solid); });
      }) {}

}  // namespace deckmesh
