#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Words = std::vector<std::string>;

struct TwoBoxes : Sandbox {
  TwoBoxes() {
    write("deck.pha",
          "{\"outer\" [Box: dx=4 dy=4 dz=4] formula=H2O rho=1.5}\n"
          "{\"../in, side\" [Box: dx=2 dy=2 dz=2]}\n");
  }
};

TEST_CASE_METHOD(TwoBoxes, "Binary and ASCII STL and OBJ hold the same solids") {
  REQUIRE(deckmesh({"convert", "deck.pha", "-o", "a.STL"}).status == 0);
  REQUIRE(deckmesh({"convert", "deck.pha", "-o", "b.stl", "--ascii"}).status == 0);
  const Outcome outcome = deckmesh({"convert", "deck.pha", "-o", "new folder/c d.obj"});
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.err, Contains("2 parts, 36 triangles, in cm"));

  CHECK(volume_of(read_stl(*this / "a.STL").at(0)) == Approx(64));
  for (const auto& parts : {read_stl(*this / "b.stl"), read_obj(*this / "new folder/c d.obj")}) {
    CHECK(parts.at(0).name == "outer");
    CHECK(volume_of(parts.at(0)) == Approx(56));
    CHECK(volume_of(parts.at(1)) == Approx(8));
  }
  CHECK_THAT(read_file(*this / "new folder/c d.obj"),
             Contains("mtllib c_d.mtl\n") && Contains("usemtl H2O_1.5\n"));
  CHECK_THAT(read_file(*this / "new folder/c_d.mtl"),
             Contains("newmtl H2O_1.5\n") && Contains("Kd "));
}

TEST_CASE_METHOD(TwoBoxes, "Split files stay in their folder") {
  CHECK(deckmesh({"convert", "deck.pha", "-o", "out/a.stl", "--split", "--quiet"}).err.empty());
  CHECK(files() == Words{"deck.pha", "out/a..._in__side.stl", "out/a.outer.stl", "out/a.stl.csv"});
  CHECK(volume_of(read_stl(*this / "out/a.outer.stl").at(0)) == Approx(56));
}

TEST_CASE_METHOD(TwoBoxes, "info gives the promised JSON fields") {
  auto info = nlohmann::json::parse(
      deckmesh({"info", "deck.pha", "--json", "--bounds=-9,-9,0,9,9,9", "--tolerance", "0.01"})
          .out);
  CHECK(info["language"] == "forbild");
  CHECK(info["unit"] == "cm");
  CHECK(info["tolerance"] == 0.01);
  CHECK(info["bounds"] == nlohmann::json{-2, -2, 0, 2, 2, 2});
  auto& part = info["parts"][0];
  CHECK(part["name"] == "outer");
  CHECK(part["object"] == 1);
  CHECK(part["source"] == "deck.pha:1");
  CHECK(part["material"] == "H2O_1.5");
  CHECK(part["density"] == 1.5);
  CHECK(part["volume"].get<double>() == Approx(28));
  CHECK(part["area"].get<double>() == Approx(16 + 32 + 12 + 8 + 4));
  CHECK(part["mass"].get<double>() == Approx(42));
  CHECK(part["closed"] == true);
  CHECK(info["parts"][1].at("density").is_null());
  CHECK_THAT(deckmesh({"info", "deck.pha"}).out, Contains("outer") && Contains("deck.pha:2"));
}

TEST_CASE_METHOD(TwoBoxes, "probe prints a row for each point") {
  CHECK(deckmesh({"probe", "deck.pha", "-1.5,0,0", "-.5,0,0", "9,0,0"}).out ==
        "x,y,z,object,density,name,material,regions\n-1.5,0,0,1,1.5,outer,H2O_1.5,outer\n"
        "-0.5,0,0,2,,\"../in, side\",,\"outer|../in, side\"\n9,0,0,0,0,,,\n");
  CHECK(nlohmann::json::parse(
            deckmesh({"probe", "deck.pha", "2,2,2", "--json"}).out)["points"][0]["name"] ==
        "outer");
}

TEST_CASE_METHOD(TwoBoxes, "The language is told by content if the name does not tell") {
  write("phantom.txt", read_file(*this / "deck.pha"));
  write("letter.txt", "Dear all");
  CHECK(deckmesh({"info", "phantom.txt"}).status == 0);
  CHECK_THAT(deckmesh({"info", "letter.txt"}).err, Contains("--from"));
  CHECK_THAT(deckmesh({"info", "letter.txt", "--from", "forbild"}).err, Contains("letter.txt:1:1"));
}

TEST_CASE_METHOD(TwoBoxes, "Bad usage exits with 2 and writes nothing") {
  const auto [extra, message] = GENERATE(table<Words, std::string>({
      {{"--tolerance", "0"}, "--tolerance must be above zero"},
      {{"--tolerance", "nan"}, "--tolerance must be a number"},
      {{"--angle", "-5"}, "--angle must be above 0"},
      {{"--bounds=0,0,0,1,1"}, "x0,y0,z0,x1,y1,z1"},
      {{"--bounds=0,2,0,1,1,1"}, "y0 below y1"},
      {{"--bounds=8,8,8,9,9,9"}, "nothing to write"},
      {{"--by", "colour"}, "part, material or all"},
      {{"--unit", "yard"}, "--unit takes"},
      {{"--threads", "0"}, "--threads must be"},
      {{"--materials", "absent.csv"}, "absent.csv: error: cannot read"},
      {{"--frobnicate"}, "--frobnicate"},
  }));
  Words arguments{"convert", "deck.pha", "-o", "out.stl"};
  arguments.insert(arguments.end(), extra.begin(), extra.end());
  const Outcome outcome = deckmesh(arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(message));
  CHECK(files() == Words{"deck.pha"});
}

TEST_CASE_METHOD(TwoBoxes, "Incomplete commands are bad usage and help is not") {
  for (const Words& words : {Words{},
                             {"convert", "deck.pha"},
                             {"convert", "deck.pha", "-o", "a.xyz"},
                             {"probe", "deck.pha"},
                             {"info", "absent.pha"},
                             {"melt"}}) {
    CHECK(deckmesh(words).status == 2);
  }
  const Outcome help = deckmesh({"convert", "--help"});
  CHECK(help.status == 0);
  CHECK_THAT(help.out, Contains("--keep-air"));
}

TEST_CASE_METHOD(TwoBoxes, "A file that cannot be written harms no other") {
  write("out.obj", "old");
  fs::create_directory(*this / "out.mtl");
  const Outcome outcome = deckmesh({"convert", "deck.pha", "-o", "out.obj"});
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, Contains("cannot write 'out.mtl'"));
  CHECK(read_file(*this / "out.obj") == "old");
  CHECK(files() == Words{"deck.pha", "out.obj"});
}

TEST_CASE("The bytes are the same for any number of threads") {
  const Sandbox box;
  const std::string deck = project_folder() / "corpus/forbild/torso.pha";
  for (const std::string threads : {"1", "2", "5"}) {
    REQUIRE(box.deckmesh({"convert", deck, "-o", threads + ".stl", "--threads", threads}).status ==
            0);
    CHECK((read_file(box / (threads + ".stl")) == read_file(box / "1.stl")));
  }
}

}  // namespace
}  // namespace deckmesh::test
