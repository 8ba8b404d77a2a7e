#include "kernel/geometry/box_tree.h"

#include <catch2/catch.hpp>
#include <random>

namespace deckmesh::test {
namespace {

using Pairs = std::vector<std::pair<Index, Index>>;

/// On a grid, so that boxes touch exactly or miss clearly. Some are empty, and many are alike.
std::vector<Bounds> random_boxes(std::size_t count, unsigned across) {
  std::mt19937 dice(count);
  const auto point = [&](unsigned below) {
    const auto roll = [&] { return static_cast<double>(dice() % below); };
    return Vec3{roll(), roll(), roll()};
  };
  std::vector<Bounds> boxes(count);
  for (Bounds& box : boxes) {
    const Vec3 low = 0.1 * point(across);
    if (dice() % 10 != 0) box = Bounds{low, low + 0.1 * point(4)}.padded(1e-12);
  }
  return boxes;
}

TEST_CASE("A box tree finds what trying every pair finds") {
  const auto [count, across] =
      GENERATE(table<std::size_t, unsigned>({{0, 1}, {1, 1}, {5, 3}, {300, 1}, {6000, 60}}));
  const std::vector<Bounds> boxes = random_boxes(count, across);
  Pairs expected;
  for (Index i = 0; i < count; ++i) {
    for (Index j = i + 1; j < count; ++j) {
      if (boxes[i].meets(boxes[j])) expected.emplace_back(i, j);
    }
  }

  const BoxTree tree(boxes);
  std::array<Pairs, 3> found;
  for (Index i = 0; i < count; ++i) {
    tree.for_each_meeting(boxes[i], [&](Index j) {
      if (i < j) found[0].emplace_back(i, j);
    });
  }
  tree.for_each_pair(tree, [&](Index i, Index j) {
    if (i < j) found[1].emplace_back(i, j);
  });
  std::mutex mutex;
  tree.for_each_pair_in_parallel([&](Index i, Index j) {
    const std::lock_guard lock(mutex);
    found[2].emplace_back(std::minmax(i, j));
  });
  for (Pairs& pairs : found) {
    std::ranges::sort(pairs);
    CHECK((pairs == expected));
  }
}

}  // namespace
}  // namespace deckmesh::test
