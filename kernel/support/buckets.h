#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace deckmesh {

/// Values grouped by a small whole number, in one array and in the order they were given.
template <class Value>
class Buckets {
 public:
  /// `list(add)` must call `add(key, value)` for each value. It is run twice: to count and to fill.
  template <class List>
  Buckets(std::size_t key_count, List list) : starts_(key_count + 2) {
    list([&](std::size_t key, const Value&) { ++starts_[key + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    values_.resize(starts_.back());
    list([&](std::size_t key, const Value& value) { values_[starts_[key + 1]++] = value; });
  }

  std::span<const Value> operator[](std::size_t key) const {
    return {values_.data() + starts_[key], values_.data() + starts_[key + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Value> values_;
};

}  // namespace deckmesh
