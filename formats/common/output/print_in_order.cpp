#include "formats/common/output/print_in_order.h"

#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <array>

#include "kernel/support/parallel.h"

namespace deckmesh {

void print_ranges_in_order(std::size_t count, const PrintRange& print, const TakeText& take,
                           std::size_t batch) {
  const Stage stage("writing", count);
  std::array<fmt::memory_buffer, 8> buffers;
  const auto buffer_of = [&](std::size_t first) -> auto& {
    return buffers[first / batch % buffers.size()];
  };
  Job* const job = current_job();
  const auto fill = [&](std::size_t first) {
    const WorkingFor scope(job);
    fmt::memory_buffer& text = buffer_of(first);
    text.clear();
    print(first, std::min(first + batch, count), text);
    return first;
  };
  const auto hand_over = [&](std::size_t first) {
    const WorkingFor scope(job);
    take({buffer_of(first).data(), buffer_of(first).size()});
    stage.advance(batch);
  };
  if (count <= batch) return hand_over(fill(0));

  std::size_t started = 0;
  const auto start = [&](tbb::flow_control& control) {
    if (started * batch >= count) control.stop();
    return started++ * batch;
  };
  using tbb::filter_mode;
  tbb::parallel_pipeline(
      buffers.size(),
      tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, start) &
          tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, fill) &
          tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, hand_over));
  throw_if_cut_short();
}

}  // namespace deckmesh
