#include "kernel/analytic/narrower.h"

#include <catch2/catch.hpp>
#include <random>

namespace deckmesh::test {
namespace {

constexpr Index shape_count = 6;

Expression random_expression(std::mt19937& random, int depth) {
  const auto kind = static_cast<Expression::Kind>(random() % (depth == 0 ? 2 : 5));
  if (Expression{kind}.is_leaf()) return {kind, static_cast<Index>(random() % shape_count)};
  Expression result{kind};
  for (auto count = kind == Expression::Kind::complement ? 1 : random() % 4; count > 0; --count)
    result.operands.push_back(random_expression(random, depth - 1));
  return result;
}

TEST_CASE("A narrowed expression is the same set wherever the other shapes are outside") {
  std::mt19937 random(1);
  for (int run = 0; run < 20'000; ++run) {
    const Expression whole = random_expression(random, 4);
    std::array<Side, shape_count> sides{};
    std::vector<Index> near;
    for (Index shape = 0; shape < shape_count; ++shape) {
      const bool is_near = random() % 2 == 0;
      if (is_near) near.push_back(shape);
      sides[shape] = is_near ? static_cast<Side>(random() % 3) : Side::outside;
    }
    const auto side_of = [&](Index shape) { return sides[shape]; };
    REQUIRE(Narrower(whole).among(near).holds(side_of) == whole.holds(side_of));
  }
}

}  // namespace
}  // namespace deckmesh::test
