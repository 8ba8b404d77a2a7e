#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/mesh_files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Names = std::vector<std::string>;
using std::numbers::pi;

TEST_CASE("Decks are read as they are typed") {
  const auto [file, volumes, remark] =
      GENERATE(table<std::string, std::vector<double>, std::string>(
          {{"three-decimals.pha", {8 * pi}, "squared up"},
           {"tilted-box.pha", {80}, ""},
           {"redundant-keys.pha", {8 * pi, 8 * pi}, ""},
           {"two-sided-box.3dd", {100'000}, ""},
           {"sweep-island.3dd",
            {pi * (50 * 50 - 40 * 40) * 200},
            "warning: a curve of this section lies in a hole"}}));
  const Sandbox box;
  const Listing listing = listing_of(box, {file_case(file)});
  REQUIRE(listing.parts.size() == volumes.size());
  for (std::size_t i = 0; i < volumes.size(); ++i)
    CHECK(listing.parts[i]["true_volume"].get<double>() == Approx(volumes[i]));
  CHECK_THAT(listing.remarks, Contains(remark));
}

TEST_CASE("A key may say the same twice, but not two things") {
  const Sandbox box;
  box.write("a.pha", "{[Cone_z: center(1,0,0) x=1 r1=1 r1=1 l=3 axis(0,0,2)] rho=1 rho=1}");
  CHECK(listing_of(box, {"a.pha"}).parts[0]["true_volume"].get<double>() == Approx(pi));
  for (const std::string keys :
       {"axis(0,0,-1)", "axis(1,0,0)", "dz=2", "l=4", "x=1 center(2,0,0)"}) {
    box.write("b.pha", "{[Cone_z: r1=1 l=3 " + keys + "] rho=1}");
    CHECK(box.deckmesh({"info", "b.pha"}).status == 2);
  }
}

TEST_CASE("One material is one, however it is spelt or reached") {
  const Sandbox box;
  box.write("two-formulas.pha",
            "#define BONE 1.92\n{[Box: dx=1 dy=1 dz=1] formula=H2O rho=BONE}\n"
            "{[Box: x=2 dx=1 dy=1 dz=1] formula=Ca rho=BONE}");
  for (const fs::path& deck : {file_case("one-macro-two-materials.pha"),
                               file_case("two-spellings.pha"), box / "two-formulas.pha"}) {
    const Listing listing =
        listing_of(box, {deck, "--materials", file_case("bone.csv"), "--only", "BONE"});
    REQUIRE(listing.parts.size() == 2);
    CHECK(listing.parts[0]["density"] == 1.5);
    CHECK(listing.parts[1]["density"] == 1.5);
    CHECK((listing.parts[0]["material"] == listing.parts[1]["material"]) ==
          (deck.stem() != "two-formulas"));
  }
}

TEST_CASE("Text in another encoding is read with --encoding, and warned of without") {
  const auto [file, encoding, name] = GENERATE(table<std::string, std::string, std::string>(
      {{"name-cp1251.3dd", "cp1251", "Насос"}, {"name-cp949.3dd", "cp949", "펌프"}}));
  const Sandbox box;
  CHECK_THAT(listing_of(box, {file_case(file)}).remarks,
             Contains(":2:5: warning") && Contains("--encoding"));
  box.write("utf8.csv", name + ",7.8\n");
  REQUIRE(box.shell("iconv -f utf8 -t " + encoding + " utf8.csv >own.csv").status == 0);
  for (const std::string table : {"own.csv", "utf8.csv"}) {
    const Listing listing =
        listing_of(box, {file_case(file), "--encoding", encoding, "--materials", table});
    CHECK(listing.names() == Names{name});
    CHECK(listing.parts[0]["density"] == 7.8);
    CHECK(listing.remarks.empty());
  }
  CHECK_THAT(box.deckmesh({"info", file_case(file), "--encoding", "klingon"}).err,
             Contains("--encoding takes"));
}

TEST_CASE("A name that the deck gives once is never changed") {
  const Sandbox box;
  CHECK(listing_of(box, {file_case("name-taken.3dd")}).names() == Names{"V-1", "V-1_3", "V-1_2"});
  box.write("a.pha",
            "[Sphere: r=1] {\"Sphere_1\" [Sphere: x=3 r=1]} {\"a\" [Sphere: x=6 r=1]} {\"A\" "
            "[Sphere: x=9 r=1]}");
  CHECK(listing_of(box, {"a.pha"}).names() == Names{"Sphere_1_1", "Sphere_1", "a", "A"});
  const std::string cube = obj_of(box_between({}, {1, 1, 1}));
  box.write("a.obj", "o b\n" + cube + "o b\n" + cube + "o b_2\n" + cube);
  CHECK(listing_of(box, {"a.obj"}).names() == Names{"b", "b_3", "b_2"});
}

TEST_CASE("Slices and voxels name a part that is covered") {
  const Sandbox box;
  for (const Names& command :
       {Names{"voxelize", file_case("covered.pha"), "--spacing", "1", "-o", "a.mha"},
        Names{"slice", file_case("covered.pha"), "--z", "0", "-o", "a.png"}})
    CHECK_THAT(box.deckmesh(command).err, Contains("nothing is left of insert:"));
  box.write("shell.pha", "{[Sphere: r=5.0001] rho=2} {[Sphere: r=5] rho=1}");
  CHECK_THAT(box.deckmesh({"slice", "shell.pha", "--z", "0", "-o", "a.png"}).err,
             !Contains("nothing is left"));
}

TEST_CASE(
    "Our own PLY is read back when its data start with a line feed, and GLB with no extension") {
  const Sandbox box;
  REQUIRE(box.deckmesh({"convert", file_case("line-feed.pha"), "-o", "a.ply"}).status == 0);
  CHECK(listing_of(box, {"a.ply"}).volumes().at(0) == Approx(1));
  REQUIRE(box.deckmesh({"convert", file_case("cube.pha"), "-o", "model", "--to", "glb"}).status ==
          0);
  CHECK(listing_of(box, {"model"}).names() == Names{"insert"});
}

TEST_CASE("With --keep-going what has an error is named, and the rest is converted") {
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}\n{[Spehre: r=1] rho=1}\n{[Sphere: x=5 r=1] rho=1}");
  box.write("a.lgi",
            "surface/s/reflect/sphere/0 0 0/1\nsurface/t/reflect/ball/5 0 0/1\nregion/a/le s\n"
            "region/b/le t\nregion/c/gt t and le s\n");
  box.write("parts/good.stl", binary_stl_of(box_between({}, {1, 1, 1})));
  box.write("parts/bad.stl", "");
  for (const auto& [input, count, place] :
       std::vector<std::tuple<fs::path, std::size_t, std::string>>{
           {file_case("one-bad-entity.3dd"), 2, "one-bad-entity.3dd:5:1: warning"},
           {file_case("missing-template.3dd"), 1, "missing-template.3dd:6:3: warning"},
           {"a.pha", 2, "a.pha:2:3: warning"},
           {"a.lgi", 1, "the region 'c' is left out"},
           {"parts", 1, "bad.stl: warning"}}) {
    INFO(input);
    CHECK(box.deckmesh({"info", input}).status == 2);
    const Listing listing = listing_of(box, {input, "--keep-going"});
    CHECK(listing.parts.size() == count);
    CHECK_THAT(listing.remarks, Contains(place) && Contains("is left out"));
    CHECK(box.deckmesh({"convert", input, "--keep-going", "--strict", "-o", "a.stl"}).status == 1);
  }
}

TEST_CASE("RTK's old format is refused by its name") {
  CHECK_THAT(Sandbox().deckmesh({"info", file_case("rtk-old.txt")}).err, Contains("RTK's old"));
}

}  // namespace
}  // namespace deckmesh::test
