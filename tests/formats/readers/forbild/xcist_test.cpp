#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/mesh_files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

constexpr double pi = std::numbers::pi;

/// Later assignments replace those of a water cylinder.
std::string phantom_with(const std::string& more) {
  return "%materialList = {'Fe'};\nmaterialList = {'water', 'BONE' 'w' 'cheese'};\n"
         "object.center(1,:) = [0 0 0];\nobject.half_axes(1,:) = [4 2 1]; % in "
         "mm\nobj.euler_angs(1,:) = [0 0 0];\n"
         "object.type(1) = 2;\nobject.material(1) = 1;\nobject.density(1) = 1;\nobject.clip{1} = "
         "[];\n" +
         more;
}

TEST_CASE("The shapes of a .ppm phantom have their sizes, turns and clips") {
  const auto [more, volume, high] = GENERATE(table<std::string, double, std::vector<double>>(
      {{"", 16 * pi, {4, 2, 1}},
       {"object.type(1) = 1;", 32 * pi / 3, {4, 2, 1}},
       {"object.type(1) = 8; object.center(1,:) = [1, 2, 3];", 64, {5, 4, 4}},
       {"object.euler_angs(1,:) = [90 0 0];", 16 * pi, {2, 4, 1}},
       {"object.euler_angs(1,:) = [90 90 0];", 16 * pi, {2, 1, 4}},
       {"object.euler_angs(1,:) = [0 90 90];", 16 * pi, {1, 4, 2}},
       {"object.clip{1} = [0 0 2 1; ...\n 1 0 0 0;];", 6 * pi, {0, 2, 0.5}}}));
  INFO(more);
  const Sandbox box;
  const Listing listing = listing_of(box, {box.write("a.ppm", phantom_with(more)), "--angle", "2"});
  CHECK(listing.unit == "mm");
  CHECK(listing.parts[0]["true_volume"].get<double>() == Approx(volume));
  for (std::size_t axis = 0; axis < 3; ++axis)
    CHECK(listing.bounds[3 + axis].get<double>() == Approx(high[axis]).margin(0.01));
  CHECK(owner_at(model_of(phantom_with("object.euler_angs(1,:) = [45 0 0];"), "a.ppm"),
                 {2.5, 2.5, 0}) == "water_1");
}

TEST_CASE("An XCIST density multiplies that of the material file, or else of the built-in one") {
  const Sandbox box;
  box.write("gecatsim/material/Bone",
            "# Two elements\n2\n% old comment\n2.0E+00\n8 1 # oxygen\n20 3\n");
  const auto part_with = [&](const std::string& folder, const std::string& more) {
    return listing_of(box, {box.write(folder + "/a.ppm", phantom_with(more))}).parts[0];
  };
  for (const std::string folder : {"gecatsim", "gecatsim/phantom", "study/one"}) {
    const auto part = part_with(folder, "object.material(1) = 2; object.density(1) = 0.75;");
    CHECK(part["material"] == "BONE_x0.75");
    CHECK(part["density"] == 1.5);
    CHECK(part["mass_fractions"]["Ca"] == 0.75);
  }
  CHECK(part_with("study", "object.material(1) = 3;")["density"] == 19.3);
  CHECK(part_with("study", "object.material(1) = 4;")["density"].is_null());
  box.write("study/water", "2\n1\n1 0.5\n");
  CHECK_THAT(box.deckmesh({"info", "study/a.ppm", box.write("study/b.ppm", phantom_with(""))}).err,
             Contains("water:1:1: error: a material file"));
}

TEST_CASE("A faulty .ppm phantom is refused at its line") {
  const auto [more, cause] = GENERATE(
      table<std::string, std::string>({{"object.type(1) = 3;", "type 3 is not read"},
                                       {"object.material(1) = 5;", "there is no material 5"},
                                       {"object.center(1,:) = [1 2];", "takes 3 numbers"},
                                       {"object.center(1,:) = [1 2 pi];", "a plain number"},
                                       {"object.centre(1,:) = [1 2 3];", "did you mean 'center'"},
                                       {"object.type(2) = 1;", "this object has no"},
                                       {"object.type(3) = 1;", "there is no object 2"},
                                       {"object.clip{1} = [0 0 0 1];", "a normal"},
                                       {"object.density(1) = 2 * 3;", "';' or the end"},
                                       {"for i = 1:3", "other MATLAB is not run"},
                                       {"object.clip{1} = [1", "a plain number"}}));
  CHECK_THAT(read_deck(phantom_with(more), "a.ppm").errors,
             Contains("a.ppm:10:") && Contains(cause));
}

TEST_CASE("A .pp phantom is in millimetres, with XCIST's defaults") {
  const Sandbox box;
  const std::string deck =
      "# it's a comment\n{ [Cylinder_z: r=100 l=50] }\n{ \"2\" [Box: x=30 dx=10] rho=0.5 "
      "material='bone' } # rib\n";
  for (const std::string name : {"a.pp", "a.txt"}) {
    const Listing listing = listing_of(box, {box.write(name, deck)});
    CHECK(listing.unit == "mm");
    CHECK(listing.parts[0]["density"] == 1);
    CHECK(listing.parts[1]["density"] == 0.96);
    CHECK(listing.parts[1]["true_volume"].get<double>() == Approx(10));
  }
  CHECK(listing_of(box, {box.write("b.pp", "{[Sphere: r=2] rho=2}")}).unit == "mm");
  CHECK(listing_of(box, {box.write("b.pha", "{[Sphere: r=2] rho=2} // material='x'")}).unit ==
        "cm");
}

TEST_CASE("The published XCIST phantoms have the densities of their material files") {
  if (!has_shared_folder()) return;
  Diagnostics remarks;
  const Model model = load_deck(
      shared_folder() / "forbild/xcist/CTDI_16cm_WaterAirPEBoneChambers.ppm", {}, remarks);
  CHECK(remarks.empty());
  std::vector<double> densities;
  densities.reserve(model.materials.size());
  for (const Material& material : model.materials) densities.push_back(material.density.value());
  CHECK_THAT(densities, Catch::UnorderedEquals<double>({1.18, 1, 0.001205, 0.93, 1.92}));
}

}  // namespace
}  // namespace deckmesh::test
