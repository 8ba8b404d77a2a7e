#include "kernel/analytic/narrower.h"

namespace deckmesh {
namespace {

using Kind = Expression::Kind;

Expression constant(bool holds) {
  return {holds ? Kind::all_of : Kind::any_of};
}

}  // namespace

std::optional<Narrower> Narrower::if_worth_it(const Expression& expression) {
  constexpr std::size_t most_without = 40;
  std::size_t mentions = 0;
  expression.for_each_shape([&](Index) { ++mentions; });
  if (mentions <= most_without) return std::nullopt;
  Narrower narrower(expression);
  if (narrower.shapes().size() <= most_without) return std::nullopt;
  return narrower;
}

Narrower::Narrower(const Expression& expression) {
  add(expression, no_index);
  std::ranges::sort(leaves_);
}

std::vector<Index> Narrower::shapes() const {
  std::vector<Index> result;
  for (const auto& [shape, node] : leaves_) {
    if (result.empty() || result.back() != shape) result.push_back(shape);
  }
  return result;
}

bool Narrower::add(const Expression& expression, Index parent) {
  const auto number = static_cast<Index>(nodes_.size());
  nodes_.push_back({expression.kind, expression.shape, parent});
  if (expression.is_leaf()) leaves_.emplace_back(expression.shape, number);
  // What holds decides a union or a complement, and what does not an intersection.
  const bool deciding = expression.kind != Kind::all_of;
  Index deciders = 0;
  for (const Expression& operand : expression.operands)
    deciders += add(operand, number) == deciding ? 1 : 0;
  nodes_[number].deciders = deciders;
  return nodes_[number].holds_outside =
             !expression.is_leaf() && (deciders > 0) == (expression.kind == Kind::any_of);
}

Expression Narrower::among(std::span<const Index> shapes) const {
  std::vector<Index> kept;
  for (const Index shape : shapes) {
    for (auto leaf = std::ranges::lower_bound(leaves_, std::pair{shape, Index{0}});
         leaf != leaves_.end() && leaf->first == shape; ++leaf) {
      for (Index node = leaf->second; node != no_index; node = nodes_[node].parent)
        kept.push_back(node);
    }
  }
  if (kept.empty()) return constant(nodes_[0].holds_outside);
  std::ranges::sort(kept);
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  std::span<const Index> rest = kept;
  return rebuilt(rest);
}

Expression Narrower::rebuilt(std::span<const Index>& kept) const {
  const Index number = kept.front();
  const Node& node = nodes_[number];
  const bool deciding = node.kind != Kind::all_of;
  Expression result{node.kind, node.shape};
  Index other_deciders = node.deciders;
  for (kept = kept.subspan(1); !kept.empty() && nodes_[kept.front()].parent == number;) {
    other_deciders -= nodes_[kept.front()].holds_outside == deciding ? 1 : 0;
    result.operands.push_back(rebuilt(kept));
  }
  if (other_deciders > 0) return constant(deciding);
  return result;
}

}  // namespace deckmesh
