#pragma once

#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// How often a mesh winds around a point, to a few hundredths. It need not be closed: the number is
/// near 1 within a body that has a small hole, and near 0 outside. Far triangles are lumped
/// together, as in Barill and others, "Fast winding numbers for soups and clouds" (2018).
class WindingField {
 public:
  /// The mesh must outlive it.
  explicit WindingField(const Mesh& mesh);

  /// A triangle that the point lies on adds nothing, which gives the mean of its two sides.
  double at(const Vec3& point, Index lies_on = no_index) const;

 private:
  struct Lump {
    Vec3 centre{};
    /// The sum of the triangles' normals, each as long as its area.
    Vec3 normal{};
    double radius = 0;
    /// Into `order_`.
    Index first = 0;
    Index end = 0;
    /// The lump after all of those within this one.
    Index next = 0;
  };

  void add_lump(Index first, Index end, const std::vector<Vec3>& middles);

  const Mesh& mesh_;
  std::vector<Index> order_;
  /// Each is followed by its two halves.
  std::vector<Lump> lumps_;
};

}  // namespace deckmesh
