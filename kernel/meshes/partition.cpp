#include "kernel/meshes/partition.h"

#include <tbb/enumerable_thread_specific.h>

#include <map>
#include <ranges>

#include "kernel/exact/tetrahedra.h"
#include "kernel/support/buckets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// Facets that follow each other between the same two parts.
struct Run {
  Index first;
  Index end;
  /// That behind them, and that in front.
  std::array<Index, 2> parts;
};

/// None is so long that it would keep one thread busy alone.
std::vector<Run> runs_of(const Partition& partition) {
  constexpr Index longest = 4096;
  std::vector<Run> runs;
  for (Index first = 0, end = 0; first < partition.facets.size(); first = end) {
    const Facet& facet = partition.facets[first];
    const std::size_t last = std::min<std::size_t>(partition.facets.size(), first + longest);
    while (end < last && partition.facets[end].front == facet.front &&
           partition.facets[end].back == facet.back)
      ++end;
    runs.push_back({first, end, {facet.back, facet.front}});
  }
  return runs;
}

/// As seen from the origin of each of its parts.
std::array<Measures, 2> measure_run(const Partition& partition, const Run& run,
                                    std::span<const Vec3> origins) {
  const auto origin_of = [&](Index part) { return part == no_index ? Vec3{} : origins[part]; };
  const std::array from{origin_of(run.parts[0]), origin_of(run.parts[1])};
  std::array<Measures, 2> sums;
  for (Index facet = run.first; facet < run.end; ++facet) {
    const Triangle& corners = partition.facets[facet].corners;
    const Vec3& a = partition.vertices[corners[0]];
    const Vec3 u = partition.vertices[corners[1]] - a;
    const Vec3 v = partition.vertices[corners[2]] - a;
    const Vec3 normal = cross(u, v);
    const Vec3 terms = exact::cross_terms(absolute(u), absolute(v));
    for (std::size_t side = 0; side < 2; ++side) {
      sums[side].volume += dot(a - from[side], normal);
      sums[side].area += length(normal);
      sums[side].volume_error += dot(absolute(a - from[side]), terms);
    }
  }
  for (Measures& sum : sums) sum = {sum.volume / 6, sum.area / 2, 0x1p-52 * sum.volume_error};
  return sums;
}

void measure_thin_parts_again(const Partition& partition, std::span<const Vec3> origins,
                              std::vector<Measures>& parts) {
  std::map<Index, exact::DoubleDouble> sums;
  std::vector<bool> is_thin(parts.size());
  for (Index part = 0; part < parts.size(); ++part)
    is_thin[part] = std::abs(parts[part].volume) < 1000 * parts[part].volume_error;
  if (std::ranges::count(is_thin, true) == 0) return;
  for (const auto& [corners, front, back, finish] : partition.facets) {
    const auto add = [&](Index part, const Triangle& at) {
      if (part == no_index || !is_thin[part]) return;
      sums[part] =
          sums[part] + exact::six_volumes(origins[part], partition.vertices[at[0]],
                                          partition.vertices[at[1]], partition.vertices[at[2]]);
    };
    add(back, corners);
    add(front, {corners[0], corners[2], corners[1]});
  }
  for (const auto& [part, sum] : sums) {
    parts[part].volume = sum.high / 6;
    parts[part].volume_error = sum.error;
  }
}

/// With its vertices in the order of the partition, which lets all threads work on it.
Mesh large_mesh_of(const Partition& partition, Index part, std::span<const Run* const> runs) {
  std::vector<std::atomic<Index>> numbers(partition.vertices.size());
  parallel_for(runs.size(), [&](std::size_t i) {
    for (Index facet = runs[i]->first; facet < runs[i]->end; ++facet) {
      for (const Index vertex : partition.facets[facet].corners)
        numbers[vertex].store(1, std::memory_order_relaxed);
    }
  });
  const std::vector<std::size_t> starts =
      running_totals(runs.size(), [&](std::size_t i) { return runs[i]->end - runs[i]->first; });
  Mesh mesh;
  parallel_for(2, [&](std::size_t task) {
    if (task == 0) {
      mesh.triangles.resize(starts.back());
      return mesh.finishes.resize(starts.back());
    }
    mesh.vertices.reserve(std::ranges::count_if(
        numbers, [](const auto& mark) { return mark.load(std::memory_order_relaxed) != 0; }));
    for (std::size_t vertex = 0; vertex < numbers.size(); ++vertex) {
      if (numbers[vertex].load(std::memory_order_relaxed) == 0) continue;
      numbers[vertex].store(static_cast<Index>(mesh.vertices.size()), std::memory_order_relaxed);
      mesh.vertices.push_back(partition.vertices[vertex]);
    }
  });
  const auto own = [&](Index vertex) { return numbers[vertex].load(std::memory_order_relaxed); };
  parallel_for(runs.size(), [&](std::size_t i) {
    for (std::size_t facet = runs[i]->first, at = starts[i]; facet < runs[i]->end; ++facet, ++at) {
      const auto& [corners, front, back, finish] = partition.facets[facet];
      const bool is_turned = front == part;
      mesh.triangles[at] = {own(corners[0]), own(corners[is_turned ? 2 : 1]),
                            own(corners[is_turned ? 1 : 2])};
      mesh.finishes[at] = is_turned ? finish.turned() : finish;
    }
  });
  return mesh;
}

}  // namespace

std::vector<Measures> measure_parts(const Partition& partition, std::size_t part_count) {
  const std::vector<Run> runs = runs_of(partition);
  // Each part is measured from a vertex of its own, so that a small one far out keeps its digits.
  std::vector<Vec3> origins(part_count);
  for (const Run& run : std::views::reverse(runs)) {
    for (const Index part : run.parts) {
      if (part != no_index)
        origins[part] = partition.vertices[partition.facets[run.first].corners[0]];
    }
  }
  std::vector<std::array<Measures, 2>> shares(runs.size());
  parallel_for_ranges(runs.size(), partition.facets.size() < 2000 ? runs.size() : 1,
                      [&](std::size_t first, std::size_t end) {
                        for (std::size_t i = first; i < end; ++i)
                          shares[i] = measure_run(partition, runs[i], origins);
                      });
  std::vector<Measures> result(part_count);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (runs[i].parts[side] == no_index) continue;
      Measures& whole = result[runs[i].parts[side]];
      whole.volume += (side == 0 ? 1 : -1) * shares[i][side].volume;
      whole.area += shares[i][side].area;
      whole.volume_error += shares[i][side].volume_error;
    }
  }
  measure_thin_parts_again(partition, origins, result);
  return result;
}

std::vector<Mesh> meshes_of(const Partition& partition, std::size_t part_count) {
  const std::vector<Run> runs = runs_of(partition);
  const Buckets<const Run*> runs_around(part_count, [&](auto add) {
    for (const Run& run : runs) {
      for (const Index part : run.parts) {
        if (part != no_index) add(part, &run);
      }
    }
  });
  std::vector<Mesh> meshes(part_count);
  // For each vertex, the last part that has numbered it, and that number.
  using Numbers = std::vector<std::pair<Index, Index>>;
  const auto gather = [&](std::size_t part, Numbers& numbers) {
    Mesh& mesh = meshes[part];
    std::size_t count = 0;
    for (const Run* run : runs_around[part]) count += run->end - run->first;
    if (count > 100'000 && count > partition.facets.size() / 2) {
      mesh = large_mesh_of(partition, static_cast<Index>(part), runs_around[part]);
      return;
    }
    numbers.resize(partition.vertices.size(), {no_index, no_index});
    mesh.triangles.reserve(count);
    mesh.finishes.reserve(count);
    mesh.vertices.reserve(count * 9 / 16);
    const auto own = [&](Index vertex) {
      if (numbers[vertex].first != part) {
        numbers[vertex] = {part, mesh.vertices.size()};
        mesh.vertices.push_back(partition.vertices[vertex]);
      }
      return numbers[vertex].second;
    };
    for (const Run* run : runs_around[part]) {
      for (Index facet = run->first; facet < run->end; ++facet) {
        const auto& [corners, front, back, finish] = partition.facets[facet];
        const Triangle at{own(corners[0]), own(corners[1]), own(corners[2])};
        if (front == part) {
          mesh.add({at[0], at[2], at[1]}, finish.turned());
        } else {
          mesh.add(at, finish);
        }
      }
    }
  };
  if (part_count == 1) {
    Numbers numbers;
    gather(0, numbers);
  } else {
    tbb::enumerable_thread_specific<Numbers> scratch;
    parallel_for(part_count, [&](std::size_t part) { gather(part, scratch.local()); });
  }
  return meshes;
}

}  // namespace deckmesh
