#include <catch2/catch.hpp>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Names = std::vector<std::string>;

const std::string ball = "{[Sphere: r=1] rho=1}";
const std::string clash = "2 box 2 2 2 0 0 0 1 0 0 0 1 0 box 2 2 2 1 1 1 1 0 0 0 1 0";

TEST_CASE("No file that is read is written over, however it is reached") {
  const Sandbox box;
  box.write("ball.pha", ball);
  box.write("main.pha", "#include \"inc.obj\"");
  box.write("inc.obj", ball);
  box.write("table.stl", "1,2");
  REQUIRE(box.shell("deckmesh convert ball.pha -o m.stl --split --ascii; ln -s inc.obj link.obj")
              .status == 0);
  const std::string part = read_file(box / "m.Sphere_1.stl");
  const Names before = box.files();
  for (const std::string command :
       {"convert m.Sphere_1.stl -o m.stl --split", "convert main.pha -o inc.obj",
        "convert main.pha -o link.obj", "convert ball.pha --materials table.stl -o ./table.stl",
        "slice main.pha --z 0 -o inc.obj --to png",
        "voxelize main.pha --spacing 1 -o inc.obj --to mha"}) {
    const Outcome outcome = box.shell("deckmesh " + command);
    INFO(command);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("would replace the file that is read"));
  }
  CHECK(box.files() == before);
  CHECK(read_file(box / "m.Sphere_1.stl") == part);
  CHECK(read_file(box / "inc.obj") == ball);
}

TEST_CASE("A side file of another model stays, and our own is used again") {
  const auto [command, side, own] = GENERATE(table<std::string, std::string, std::string>(
      {{"convert a.pha -o 'a b.obj'", "a_b.mtl", "a_b_2.mtl"},
       {"convert a.pha -o a.msh", "a.msh.geo", "a.msh_2.geo"},
       {"voxelize a.pha --spacing 1 -o v.mhd", "v.raw", "v_2.raw"}}));
  const Sandbox box;
  box.write("a.pha", ball);
  box.write(side, "another's");
  for (int run = 0; run < 2; ++run) {
    CHECK_THAT(box.shell("deckmesh " + command).err, Contains(own));
    CHECK(box.files().size() == 4);
  }
  CHECK(read_file(box / side) == "another's");
}

TEST_CASE("Outputs that cannot be are refused before anything is read") {
  const Sandbox box;
  box.write("old.html", "old");
  for (const auto& [command, cause] : std::vector<std::pair<std::string, std::string>>{
           {"check absent.3dd --report ./z.html --faults z.html", "files of their own"},
           {"check absent.3dd --report old.html --faults old.html/x.stl", "files of their own"},
           {"check absent.3dd --report a.xyz", "end its name in .html"},
           {"convert absent.pha -o a.mha", "`voxelize`"},
           {"convert absent.pha -o -", "--to"},
           {"convert absent.pha -o - --to dwg", "--to takes"}}) {
    const Outcome outcome = box.shell("deckmesh " + command);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
  }
  CHECK(box.files() == Names{"old.html"});
  CHECK(read_file(box / "old.html") == "old");
}

TEST_CASE("If the faults cannot be written, the old report stays and the findings are printed") {
  const Sandbox box;
  box.write("a.3dd", clash);
  box.write("old.html", "old");
  const Outcome outcome = box.shell(
      "ulimit -f 1; "
      "deckmesh check a.3dd --report old.html --faults new/f.stl >found");
  CHECK(outcome.status == 3);
  CHECK_THAT(read_file(box / "found"), Contains("error: overlap"));
  CHECK(read_file(box / "old.html") == "old");
  CHECK(!fs::exists(box / "new"));
}

TEST_CASE("Stale files of an earlier run are named") {
  const Sandbox box;
  box.write("two.pha", ball + "{[Sphere: x=5 r=1] rho=1}");
  box.write("one.pha", ball);
  box.write("a.3dd", clash);
  CHECK_THAT(box.shell("deckmesh convert two.pha -o m.stl --split").err, !Contains("stale"));
  CHECK_THAT(box.shell("deckmesh convert one.pha -o m.stl --split").err,
             Contains("warning: stale") && Contains("m.Sphere_2.stl"));
  CHECK_THAT(
      box.shell("deckmesh check a.3dd --faults f.stl; deckmesh check one.pha --faults f.stl").err,
      Contains("warning: f.stl is stale"));
}

TEST_CASE("Standard output gets the bytes of the file") {
  const Sandbox box;
  box.write("a.pha", ball);
  for (const auto& [command, format] :
       std::vector<std::pair<std::string, std::string>>{{"convert", "stl"},
                                                        {"convert", "glb"},
                                                        {"convert", "gdml"},
                                                        {"slice --z 0", "png"},
                                                        {"voxelize --spacing 1", "nii.gz"}}) {
    const std::string start = "deckmesh " + command + " a.pha -o ";
    const std::string file = "a." + format;
    CHECK(box.shell(std::string(start)
                        .append(file)
                        .append(" && ")
                        .append(start)
                        .append("- --to ")
                        .append(format)
                        .append(" | cmp - ")
                        .append(file))
              .status == 0);
  }
  CHECK_THAT(box.shell("deckmesh convert a.pha -o - --to glb | deckmesh info -").out,
             Contains("Sphere_1"));
  CHECK_THAT(box.shell("deckmesh convert a.pha -o - --to obj").out,
             Contains("o Sphere_1") && !Contains("mtllib"));
  CHECK(box.files().size() == 6);
}

}  // namespace
}  // namespace deckmesh::test
