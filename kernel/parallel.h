#pragma once

#include <tbb/parallel_for.h>

namespace deckmesh {

/// Calls `work(i)` for each i below `count`, on any thread. Each call writes only to its own slot,
/// which keeps results the same for any number of threads.
template <class Work>
void parallel_for(std::size_t count, const Work& work) {
  if (count == 1) {
    work(std::size_t{0});
  } else {
    tbb::parallel_for(std::size_t{0}, count, work);
  }
}

}  // namespace deckmesh
