#include "kernel/arrangement/welder.h"

#include "kernel/exact/point_set.h"

namespace deckmesh {

/// What is kept of one solid's surface. It has only the vertices that its patches use.
struct Welder::Share {
  std::vector<Patch> patches;
  /// These come first. Other solids may have them too.
  std::vector<exact::Point> shared_points;
  std::vector<Vec3> own_points;
  std::shared_ptr<const void> owner;
  /// Of the shared points in the result, once they are added.
  std::vector<Index> numbers{};
};

Welder::Welder(std::size_t solid_count, std::size_t likely_vertices) : shares_(solid_count) {
  result_.vertices.reserve(likely_vertices);
}

Welder::~Welder() = default;

void Welder::take(Index solid, const CutSolid& cut, std::vector<Patch> patches,
                  std::shared_ptr<const void> owner) {
  // Until both counts are known, the numbers of own points run down from here.
  constexpr Index first_own = no_index - 1;
  std::vector<Index> numbers(cut.vertices.size(), no_index);
  Index shared_count = 0;
  Index own_count = 0;
  for (const Patch& patch : patches) {
    for (const Triangle& triangle : patch.triangles) {
      for (const Index vertex : triangle) {
        if (numbers[vertex] == no_index)
          numbers[vertex] = cut.shared[vertex] ? shared_count++ : first_own - own_count++;
      }
    }
  }
  auto share = std::make_unique<Share>(
      Share{std::move(patches), std::vector<exact::Point>(shared_count),
            std::vector<Vec3>(own_count), shared_count > 0 ? std::move(owner) : nullptr});
  for (Index vertex = 0; vertex < numbers.size(); ++vertex) {
    Index& number = numbers[vertex];
    if (number < shared_count) {
      share->shared_points[number] = cut.vertices[vertex];
    } else if (number != no_index) {
      share->own_points[first_own - number] = cut.vertices[vertex].at;
      number = shared_count + (first_own - number);
    }
  }
  for (Patch& patch : share->patches) {
    for (Triangle& triangle : patch.triangles) {
      for (Index& vertex : triangle) vertex = numbers[vertex];
    }
  }
  shares_[solid] = std::move(share);
}

void Welder::add(std::span<const Index> solids, std::span<const Index> earlier) {
  const std::size_t old = earlier.size();
  const auto share = [&](std::size_t i) -> Share& {
    return *shares_[i < old ? earlier[i] : solids[i - old]];
  };
  const std::vector<std::size_t> shared_starts = running_totals(
      old + solids.size(), [&](std::size_t i) { return share(i).shared_points.size(); });
  std::vector<const exact::Point*> shared(shared_starts.back());
  std::vector<Index> numbers(shared.size());
  parallel_for(old + solids.size(), [&](std::size_t i) {
    std::size_t at = shared_starts[i];
    std::ranges::copy(share(i).numbers, numbers.data() + at);
    for (const exact::Point& point : share(i).shared_points) shared[at++] = &point;
  });
  const std::vector<Index> firsts = exact::first_of_equals(
      shared.size(), [&](Index i) -> const exact::Point& { return *shared[i]; });

  // Each solid brings its own points, and then the shared ones that it is the first to have.
  const std::size_t known = result_.vertices.size();
  const std::vector<std::size_t> starts = running_totals(solids.size(), [&](std::size_t i) {
    std::size_t count = share(old + i).own_points.size();
    for (std::size_t k = shared_starts[old + i]; k < shared_starts[old + i + 1]; ++k)
      count += firsts[k] == k ? 1 : 0;
    return count;
  });
  result_.vertices.resize(known + starts.back());
  parallel_for(solids.size(), [&](std::size_t i) {
    Share& mine = share(old + i);
    std::size_t at = known + starts[i];
    for (const Vec3& point : std::exchange(mine.own_points, {})) result_.vertices[at++] = point;
    for (std::size_t k = shared_starts[old + i]; k < shared_starts[old + i + 1]; ++k) {
      if (firsts[k] != k) continue;
      numbers[k] = static_cast<Index>(at);
      result_.vertices[at++] = shared[k]->at;
    }
  });
  parallel_for(solids.size(), [&](std::size_t i) {
    Share& mine = share(old + i);
    const std::size_t shared_count = mine.shared_points.size();
    mine.numbers.resize(shared_count);
    for (std::size_t k = 0; k < shared_count; ++k)
      mine.numbers[k] = numbers[firsts[shared_starts[old + i] + k]];
    for (Patch& patch : mine.patches) {
      for (Triangle& triangle : patch.triangles) {
        for (Index& vertex : triangle) {
          vertex = vertex < shared_count
                       ? mine.numbers[vertex]
                       : static_cast<Index>(known + starts[i] + vertex - shared_count);
        }
      }
    }
  });
  for (const Index solid : solids) {
    for (Patch& patch : std::exchange(shares_[solid]->patches, {}))
      result_.patches.push_back(std::move(patch));
  }
}

void Welder::forget(Index solid) {
  shares_[solid].reset();
}

}  // namespace deckmesh
