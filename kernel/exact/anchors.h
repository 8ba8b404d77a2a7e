#pragma once

#include <forward_list>
#include <span>
#include <vector>

#include "kernel/vec3.h"

namespace deckmesh::exact {

/// Owns the doubles that planes are defined by. Moving it leaves the planes valid.
class Anchors {
 public:
  const Vec3* add(const Vec3& value) {
    constexpr std::size_t smallest_block = 16;
    if (blocks_.empty() || blocks_.front().size() == blocks_.front().capacity()) {
      const std::size_t size = blocks_.empty() ? smallest_block : 2 * blocks_.front().size();
      blocks_.emplace_front().reserve(std::max(size, smallest_block));
    }
    return &blocks_.front().emplace_back(value);
  }
  std::span<const Vec3> add_all(std::vector<Vec3> values) {
    return blocks_.emplace_front(std::move(values));
  }

 private:
  std::forward_list<std::vector<Vec3>> blocks_;
};

}  // namespace deckmesh::exact
