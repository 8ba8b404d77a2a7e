#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "kernel/support/progress.h"

namespace deckmesh {

/// Calls `work(first, end)` on any thread, for ranges that together hold each i below `count`. A
/// range of no more than `fewest` is not split.
using RangeWork = std::function<void(std::size_t, std::size_t)>;
void parallel_for_ranges(std::size_t count, std::size_t fewest, const RangeWork& work);

/// Once one task has thrown, oneTBB's loops within the others return early, in silence. So this
/// must follow each such loop. The first exception is the one that is kept.
void throw_if_cut_short();

/// Calls `work(i)` for each i below `count`, on any thread. Each call writes only to its own slot,
/// which keeps results the same for any number of threads.
template <class Work>
void parallel_for(std::size_t count, const Work& work) {
  parallel_for_ranges(count, 1, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      stop_if_asked();
      work(i);
    }
  });
}

/// The same for steps so light that only hundreds of them are worth a thread.
template <class Work>
void parallel_for_many(std::size_t count, const Work& work) {
  parallel_for_ranges(count, 512, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      if (i % 64 == 0) stop_if_asked();
      work(i);
    }
  });
}

/// The places of the marks that are 1, in rising order. The others are 0.
std::vector<std::uint32_t> indices_of(std::span<const char> marks);

/// Those i below `count` for which `test(i)` holds, in rising order. Any thread may test.
template <class Test>
std::vector<std::uint32_t> indices_where(std::size_t count, const Test& test) {
  std::vector<char> holds(count);
  parallel_for_many(count,
                    [&](std::size_t i) { holds[i] = test(static_cast<std::uint32_t>(i)) ? 1 : 0; });
  return indices_of(holds);
}

/// The sum of `size_of` before each i, and last that of all. Any thread may ask for a size.
template <class SizeOf>
std::vector<std::size_t> running_totals(std::size_t count, const SizeOf& size_of) {
  std::vector<std::size_t> totals(count + 1);
  parallel_for_many(count, [&](std::size_t i) { totals[i + 1] = size_of(i); });
  std::partial_sum(totals.begin(), totals.end(), totals.begin());
  return totals;
}

/// Frees items that each own much, on all threads.
template <class Item>
void discard(std::vector<Item>& items) {
  parallel_for(items.size(),
               [&](std::size_t i) { [[maybe_unused]] const Item gone = std::move(items[i]); });
  items = std::vector<Item>();
}

/// `parallel_for` for work that may throw. What the lowest i threw is thrown, whatever the threads
/// did.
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
