#include "kernel/rounding/patches.h"

#include "kernel/exact/predicates.h"
#include "kernel/meshes/edges.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// Among others, all unwatched facets that share an edge with a watched one.
std::vector<Index> facets_beside(const Partition& partition, std::span<const Index> watched) {
  if (watched.size() == partition.facets.size()) return {};
  std::vector<char> is_reached(partition.vertices.size());
  std::vector<char> is_watched(partition.facets.size());
  for (const Index facet : watched) {
    is_watched[facet] = 1;
    for (const Index vertex : partition.facets[facet].corners) is_reached[vertex] = 1;
  }
  return indices_where(partition.facets.size(), [&](Index facet) {
    const auto [a, b, c] = partition.facets[facet].corners;
    return is_reached[a] + is_reached[b] + is_reached[c] >= 2 && is_watched[facet] == 0;
  });
}

/// A facet as it leaves an edge.
struct Leaf {
  /// To its third corner.
  Vec3 arm;
  /// The parts before and after it, going round anticlockwise with the edge pointing at the viewer.
  Index before;
  Index after;
};

/// Whether each two that follow each other plainly have one part between them.
bool agree_around(const Vec3& edge, std::span<Leaf> leaves) {
  bool is_plain = true;
  const auto is_left_of = [&](const Leaf& a, const Leaf& b) {
    return dot(cross(edge, a.arm), b.arm) > 0;
  };
  const auto is_clear = [&](const Leaf& a, const Leaf& b) {
    const double size = magnitude(edge) * magnitude(a.arm) * magnitude(b.arm);
    const Vec3 mine = cross(edge, a.arm);
    // Two that are about opposite cannot both be in one half, as neither is near the first.
    return std::abs(dot(mine, b.arm)) > 0x1p-40 * size + exact::smallest_error ||
           dot(mine, cross(edge, b.arm)) <
               -0x1p-40 * size * magnitude(edge) - exact::smallest_error;
  };
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) is_plain = is_plain && is_clear(leaves[i], leaves[j]);
  }
  if (!is_plain) return false;
  const auto rest = leaves.subspan(1);
  const auto half = std::partition(rest.begin(), rest.end(),
                                   [&](const Leaf& leaf) { return is_left_of(leaves[0], leaf); });
  const auto comes_before = [&](const Leaf& a, const Leaf& b) {
    return &a != &b && is_left_of(a, b);
  };
  std::stable_sort(rest.begin(), half, comes_before);
  std::stable_sort(half, rest.end(), comes_before);
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    if (leaves[i].after != leaves[(i + 1) % leaves.size()].before) return false;
  }
  return true;
}

}  // namespace

WatchedPatches patches_of(const Partition& partition, std::span<const Index> watched) {
  const std::vector<Index> beside = facets_beside(partition, watched);
  const auto trusted = static_cast<Index>(watched.size());
  const auto facet_at = [&](Index i) -> const Facet& {
    return partition.facets[i < trusted ? watched[i] : beside[i - trusted]];
  };
  const auto member_of = [&](const EdgeUse& use) { return std::min(trusted, use.triangle); };
  WatchedPatches result{DisjointSets(watched.size() + 1), DisjointSets(watched.size() + 1)};
  std::vector<Leaf> leaves;
  const auto agree = [&](std::span<const EdgeUse> uses) {
    constexpr std::size_t most_leaves = 12;
    const auto [from, to] = uses[0].ends;
    leaves.clear();
    for (const EdgeUse& use : uses) {
      const Facet& facet = facet_at(use.triangle);
      leaves.push_back(
          {partition.vertices[third_corner(facet.corners, from, to)] - partition.vertices[from],
           use.rises ? facet.back : facet.front, use.rises ? facet.front : facet.back});
    }
    return leaves.size() <= most_leaves &&
           agree_around(partition.vertices[to] - partition.vertices[from], leaves);
  };
  for_each_edge(
      partition.vertices.size(), watched.size() + beside.size(),
      [&](Index i) {
        return facet_at(i).front == facet_at(i).back ? nullptr : &facet_at(i).corners;
      },
      [&](std::span<const EdgeUse> uses) {
        const Index first = member_of(uses[0]);
        if (uses.size() <= 2) {
          const Index second = uses.size() == 2 ? member_of(uses[1]) : trusted;
          result.patches.join(first, second);
          return result.groups.join(first, second);
        }
        const auto is_apart = [&](const EdgeUse& use) {
          return result.groups.find(member_of(use)) != result.groups.find(first);
        };
        if (std::ranges::none_of(uses, is_apart) || !agree(uses)) return;
        for (const EdgeUse& use : uses) result.groups.join(first, member_of(use));
      });
  return result;
}

}  // namespace deckmesh
