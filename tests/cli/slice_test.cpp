#include <catch2/catch.hpp>

#include "tests/support/files.h"
#include "tests/support/picture.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

Rgb grey(unsigned char level) {
  return {level, level, level};
}

TEST_CASE("A slice shows densities through the window, the right way up") {
  const Sandbox box;
  box.write("a.pha",
            "{[Box: dx=8 dy=8 dz=8] rho=1.05}\n{[Box: x=2 y=2 z=2 dx=3 dy=3 dz=3] rho=1.0525}\n"
            "{[Box: x=-2 y=-2 z=-2 dx=3 dy=3 dz=3] rho=0}\n");
  const std::string axis = GENERATE("x", "y", "z");
  const std::string options = " --window 1.048,1.058 --bounds=-5,-5,-5,5,5,5 --size 100 --bare";
  REQUIRE(box.shell("deckmesh slice a.pha -o a.png --" + axis + " 2" + options).status == 0);
  const Picture picture(box / "a.png");
  CHECK(std::pair{picture.width, picture.height} == std::pair{100, 100});
  CHECK(picture.at(0.7, 0.3) == grey(115));
  CHECK(picture.at(0.3, 0.3) == grey(51));
  CHECK(picture.at(0.7, 0.7) == grey(51));
  CHECK(picture.at(0.05, 0.5) == grey(0));
  CHECK(std::ranges::count(picture.pixels, grey(115)) == 30 * 30);

  REQUIRE(box.shell("deckmesh slice a.pha -o a.png --" + axis + " -2" + options).status == 0);
  CHECK(Picture(box / "a.png").at(0.3, 0.7) == grey(0));
}

TEST_CASE("A slice of regions marks overlaps and voids, and nothing else") {
  const Sandbox box;
  const std::string deck = project_folder() / "corpus/lagrit/faulty.lgi";
  REQUIRE(box.deckmesh({"slice", deck, "--z", "1", "--bounds=-1,0,0,5,2,2", "--size", "600",
                        "--bare", "-o", "a.png"})
              .status == 0);
  const Picture picture(box / "a.png");
  const auto is_void = [](const Rgb& pixel) {
    return pixel == Rgb{24, 24, 32} || pixel == Rgb{255, 214, 10};
  };
  // A pixel is 0.01 wide. The outlines take a little off each area.
  CHECK(std::ranges::count_if(picture.pixels, is_red) == Approx(3.1416 * 50 * 50).epsilon(0.06));
  CHECK(std::ranges::count_if(picture.pixels, is_void) == Approx(50 * 100).epsilon(0.07));
  CHECK(is_red(picture.at(4.0 / 6, 0.5)));
  CHECK(is_void(picture.at(1.75 / 6, 0.5)));
  CHECK(picture.at(0.1, 0.5) == white);

  // Both regions take this plane, but they share no volume.
  REQUIRE(box.deckmesh({"slice", deck, "--x", "2", "-o", "b.png"}).status == 0);
  const Picture captioned(box / "b.png");
  CHECK(std::ranges::none_of(captioned.pixels, is_red));
  CHECK(captioned.width > 1100);
}

TEST_CASE("The bore of a tube is no void") {
  const Sandbox box;
  box.write("a.lgi",
            "surface/o/reflect/cylinder/0,0,0/0,0,1/2\nsurface/i/reflect/cylinder/0,0,-1/0,0,2/"
            "1\nregion/tube/le o and ge i\n");
  REQUIRE(box.deckmesh({"slice", "a.lgi", "--z", "0.5", "--size", "50", "--bare", "-o", "a.png"})
              .status == 0);
  CHECK(Picture(box / "a.png").at(0.5, 0.5) == white);
  CHECK(Picture(box / "a.png").at(0.85, 0.5) != white);
}

TEST_CASE("Bad slices and voxels are refused, and nothing is written") {
  const auto [command, message] = GENERATE(table<std::string, std::string>({
      {"slice a.pha -o a.png", "one of --x, --y and --z"},
      {"slice a.pha -o a.png --x 0 --y 0", "one of --x, --y and --z"},
      {"slice a.pha -o a.png --z 9", "z runs from -1 to 1 cm"},
      {"slice a.pha -o a.jpg --z 0", "end its name in .png"},
      {"slice a.pha -o a.png --z 0 --window 1.05,0.02", "then a higher one"},
      {"slice a.pha -o a.png --z 0 --size 0", "--size must be"},
      {"voxelize a.pha -o a.mha --spacing 0", "above zero"},
      {"voxelize a.pha -o a.mha --spacing 1,2", "SX,SY,SZ"},
      {"voxelize a.pha -o a.mha --spacing 1e-9", "limit"},
      {"voxelize a.pha -o a.nii --spacing 1e-5,1,1 --labels", "32767"},
      {"voxelize a.pha -o a.mha --spacing 1 --supersample 1.5", "whole number"},
      {"voxelize a.pha -o a.mah --spacing 1 --labels", "did you mean '.mha'"},
      {"voxelize a.pha -o a.mha --spacing 1", "a.pha:2:1: error: the density of 'pip' is unknown"},
  }));
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}\n{\"pip\" [Sphere: r=0.1]}\n");
  const Outcome outcome = box.shell("deckmesh " + command);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(message));
  CHECK(box.files().size() == 1);
}

}  // namespace
}  // namespace deckmesh::test
