#include <catch2/catch.hpp>
#include <deque>
#include <random>

#include "kernel/exact/predicates.h"

namespace deckmesh::test {
namespace {

using namespace exact;

class Planes {
 public:
  Plane equation(const Vec3& normal, double offset) {
    return {Plane::Kind::equation, false, &kept_.emplace_back(normal),
            &kept_.emplace_back(Vec3{offset})};
  }

 private:
  std::deque<Vec3> kept_;
};

TEST_CASE("A constructed point has the nearest doubles") {
  Planes planes;
  PointFactory factory;
  // IEEE division rounds correctly, so it is the judge.
  const double top = GENERATE(1.0, -7.0, 0.1, 1e-17, 123456789.123);
  const double bottom = GENERATE(3.0, -49.0, 0.7, 1e9 + 7);
  const Point point =
      factory.make(Meeting{{planes.equation({bottom, 0, 0}, top), planes.equation({1, -1, 0}, 0),
                            planes.equation({0, 0, 2}, 1)}});
  CHECK(point.at == Vec3{top / bottom, top / bottom, 0.5});
}

TEST_CASE("A point in general position has no nearer doubles") {
  std::mt19937 dice(1);
  PointFactory factory;
  for (int run = 0; run < 20'000; ++run) {
    // Small triangles far out, and lines that graze them, lose the most digits.
    const double far = std::pow(10.0, run % 9);
    const double flat = std::pow(10.0, -(run / 9 % 7));
    std::uniform_real_distribution<double> spread(-1, 1);
    std::array<Vec3, 9> at;
    for (Vec3& p : at) p = {far + spread(dice), spread(dice) - far, 1 + flat * spread(dice)};
    const auto plane = [&](std::size_t i) {
      return Plane{Plane::Kind::through_points, false, &at[i], &at[i + 1], &at[i + 2]};
    };
    const Point point = run % 2 == 0 ? factory.make(Piercing{at[3], at[4], plane(0)})
                                     : factory.make(Meeting{{plane(0), plane(3), plane(6)}});
    for (int axis = 0; axis < 3; ++axis) {
      for (const int way : {-1, 1}) {
        // The multi-precision comparison is the judge, against a point half a step away.
        Planes planes;
        const double next = std::nextafter(point.at[axis], way * Bounds::infinity);
        Vec3 from;
        Vec3 to{1, 1, 1};
        from[axis] = point.at[axis];
        to[axis] = next;
        const Plane middle = planes.equation(unit_vector((axis + 1) % 3), 0.5);
        REQUIRE(slow::compare(point, factory.make(Piercing{from, to, middle}), axis) != way);
      }
    }
  }
}

TEST_CASE("One point made in two ways is the same and its near twin is not") {
  Planes planes;
  PointFactory factory;
  const Point pierced = factory.make(Piercing{{0, 0, 0}, {1, 1, 1}, planes.equation({1, 1, 1}, 1)});
  const Point met =
      factory.make(Meeting{{planes.equation({3, 0, 0}, 1), planes.equation({0, 6, 0}, 2),
                            planes.equation({0, 1, -1}, 0)}});
  const Point twin{pierced.at};
  CHECK(same_point(pierced, met));
  CHECK_FALSE(same_point(pierced, twin));

  // The double nearest to a third is below it.
  CHECK(compare(pierced, twin, 0) == 1);
  const Plane plane = planes.equation({2, 2, 2}, 2);
  CHECK(SideTest(plane)(met) == 0);
  CHECK(SideTest(plane)(twin) == -1);
  CHECK(orientation({{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}, met) == 0);
  CHECK(orientation({{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}, twin) == -1);
  CHECK(orientation({{1, 0, 0}}, {{0, 0.5, 0}}, met, 2) == 0);
  CHECK(orientation({{1, 0, 0}}, {{0, 0.5, 0}}, twin, 2) == 1);
}

TEST_CASE("A point halfway between two doubles rounds the same from any recipe") {
  Planes planes;
  PointFactory factory;
  const double next = std::nextafter(1.0, 2.0);
  const double scale = GENERATE(1.0, 3.0, 0.7, -1e5);
  const Point point =
      factory.make(Piercing{{1, -scale, 0}, {next, scale, 0}, planes.equation({0, 1.1, 0}, 0)});
  CHECK(point.at.x == 1);
  CHECK(point.construction != nullptr);
}

}  // namespace
}  // namespace deckmesh::test
