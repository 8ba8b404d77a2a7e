#pragma once

#include "kernel/arrangement/solid.h"
#include "kernel/detail/true_face.h"
#include "kernel/faceting/settled_shape.h"

namespace deckmesh {

/// For each face of a solid, the true face that it stands for, or null if it is true itself.
class TrueFaces {
 public:
  /// All are true.
  TrueFaces() = default;
  /// The solid was made from `settled`, whose shape has these `faces`.
  TrueFaces(const Solid& solid, const SettledShape& settled, std::span<const TrueFace> faces);

  /// That of the faces, or zero if all are true.
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const TrueFace* operator[](Index face) const { return each_.empty() ? of_all_ : each_[face]; }

 private:
  std::size_t size_ = 0;
  /// Of a whole ball, which needs no list.
  const TrueFace* of_all_ = nullptr;
  std::vector<const TrueFace*> each_;
};

}  // namespace deckmesh
