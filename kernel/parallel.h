#pragma once

#include <tbb/parallel_for.h>

#include <atomic>
#include <exception>
#include <mutex>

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

/// The same for work that may throw. What the lowest i threw is thrown, whatever the threads did.
template <class Work>
void parallel_for_in_order(std::size_t count, const Work& work) {
  std::mutex mutex;
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
  parallel_for(count, [&](std::size_t i) {
    try {
      if (i < first_failed) work(i);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (i > first_failed) return;
      first_failed = i;
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace deckmesh
