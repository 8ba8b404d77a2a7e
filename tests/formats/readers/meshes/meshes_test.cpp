#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "converters/check.h"
#include "tests/support/decks.h"
#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Volumes = std::map<std::string, double>;

/// A cube of side 2 in OBJ. `between` comes after its first three faces.
std::string cube(const Vec3& corner, const std::string& between = "") {
  std::string text;
  for (int i = 0; i < 8; ++i)
    text += fmt::format("v {} {} {}\n", corner.x + 2 * (i & 1), corner.y + (i & 2),
                        corner.z + (i >> 2) * 2);
  return text + "f -8 -4 -2 -6\nf -7 -5 -1 -3\nf -8 -7 -3 -4\n" + between +
         "f -6 -2 -1 -5\nf -8 -6 -5 -7\nf -4 -3 -1 -2\n";
}

std::vector<Finding> findings_of(const std::string& obj) {
  return test::findings_of(model_of(obj, "a.obj"));
}

TEST_CASE("Each mesh format holds the parts, their unit and their axes") {
  // In the unit that Assimp gives for the format.
  const auto [file, cubic_unit] = GENERATE(table<std::string, double>({{"a.stl", 1},
                                                                       {"a.obj", 1},
                                                                       {"a.ply", 1},
                                                                       {"a.glb", 1e-6},
                                                                       {"a.gltf", 1e-6},
                                                                       {"a.3mf", 1e3},
                                                                       {"a.dae", 1e-6},
                                                                       {"a.fbx", 1}}));
  const bool is_text = GENERATE(false, true);
  INFO(file << (is_text ? " as text" : ""));
  const Sandbox box;
  box.write("a.pha",
            "{ \"left <&> arm\" [Box: x=1 y=2 z=3 dx=2 dy=4 dz=6] rho=1 } { [Box: x=1234.567 y=1 "
            "z=1 dx=1 dy=2 dz=2] rho=2 }");
  std::vector<std::string> command{"convert", "a.pha", "-o", file};
  if (is_text) command.emplace_back("--ascii");
  REQUIRE(box.deckmesh(command).status == 0);
  double volume = 0;
  for (const Soup& soup : read_with_assimp(box / file)) volume += volume_of(soup);
  CHECK(volume == Approx(52 * cubic_unit).epsilon(2e-5));
  CHECK_THAT(read_file(box / file), !Contains("Year: 2") && !Contains("<created>2"));

  std::vector<std::string> info{"info", file, "--json", "--unit", "cm"};
  if (file == "a.ply" || (file == "a.stl" && is_text))
    info.insert(info.end(), {"--deck-unit", "cm"});
  const Outcome outcome = box.deckmesh(info);
  INFO(outcome.err);
  const auto found = nlohmann::json::parse(outcome.out);
  const std::array<double, 6> bounds{0, 0, 0, 1235.067, 4, 6};
  for (std::size_t i = 0; i < 6; ++i)
    CHECK(found["bounds"][i].get<double>() == Approx(bounds[i]).margin(3e-4).epsilon(0));
  if (file == "a.ply" || (file == "a.stl" && !is_text)) return;
  REQUIRE(found["parts"].size() == 2);
  CHECK(found["parts"][0]["name"] == "left <&> arm");
  if (file == "a.glb") CHECK(found["parts"][1]["density"] == 2);
}

TEST_CASE("OBJ is read with all its digits, and other formats say when precision is lost") {
  CHECK(volumes_of(model_of("o far\n" + cube({5e8 + 0.125, 0, 0}), "a.obj")) ==
        Volumes{{"far", 8}});
  const Model model = model_of(
      "OFF\n4 4 0\n500000000 0 0\n500000640 0 0\n500000000 600 0\n500000000 0 600\n"
      "3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n",
      "a.off");
  Diagnostics diagnostics;
  assemble(model, {}, diagnostics);
  CHECK_THAT(diagnostics.at(0).message, Contains("single precision"));
}

TEST_CASE("A format says what it cannot hold") {
  const Sandbox box;
  box.write("a.3dd",
            "3\nbox 1 1 1 0 0 0 1 0 0 0 1 0\nfs 3 1 0 0 5 1 0 5 0 1 5 3 0 V 1 V 2 V\npl 3 1 0 0 0 "
            "1 0 0 1 1 0 5 6 7");
  CHECK_THAT(box.deckmesh({"convert", "a.3dd", "-o", "a.3mf"}).err,
             Contains("fs_2 is left out: this format cannot hold surfaces") &&
                 Contains("pl_3 is left out: this format cannot hold lines"));
  CHECK_THAT(box.deckmesh({"convert", "a.3dd", "-o", "a.obj", "--by", "all"}).err,
             Contains("fs_2 is left out"));
  CHECK_THAT(box.deckmesh({"convert", "a.3dd", "-o", "a.obj"}).err, !Contains("left out"));
  CHECK_THAT(read_file(box / "a.obj"), Contains("\nl 12 13 14 12\n"));

  box.write("far.3dd", "1 sph 10 500000001 0 0");
  for (const std::string file : {"far.stl", "far.ply", "far.dae", "far.fbx"}) {
    const Outcome outcome = box.deckmesh({"convert", "far.3dd", "-o", file});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("single precision"));
  }
}

TEST_CASE("A solid with several materials is one part, and a mesh is known by its content") {
  CHECK(volumes_of(model_of(
            "o a b\nusemtl red\n" + cube({}, "usemtl blue\n") + "o a c\n" + cube({5, 0, 0}),
            "model")) == Volumes{{"a b", 8}, {"a c", 8}});
}

TEST_CASE("A mesh is not taken for a deck because of its names") {
  CHECK(volumes_of(model_of("o [Box]\n" + cube({}), "a.obj")) == Volumes{{"[Box]", 8}});
}

TEST_CASE("Meshes are checked as objects") {
  CHECK(findings_of("o a\n" + cube({}) + "o b\n" + cube({2, 1, 0})).empty());
  const std::vector<Finding> clash = findings_of("o a\n" + cube({}) + "o b\n" + cube({1, 1, 1}));
  REQUIRE(clash.size() == 1);
  CHECK(clash[0].rule == "overlap");
  CHECK(clash[0].volume.value() == Approx(1));
  CHECK(findings_of("o a\n" + cube({}, "#")).at(0).rule == "open-mesh");
  CHECK(findings_of("o a\n" + cube({}) + cube({5, 0, 0})).at(0).rule == "disconnected");
  const std::string crossing = "o a\n" + cube({}) + cube({1, 1, 1});
  CHECK(findings_of(crossing).at(0).rule == "self-intersection");
  CHECK(volumes_of(model_of(crossing, "a.obj"), {.grouping = Grouping::all}).at("all") == 15);
}

TEST_CASE("A bad mesh file is refused") {
  CHECK_THAT(read_deck("v 0 0 0\nv 1,5 0 0\n", "a.obj").errors,
             Contains("a.obj:2:3: error: a vertex needs three"));
  CHECK_THAT(read_deck("v 0 0 0\nf 1 2 3\n", "a.obj").errors,
             Contains("a.obj:2:5: error: there is no vertex 2: the file has 1"));
  CHECK_THAT(read_deck(std::string("glTF\2\0\0\0", 8), "a.glb").errors,
             Contains("cannot read this as a mesh"));
}

}  // namespace
}  // namespace deckmesh::test
