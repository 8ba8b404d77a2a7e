#include "kernel/support/parallel.h"

#include <tbb/parallel_for.h>

#include <stdexcept>
#include <string_view>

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
