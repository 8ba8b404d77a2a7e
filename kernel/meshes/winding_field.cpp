#include "kernel/meshes/winding_field.h"

#include <numbers>
#include <numeric>

#include "kernel/geometry/triangles.h"
#include "kernel/meshes/subsets.h"

namespace deckmesh {

WindingField::WindingField(const Mesh& mesh) : mesh_(mesh), order_(mesh.triangles.size()) {
  std::iota(order_.begin(), order_.end(), Index{0});
  std::vector<Vec3> middles(order_.size());
  for (const Index triangle : order_) middles[triangle] = middle_of(mesh, triangle);
  if (!order_.empty()) add_lump(0, static_cast<Index>(order_.size()), middles);
}

void WindingField::add_lump(Index first, Index end, const std::vector<Vec3>& middles) {
  constexpr Index most_in_leaf = 16;
  const std::size_t number = lumps_.size();
  lumps_.emplace_back();
  const std::span<Index> own(order_.data() + first, order_.data() + end);
  Bounds box;
  for (const Index triangle : own) box.include(middles[triangle]);
  Lump lump{box.centre(), {}, 0, first, end};
  if (own.size() <= most_in_leaf) {
    for (const Index triangle : own) {
      lump.normal = lump.normal + 0.5 * normal_of(mesh_, triangle);
      for (const Vec3& corner : mesh_.corners(mesh_.triangles[triangle]))
        lump.radius = std::max(lump.radius, length(corner - lump.centre));
    }
  } else {
    const int axis = dominant_axis(box.high - box.low);
    const Index half = (end - first) / 2;
    std::ranges::nth_element(own, own.begin() + half, {},
                             [&](Index triangle) { return middles[triangle][axis]; });
    add_lump(first, first + half, middles);
    add_lump(first + half, end, middles);
    for (const Lump& inner : {lumps_[number + 1], lumps_[lumps_[number + 1].next]}) {
      lump.normal = lump.normal + inner.normal;
      lump.radius = std::max(lump.radius, inner.radius + length(inner.centre - lump.centre));
    }
  }
  lump.next = static_cast<Index>(lumps_.size());
  lumps_[number] = lump;
}

double WindingField::at(const Vec3& point, Index lies_on) const {
  double angle = 0;
  for (Index number = 0; number < lumps_.size();) {
    const Lump& lump = lumps_[number];
    const Vec3 arm = lump.centre - point;
    const double distance = length(arm);
    if (distance > 3 * lump.radius) {
      angle += dot(lump.normal, arm) / (distance * distance * distance);
      number = lump.next;
      continue;
    }
    const bool is_leaf = lump.next == ++number;
    for (Index i = lump.first; is_leaf && i < lump.end; ++i) {
      const double own = solid_angle(mesh_.corners(mesh_.triangles[order_[i]]), point);
      if (order_[i] != lies_on && !std::isnan(own)) angle += own;
    }
  }
  return angle / (4 * std::numbers::pi);
}

}  // namespace deckmesh
