#include "converters/steps/shape_list.h"

#include "kernel/analytic/entities.h"

namespace deckmesh::build {
namespace {

using Kind = Expression::Kind;

Shape shape_in(const Frame& frame, const Shape& shape) {
  const auto* side = std::get_if<HalfSpace>(&shape);
  if (side == nullptr) return placed(shape, frame);
  const Vec3 normal = frame.turn(side->normal);
  return HalfSpace{normal, side->offset + dot(normal, frame.origin)};
}

}  // namespace

// A chain may be a million long, so neither this nor `add` goes along it by recursion.
Solid::Node::~Node() {
  while (!operands.empty()) {
    const std::shared_ptr<const Node> last = std::move(operands.back().node_);
    operands.pop_back();
    if (last.use_count() != 1) continue;
    std::ranges::move(last->operands, std::back_inserter(operands));
    last->operands.clear();
  }
}

bool Solid::Node::takes_in(const Node& operand, std::size_t place) const {
  if (operand.operands.empty() || (kind == Kind::complement && place == 1)) return false;
  return (kind == Kind::any_of) == (operand.kind == Kind::any_of);
}

Expression ShapeList::add(const Solid::Node& node, const Frame& frame) {
  if (node.operands.empty()) {
    const auto [entry, is_new] =
        known_.try_emplace({&node, {frame.origin, frame.x, frame.y, frame.z}});
    if (is_new) entry->second = model_.add(shape_in(frame, node.shape));
    return inside_or_on(entry->second);
  }
  struct Step {
    const Solid::Node* parent;
    Frame frame;
    std::size_t place;
  };
  Expression result{node.kind == Kind::any_of ? Kind::any_of : Kind::all_of};
  for (std::vector<Step> steps{{&node, frame, 1}, {&node, frame, 0}}; !steps.empty();) {
    const auto [parent, outer, place] = steps.back();
    steps.pop_back();
    const Solid& operand = parent->operands[place];
    const Frame inner = outer.place(operand.frame_);
    if (parent->takes_in(*operand.node_, place)) {
      for (const std::size_t next : {1U, 0U}) steps.push_back({operand.node_.get(), inner, next});
    } else if (parent->kind == Kind::complement && place == 1) {
      result.operands.push_back(complement(add(*operand.node_, inner)));
    } else {
      result.operands.push_back(add(*operand.node_, inner));
    }
  }
  return result;
}

}  // namespace deckmesh::build
