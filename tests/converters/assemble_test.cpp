#include "converters/assemble.h"

#include <catch2/catch.hpp>

#include "converters/describe.h"
#include "tests/support/decks.h"

namespace deckmesh::test {
namespace {

using Volumes = std::map<std::string, double>;

/// Every volume is a whole number, which the sums keep exactly.
Volumes volumes_with(const MeshOptions& options) {
  Volumes volumes = volumes_of(model_of(R"(
    #define BONE 2
    { "body"  [Box: dx=10 dy=4 dz=4]      rho=1 }
    { "rib1"  [Box: x=-3 dx=2 dy=2 dz=2]  rho=BONE }
    { "rib2"  [Box: x=-2 dx=2 dy=2 dz=2]  rho=BONE }
    { "sinus" [Box: x=3 dx=2 dy=2 dz=2]   rho=0 })"),
                               options);
  for (auto& entry : volumes) entry.second = std::round(entry.second * 1e6) / 1e6;
  return volumes;
}

TEST_CASE("Air is a hole unless it is kept") {
  CHECK(volumes_with({}) == Volumes{{"body", 140}, {"rib1", 4}, {"rib2", 8}});
  CHECK(volumes_with({.keep_air = true})["sinus"] == 8);
}

TEST_CASE("Parts fuse by material or into one") {
  CHECK(volumes_with({.grouping = Grouping::material}) == Volumes{{"rho_1", 140}, {"BONE", 12}});
  CHECK(volumes_with({.grouping = Grouping::all}) == Volumes{{"all", 152}});
}

TEST_CASE("Choosing parts does not change their shape") {
  CHECK(volumes_with({.only = {"body"}}) == Volumes{{"body", 140}});
  CHECK(volumes_with({.only = {"BONE"}, .exclude = {"*2"}}) == Volumes{{"rib1", 4}});
  CHECK(volumes_with({.grouping = Grouping::all, .exclude = {"rib?"}}) == Volumes{{"all", 140}});
  CHECK_THROWS_WITH(volumes_with({.only = {"bodi"}}), Catch::Contains("did you mean 'body'?"));
}

TEST_CASE("A crop is in the deck's unit and the result in the one asked for") {
  const Bounds crop{{-2, -9, 0}, {0, 9, 2}};
  CHECK(volumes_with({.crop = crop}) == Volumes{{"body", 14}, {"rib2", 2}});
  CHECK(volumes_with({.crop = crop, .unit = millimetre}) ==
        Volumes{{"body", 14000}, {"rib2", 2000}});
  CHECK(volumes_with({.crop = Bounds{{20, 0, 0}, {21, 1, 1}}}).empty());
}

TEST_CASE("The mass is in grams for any unit") {
  Diagnostics ignored;
  const Description found =
      describe(model_of("{[Box: dx=1 dy=2 dz=2] rho=1.5}"), {.unit = metre}, ignored);
  CHECK(found.parts.at(0).mass.value() == Approx(6));
  CHECK(found.parts.at(0).volume == Approx(4e-6));
  CHECK(found.tolerance == Approx(0.03 / 2000));
}

}  // namespace
}  // namespace deckmesh::test
