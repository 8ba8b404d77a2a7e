#pragma once

#include <fmt/format.h>

#include <functional>
#include <string_view>

namespace deckmesh {

using PrintRange =
    std::function<void(std::size_t first, std::size_t end, fmt::memory_buffer& text)>;
using TakeText = std::function<void(std::string_view)>;

/// As `print_in_order`, for `batch` items at a time.
void print_ranges_in_order(std::size_t count, const PrintRange& print, const TakeText& take,
                           std::size_t batch = 8192);

/// Any thread may call `print(i, text)`, for each i below `count`. `take` gets the text in order, a
/// piece at a time, so little of it is ever in memory.
template <class Print>
void print_in_order(std::size_t count, const Print& print, const TakeText& take) {
  print_ranges_in_order(
      count,
      [&](std::size_t first, std::size_t end, fmt::memory_buffer& text) {
        for (std::size_t i = first; i < end; ++i) print(i, text);
      },
      take);
}

}  // namespace deckmesh
