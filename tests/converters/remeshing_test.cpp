#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/random_decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

std::vector<Soup> remeshed(const Model& model, double edge_length) {
  std::vector<Soup> soups;
  for (const Part& part : checked_assembly(model, {.edge_length = edge_length}).parts)
    soups.push_back(soup_of(part.mesh));
  return soups;
}

double least_degrees_in(const Soup& soup) {
  double cosine = 0;
  for (const Corners& at : soup.triangles) {
    for (std::size_t i = 0; i < 3; ++i)
      cosine = std::max(
          cosine, dot(normalized(at[(i + 1) % 3] - at[i]), normalized(at[(i + 2) % 3] - at[i])));
  }
  return std::acos(cosine) * 180 / std::numbers::pi;
}

TEST_CASE("Remeshing keeps the edges of a block, and gives triangles of the size asked for") {
  const double length = GENERATE(0.1, 0.23);
  const Soup block =
      remeshed(model_of("surface/b/reflect/box/0,0,0/2,3,1\nregion/r/le b", "a.lgi"), length).at(0);
  CHECK(volume_of(block) == Approx(6).epsilon(1e-12));
  CHECK(area_of(block) == Approx(22).epsilon(1e-12));
  CHECK(least_degrees_in(block) > 25);
  const double equilateral = std::numbers::sqrt3 / 4 * length * length;
  CHECK(static_cast<double>(block.triangles.size()) == Approx(22 / equilateral).epsilon(0.3));
}

TEST_CASE("Remeshed neighbours share their triangles, whose vertices are on the true surfaces") {
  const std::vector<Soup> parts =
      remeshed(model_of("surface/b/reflect/box/-2,-2,0/2,2,2\nsurface/s/intrface/sphere/0,0,.3/1\n"
                        "region/ball/le b and le s\nregion/rock/le b and gt s",
                        "a.lgi"),
               0.3);
  REQUIRE(parts.size() == 2);
  CHECK(bad_triangles(parts) == 0);
  CHECK(area_of(unshared_triangles(parts)) == Approx(64).epsilon(1e-12));
  CHECK(volume_of(parts[0]) == Approx(std::numbers::pi * 1.3 * 1.3 * 1.7 / 3).epsilon(0.01));
  double furthest = 0;
  for (const Corners& corners : parts[0].triangles) {
    for (const Vec3& corner : corners) {
      if (corner.z != 0)
        furthest = std::max(furthest, std::abs(length(corner - Vec3{0, 0, 0.3}) - 1));
    }
  }
  CHECK(furthest < 1e-9);
  for (const Soup& part : parts) CHECK(least_degrees_in(part) > 20);
}

TEST_CASE("A thin layer gets finer triangles than were asked for") {
  const std::vector<Soup> parts = remeshed(
      model_of(
          "surface/b/reflect/box/0,0,0/1,1,1\nsurface/p/intrface/plane/0,0,.02/1,0,.02/0,1,.02\n"
          "region/thin/le b and le p\nregion/thick/le b and gt p",
          "a.lgi"),
      0.5);
  CHECK(volume_of(parts.at(0)) == Approx(0.02).epsilon(1e-12));
  CHECK(least_degrees_in(parts.at(0)) > 10);
}

TEST_CASE("A speck far under the tolerance keeps its facets when remeshed") {
  const Model model = model_of(
      "{ [Box: x=5 dx=2 dy=2 dz=2] rho=1 }\n"
      "{ [Sphere: r=2 r(-9.99999993922529e-09,0,2)<-1.999999995] rho=2 }");
  const Assembly assembly = checked_assembly(model, {.edge_length = 0.3});
  REQUIRE(assembly.parts.size() == 2);
  const double cap = std::numbers::pi * 2 * 5e-9 * 5e-9;
  CHECK(volume_of(soup_of(assembly.parts[1].mesh)) == Approx(cap / 2).margin(0.4 * cap));
}

TEST_CASE("Random decks keep their parts and their guarantees when remeshed") {
  for (unsigned seed = 0; seed < random_runs(12); ++seed) {
    const RandomDeck deck(seed, true);
    INFO("seed " << seed << ":\n" << deck.text());
    const Model model = model_of(deck.text(), deck.file_name());
    const Assembly before = checked_assembly(model);
    const Assembly after = checked_assembly(model, {.edge_length = 0.3 * deck.scale});
    REQUIRE(after.parts.size() == before.parts.size());
    for (std::size_t i = 0; i < before.parts.size(); ++i) {
      const Soup old_soup = soup_of(before.parts[i].mesh);
      const Soup new_soup = soup_of(after.parts[i].mesh);
      CHECK(bad_triangles({new_soup}) == 0);
      // Both lie within the tolerance of the true surface.
      CHECK(volume_of(new_soup) ==
            Approx(volume_of(old_soup)).margin(before.tolerance * area_of(old_soup)));
    }
  }
}

}  // namespace
}  // namespace deckmesh::test
