#include <fmt/format.h>

#include "formats/readers/lagrit/geometry.h"
#include "formats/readers/lagrit/lexer.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

constexpr int deepest_nesting = 200;

int depth_of(const Expression& expression) {
  int depth = 0;
  for (const Expression& operand : expression.operands) depth = std::max(depth, depth_of(operand));
  return depth + 1;
}

void renumber(Expression& expression, Index offset) {
  if (expression.is_leaf()) expression.shape += offset;
  for (Expression& operand : expression.operands) renumber(operand, offset);
}

class ExpressionReader {
 public:
  ExpressionReader(const Command& command, const Geometry& geometry)
      : command_(command), geometry_(geometry) {}

  NamedExpression read() {
    Expression whole = sum();
    if (at_ < command_.size()) command_.reject(at_, "this ')' closes nothing");
    if (depth_of(whole) > 3 * deepest_nesting) refuse_as_too_large();
    return {std::move(whole), std::move(surfaces_)};
  }

 private:
  [[noreturn]] void refuse_as_too_large() const {
    command_.fail(at_,
                  fmt::format("this expression goes beyond the limit of {} deep, or {} surfaces",
                              deepest_nesting, most_surfaces));
  }

  bool accept(std::string_view word) {
    if (!same_word(command_.text(at_), word) || command_.keyword(at_) != word) return false;
    ++at_;
    return true;
  }

  Expression sum() {
    std::vector<Expression> terms{product()};
    while (accept("or")) terms.push_back(product());
    return terms.size() == 1 ? std::move(terms[0]) : any_of(std::move(terms));
  }

  Expression product() {
    std::vector<Expression> factors{factor()};
    while (at_ < command_.size() && command_.text(at_) != ")" &&
           !same_word(command_.text(at_), "or")) {
      const std::size_t start = at_;
      const bool has_operator = accept("and");
      factors.push_back(factor());
      if (!has_operator)
        command_.fail(
            start,
            "an 'and' or an 'or' is missing before this; LaGriT would ignore what comes before");
    }
    return factors.size() == 1 ? std::move(factors[0]) : all_of(std::move(factors));
  }

  Expression factor() {
    if (++depth_ > deepest_nesting || surfaces_.size() > most_surfaces) refuse_as_too_large();
    Expression result = unnested_factor();
    --depth_;
    return result;
  }

  Expression unnested_factor() {
    const std::size_t start = at_;
    if (accept("not")) {
      if (accept("not"))
        command_.fail(start, "LaGriT reads 'not not' as 'not'; write not ( not ... )");
      return complement(factor());
    }
    if (accept("(")) {
      Expression inner = sum();
      if (!accept(")")) command_.reject(start, "this '(' is not closed");
      return inner;
    }
    if (accept("lt")) return inside(surface());
    if (accept("le")) return inside_or_on(surface());
    if (accept("gt")) return complement(inside_or_on(surface()));
    if (accept("ge")) return complement(inside(surface()));
    return region();
  }

  /// By its exact name, or else as meant, by the only one that differs in letter case.
  template <class Value>
  const Definition<Value>* find(const Definitions<Value>& known) const {
    const std::string& name = command_.text(at_);
    if (const auto* exact = known.find(name); exact != nullptr || command_.as_lagrit) return exact;
    std::vector<std::string_view> alike = known.names();
    std::erase_if(alike, [&](std::string_view other) { return !same_word(other, name); });
    if (alike.size() != 1) return nullptr;
    command_.note_quirk(
        at_, fmt::format("LaGriT tells '{}' from '{}', and so rejects this line", name, alike[0]));
    return known.find(std::string(alike[0]));
  }

  Index surface() {
    const std::string& name = command_.text(at_);
    const auto* known = find(geometry_.surfaces);
    if (known == nullptr && geometry_.regions.find(name) != nullptr) {
      command_.fail(
          at_, fmt::format(
                   "'{0}' is a region, which takes no lt, le, gt or ge; write '{0}' or 'not {0}'",
                   name));
    }
    if (known == nullptr) {
      command_.reject(at_, name.empty()
                               ? "the name of a surface is missing here"
                               : fmt::format("no surface '{}' is defined before this{}", name,
                                             did_you_mean(name, geometry_.surfaces.names())));
    }
    ++at_;
    surfaces_.push_back(known->name);
    return static_cast<Index>(surfaces_.size() - 1);
  }

  /// It is copied as it stands now.
  Expression region() {
    const std::string& name = command_.text(at_);
    const auto* known = find(geometry_.regions);
    if (known == nullptr && geometry_.surfaces.find(name) != nullptr) {
      command_.fail(at_,
                    fmt::format("'{}' is a surface, which needs lt, le, gt or ge before it", name));
    }
    if (known == nullptr) {
      command_.reject(
          at_, fmt::format("expected lt, le, gt, ge, not, '(' or an earlier region, not {}{}",
                           name.empty() ? "nothing" : "'" + name + "'",
                           did_you_mean(name, geometry_.regions.names())));
    }
    if (known->fault) throw CommandError(*known->fault, false);
    ++at_;
    command_.quirks.insert(command_.quirks.end(), known->command.quirks.begin(),
                           known->command.quirks.end());
    drop_repeats(command_.quirks);
    Expression copy = known->value.expression;
    renumber(copy, static_cast<Index>(surfaces_.size()));
    surfaces_.insert(surfaces_.end(), known->value.surfaces.begin(), known->value.surfaces.end());
    return copy;
  }

  const Command& command_;
  const Geometry& geometry_;
  std::vector<std::string> surfaces_;
  std::size_t at_ = 2;
  int depth_ = 0;
};

}  // namespace

NamedExpression read_expression(const Command& command, const Geometry& geometry) {
  return ExpressionReader(command, geometry).read();
}

}  // namespace deckmesh::lagrit
