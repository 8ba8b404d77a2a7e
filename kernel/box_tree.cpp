#include "kernel/box_tree.h"

namespace deckmesh {
namespace {

/// A finite float that is no less than `value`, unless `value` is beyond every float.
float round_up(double value) {
  constexpr double largest = std::numeric_limits<float>::max() / 8;
  const double raised = std::clamp(value, -largest, largest);
  return static_cast<float>(raised + std::abs(raised) * 0x1p-23 +
                            std::numeric_limits<float>::min());
}

std::vector<Bounds> boxes_of(const Mesh& mesh) {
  std::vector<Bounds> boxes;
  boxes.reserve(mesh.triangles.size());
  for (const Triangle& triangle : mesh.triangles)
    boxes.push_back(Bounds::of(mesh.corners(triangle)));
  return boxes;
}

}  // namespace

BoxTree::BoxTree(std::span<const Bounds> boxes) {
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (Index item = 0; item < boxes.size(); ++item) {
    if (!boxes[item].empty()) leaves.push_back({extent_of(boxes[item]), no_index, item});
  }
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) build(leaves);
}

BoxTree::BoxTree(const Mesh& mesh) : BoxTree(boxes_of(mesh)) {}

BoxTree::Extent BoxTree::extent_of(const Bounds& bounds) {
  Extent result{};
  for (int axis = 0; axis < 3; ++axis) {
    result.low[axis] = -round_up(-bounds.low[axis]);
    result.high[axis] = round_up(bounds.high[axis]);
  }
  return result;
}

void BoxTree::build(std::span<Node> leaves) {
  if (leaves.size() == 1) {
    nodes_.push_back(leaves.front());
    return;
  }
  const auto middle_of = [](const Node& leaf, int axis) {
    return leaf.extent.low[axis] + leaf.extent.high[axis];
  };
  Extent whole = leaves.front().extent;
  Bounds middles;
  for (const Node& leaf : leaves) {
    for (int axis = 0; axis < 3; ++axis) {
      whole.low[axis] = std::min(whole.low[axis], leaf.extent.low[axis]);
      whole.high[axis] = std::max(whole.high[axis], leaf.extent.high[axis]);
    }
    middles.include(Vec3{middle_of(leaf, 0), middle_of(leaf, 1), middle_of(leaf, 2)});
  }
  const int axis = dominant_axis(middles.high - middles.low);
  const std::size_t half = leaves.size() / 2;
  std::nth_element(
      leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(half), leaves.end(),
      [&](const Node& a, const Node& b) { return middle_of(a, axis) < middle_of(b, axis); });

  const std::size_t self = nodes_.size();
  nodes_.push_back({whole, no_index, no_index});
  build(leaves.first(half));
  nodes_[self].second_child = static_cast<Index>(nodes_.size());
  build(leaves.subspan(half));
}

}  // namespace deckmesh
