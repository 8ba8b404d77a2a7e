#include "kernel/support/parallel.h"

#include <sched.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <chrono>
#include <stdexcept>
#include <string_view>

namespace deckmesh {
namespace {

/// Moves this thread to another core, and leaves it free to come back.
void leave_core(int core) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0)
    sched_setaffinity(0, sizeof allowed, &allowed);
}

/// In a virtual machine, Linux often queues a new thread behind its maker although a core is idle.
/// It waits there for 4 to 30 ms, which is much of a small job.
void start_a_worker() {
  static std::atomic<bool> has_started = false;
  enum class Worker { asked, running };
  static std::atomic<Worker> worker = Worker::asked;
  if (has_started || tbb::this_task_arena::max_concurrency() < 2 || has_started.exchange(true))
    return;
  tbb::this_task_arena::enqueue([core = sched_getcpu()] {
    worker = Worker::running;
    if (core >= 0 && sched_getcpu() == core) leave_core(core);
  });
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
  while (worker == Worker::asked && std::chrono::steady_clock::now() < deadline) sched_yield();
}

}  // namespace

void throw_if_cut_short() {
  stop_if_asked();
  if (tbb::is_current_task_group_canceling())
    throw std::runtime_error("work was cut short by a failure on another thread");
}

void parallel_for_ranges(std::size_t count, std::size_t fewest, const RangeWork& work) {
  if (count <= fewest) return work(0, count);
  start_a_worker();
  using Range = tbb::blocked_range<std::size_t>;
  Job* const job = current_job();
  tbb::parallel_for(Range(0, count, fewest), [&](const Range& range) {
    const WorkingFor scope(job);
    work(range.begin(), range.end());
  });
  throw_if_cut_short();
}

std::vector<std::uint32_t> indices_of(std::span<const char> marks) {
  std::vector<std::uint32_t> result;
  const std::string_view text(marks.data(), marks.size());
  for (std::size_t at = text.find('\1'); at != std::string_view::npos; at = text.find('\1', at)) {
    for (; at < text.size() && text[at] != 0; ++at)
      result.push_back(static_cast<std::uint32_t>(at));
  }
  return result;
}

}  // namespace deckmesh
