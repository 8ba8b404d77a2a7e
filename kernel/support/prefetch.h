#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace deckmesh {

/// Starts to bring a short list into the cache. That is far quicker than to miss its items one by
/// one.
template <class Item>
void prefetch(const std::vector<Item>& items) {
  constexpr std::size_t line = 64;
  constexpr std::size_t most_bytes = 1U << 15U;
  const std::span bytes = std::as_bytes(std::span(items));
  if (bytes.size() > most_bytes) return;
  for (std::size_t at = 0; at < bytes.size(); at += line) __builtin_prefetch(&bytes[at], 0, 2);
}

}  // namespace deckmesh
