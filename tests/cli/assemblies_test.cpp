#include <catch2/catch.hpp>

#include "tests/support/gdml.h"
#include "tests/support/mesh_files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Names = std::vector<std::string>;
using Numbers = std::vector<double>;

const Triangles block = box_between({0, 0, 0}, {10, 10, 10});
const Triangles insert = box_between({2, 2, 2}, {4, 4, 4});

TEST_CASE("Several files are one model, with parts that are named after them") {
  const Sandbox box;
  box.write("parts/frame.obj",
            "o left\n" + obj_of(block) + "o right\n" + obj_of(box_between({20, 0, 0}, {21, 1, 1})));
  box.write("parts/lid.obj", "# units: cm\no Mesh1\n" + obj_of(box_between({0, 0, 1}, {1, 1, 2})));
  box.write("parts/notes.txt", "to do");
  box.write("parts/._lid.obj", "junk");
  box.write("m.csv", "frame,2.7,Al\nlid,11.35,Pb\n");
  const Listing listing = listing_of(box, {"parts", "--materials", "m.csv"});
  CHECK(listing.names() == Names{"frame_left", "frame_right", "lid"});
  CHECK_THAT(listing.volumes(), Catch::Approx(Numbers{1000, 1, 1000}));
  CHECK(listing.parts[1]["density"] == 2.7);
  CHECK(listing.parts[2]["mass"].get<double>() == Approx(11.35));
  CHECK_THAT(listing.remarks, Contains("notes.txt"));

  CHECK_THAT(box.deckmesh({"probe", "parts/lid.obj", "parts/frame.obj", "5,5,15", "-1,0,0"}).out,
             Contains("5,5,15,1,") && Contains("-1,0,0,0,"));
  for (const Names& command :
       {Names{"check", "parts"}, Names{"slice", "parts", "--z", "5", "-o", "a.png"},
        Names{"voxelize", "parts", "--spacing", "1", "--labels", "-o", "a.mha"}})
    CHECK(box.deckmesh(command).status == 0);
  CHECK_THAT(box.deckmesh({"convert", "parts", "-o", "parts/lid.obj"}).err,
             Contains("would replace"));
  CHECK_THAT(box.deckmesh({"info", "parts", "parts/lid.obj"}).err, Contains("given twice"));
}

TEST_CASE("An insert is a daughter of its housing, in either order") {
  const Sandbox box;
  box.write("housing.stl", binary_stl_of(block));
  box.write("insert.stl", binary_stl_of(insert));
  box.write("both.obj", "o insert\n" + obj_of(insert) + "o housing\n" + obj_of(block));
  box.write("m.csv", "housing,2.7,Al\ninsert,11.35,Pb\n");
  Names command = GENERATE(Names{"insert.stl", "housing.stl"}, Names{"housing.stl", "insert.stl"},
                           Names{"both.obj"});
  command.insert(command.begin(), {"convert", "-o", "a.gdml", "--materials", "m.csv", "--strict"});
  REQUIRE(box.deckmesh(command).status == 0);
  const Gdml gdml(box / "a.gdml");
  CHECK(gdml.count("//volume[@name='housing']/physvol/volumeref[@ref='insert']") == 1);
  CHECK(gdml.locate({3, 3, 3}).density == 11.35);
  CHECK(gdml.locate({7, 7, 7}).density == 2.7);
  command.insert(command.end(), {"--solids", "mesh"});
  REQUIRE(box.deckmesh(command).status == 0);
  CHECK(Gdml(box / "a.gdml").locate({3, 3.1, 3.2}).density == 11.35);
}

TEST_CASE("A mesh joins a phantom or a plant in their unit, but no LaGriT deck") {
  const Sandbox box;
  box.write("implant.stl", binary_stl_of(block));
  box.write("body.pha", "{[Box: dx=4 dy=4 dz=4] rho=1}");
  const Listing phantom = listing_of(box, {"body.pha", "implant.stl"});
  CHECK(phantom.names() == Names{"body", "implant"});
  CHECK_THAT(phantom.volumes(), Catch::Approx(Numbers{63, 1}));
  box.write("plant.3dd", "1 sph 1 10 5 5");
  CHECK_THAT(box.deckmesh({"check", "plant.3dd", "implant.stl"}).out,
             Contains("overlap: plant and implant"));
  const Outcome mixed =
      box.deckmesh({"info", project_folder() / "corpus/lagrit/faulty.lgi", "implant.stl"});
  CHECK(mixed.status == 2);
  CHECK_THAT(mixed.err, Contains("cannot make one model"));
}

TEST_CASE("With --strict, nothing is written if a part is left out or a material guessed") {
  const Sandbox box;
  box.write("a.stl", binary_stl_of(block));
  box.write("twin.stl", binary_stl_of(block));
  box.write("holed.stl", read_file(mesh_case("one-hole.stl")));
  box.write("point.obj", "o speck\nv 0 0 0\nf 1 1 1\no block\n" + obj_of(block));
  box.write("m.csv", "*,2.7,Al\n");
  box.write("density.csv", "*,2.7\n");
  const Names before = box.files();
  for (Names command :
       {Names{"a.stl"}, Names{"a.stl", "--solids", "mesh"},
        Names{"a.stl", "--materials", "density.csv"},
        Names{"a.stl", "holed.stl", "--materials", "m.csv"},
        Names{"holed.stl", "--materials", "m.csv"}, Names{"point.obj", "--materials", "m.csv"},
        Names{"a.stl", "twin.stl", "--materials", "m.csv"}}) {
    command.insert(command.begin(), {"convert", "--strict", "-o", "out.gdml"});
    const Outcome outcome = box.deckmesh(command);
    INFO(outcome.err);
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("--strict writes nothing"));
    CHECK(box.files() == before);
  }
  CHECK(box.deckmesh({"convert", "holed.stl", "--fill-holes", "--materials", "m.csv", "--strict",
                      "-o", "out.gdml"})
            .status == 0);
  CHECK(box.deckmesh({"convert", "a.stl", "--strict", "-o", "out.obj"}).status == 0);
}

TEST_CASE("A hole is in the JSON of check, and among its faults") {
  const Sandbox box;
  const Outcome outcome =
      box.deckmesh({"check", mesh_case("one-hole.stl"), "--json", "--faults", "faults.obj"});
  const auto finding = nlohmann::json::parse(outcome.out)["findings"].at(0);
  CHECK(finding["edges"] == 3);
  CHECK(finding["area"] == 50);
  CHECK(finding["point"][0] == -5);
  CHECK(area_of(read_obj(box / "faults.obj").at(0)) == 50);
}

}  // namespace
}  // namespace deckmesh::test
