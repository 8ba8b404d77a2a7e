#include "kernel/support/parallel.h"

#include <tbb/parallel_for.h>

#include <stdexcept>

namespace deckmesh {

void throw_if_cut_short() {
  stop_if_asked();
  if (tbb::is_current_task_group_canceling())
    throw std::runtime_error("work was cut short by a failure on another thread");
}

void parallel_for_ranges(std::size_t count, std::size_t fewest, const RangeWork& work) {
  if (count <= fewest) return work(0, count);
  using Range = tbb::blocked_range<std::size_t>;
  Job* const job = current_job();
  tbb::parallel_for(Range(0, count, fewest), [&](const Range& range) {
    const WorkingFor scope(job);
    work(range.begin(), range.end());
  });
  throw_if_cut_short();
}

}  // namespace deckmesh
