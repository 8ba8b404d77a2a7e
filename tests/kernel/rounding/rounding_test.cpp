#include <catch2/catch.hpp>

#include "tests/support/decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

TEST_CASE("A layer that single precision squeezes out is named and its neighbours close up") {
  const Model model = model_of(
      "[Box: z=1 dx=2 dy=2 dz=2] {\"film\" [Box: z=2 dx=2 dy=2 dz=2 z>1]} [Box: z=2 dx=2 dy=2 dz=2 "
      "z>1+1e-9]");
  CHECK(checked_assembly(model).parts.size() == 3);

  Diagnostics diagnostics;
  const Assembly single = assemble(model, {}, diagnostics, Precision::float32);
  REQUIRE(single.parts.size() == 2);
  CHECK_THAT(diagnostics.at(0).message, Catch::StartsWith("'film' is left out"));
  const Soup outside =
      unshared_triangles({soup_of(single.parts[0].mesh), soup_of(single.parts[1].mesh)});
  CHECK(area_of(outside) == Approx(2 * 4 + 4 * 6));
}

TEST_CASE("A plane that just misses a corner leaves no flat triangle") {
  const std::string miss = GENERATE("1e-15", "1e-11", "1e-8", "1e-7");
  const Model model =
      model_of("[Box: dx=2 dy=2 dz=2] [Box: dx=2 dy=2 dz=2 r(1,2,2)>1/3+" + miss + "]");
  const Assembly assembly = checked_assembly(model, {}, Precision::float32);
  REQUIRE(assembly.parts.size() == 2);
  CHECK(volume(assembly.parts[0].mesh) + volume(assembly.parts[1].mesh) == Approx(8).epsilon(1e-6));
}

TEST_CASE("Single precision is refused where it cannot keep the tolerance") {
  const Model model = model_of("{\"plate\" [Box: x=1024199.615 dx=0.01 dy=1 dz=1]}");
  CHECK_THROWS_WITH(checked_assembly(model, {}, Precision::float32),
                    Catch::Contains("single precision") && Catch::Contains("'plate'"));
}

TEST_CASE("A mesh with a missing or turned triangle is not closed") {
  Mesh mesh{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
            {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}};
  CHECK(is_closed(mesh));
  mesh.triangles.back() = {0, 2, 3};
  CHECK_FALSE(is_closed(mesh));
  mesh.triangles.pop_back();
  CHECK_FALSE(is_closed(mesh));
}

}  // namespace
}  // namespace deckmesh::test
