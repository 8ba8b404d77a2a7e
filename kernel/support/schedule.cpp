#include "kernel/support/schedule.h"

#include <tbb/task_arena.h>

#include "kernel/support/parallel.h"

namespace deckmesh {

void parallel_for_uneven(std::span<const double> costs,
                         const std::function<void(std::size_t)>& work) {
  const auto threads = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  const double much =
      std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(32 * threads);
  std::vector<std::size_t> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  const auto light = std::stable_partition(order.begin(), order.end(),
                                           [&](std::size_t i) { return costs[i] > much; });
  std::sort(order.begin(), light,
            [&](std::size_t a, std::size_t b) { return costs[a] > costs[b]; });

  // Each heavy item is a turn of its own, and the light ones go in stretches.
  const auto heavy = static_cast<std::size_t>(light - order.begin());
  const std::size_t stretch = 1 + (order.size() - heavy) / (32 * threads);
  std::atomic<std::size_t> turns = 0;
  parallel_for(std::min(threads, order.size()), [&](std::size_t /*thread*/) {
    for (;;) {
      const std::size_t turn = turns++;
      const std::size_t first = turn < heavy ? turn : heavy + (turn - heavy) * stretch;
      if (first >= order.size()) return;
      for (std::size_t i = first; i < std::min(order.size(), first + (turn < heavy ? 1 : stretch));
           ++i) {
        throw_if_cut_short();
        work(order[i]);
      }
    }
  });
}

}  // namespace deckmesh
