#pragma once

#include <map>

#include "kernel/geometry/box_tree.h"

namespace deckmesh::remeshing {

/// How long edges are to be at each point of space. Around a place that needs short ones, they
/// grow with the distance from it, on whatever surface.
class SizeField {
 public:
  struct Need {
    Vec3 point;
    double size = 0;
  };

  explicit SizeField(double largest) : largest_(largest) {}

  void add(std::span<const Need> needs);
  /// Any thread may ask.
  double at(const Vec3& point) const;

 private:
  /// The needs of about one size.
  struct Grade {
    std::vector<Vec3> points;
    BoxTree tree;
  };

  double largest_;
  /// By size.
  std::map<double, Grade> grades_;
};

}  // namespace deckmesh::remeshing
