#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "tests/support/decks.h"
#include "tests/support/gdml.h"
#include "tests/support/mesh_files.h"
#include "tests/support/stored_zip.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Names = std::vector<std::string>;
using Numbers = std::vector<double>;

const Triangles brick = box_between({0, 0, 0}, {1, 2, 3});

/// A box of 1 by 2 by 3, as the node "a".
Json plain_gltf() {
  return Json::parse(read_file(mesh_case("lone-root.gltf")));
}

TEST_CASE("Mesh files as people have them give their solids, and the same ones in GDML") {
  struct Row {
    std::string file;
    Numbers volumes;
    std::string unit;
    std::string remark;
  };
  const Row row = GENERATE(values<Row>({
      {"thumbnail.3mf", {1000}, "mm", ""},
      {"zip64.3mf", {1000}, "mm", ""},
      {"production.3mf", {6, 1}, "mm", ""},
      {"unpadded.glb", {1e-6}, "m", ""},
      {"quantized.gltf", {6}, "m", ""},
      {"morph.gltf", {48}, "m", ""},
      {"gpu-instancing.gltf", {6, 6, 6}, "m", ""},
      {"alpha.glb", {1e-6, 1e-6}, "m", "not kept: transparency"},
      {"trailing-bytes.stl", {1000}, "mm", "2 bytes after its last triangle"},
      {"count-zero.stl", {1000}, "mm", "counts 0 triangles, but the file holds 12"},
      {"comment.obj", {6}, "mm", ""},
      {"far-double.ply", {0.01}, "mm", ""},
      {"metres.ifc", {6}, "m", ""},
      {"metres.dxf", {6}, "m", ""},
      {"inches.amf", {6}, "in", ""},
      {"metres.obj", {1e-6}, "m", ""},
      {"same-name.obj", {6, 6}, "mm", ""},
      {"nested-same-sense.stl", {27000}, "mm", "warning: shells overlap, repeat or nest"},
      {"crossing-shells.stl", {1875}, "mm", "warning: faces that cross"},
      {"near-zero.stl", {1000}, "mm", "joined"},
      {"two-cubes-one-face.stl", {2000}, "mm", "dropped"},
      {"cube-twice.stl", {1000}, "mm", "counts once"},
      {"stray-triangle.stl", {1000}, "mm", "warning: dropped 1 stray triangle"},
      {"group-per-face.obj", {1000}, "mm", "joined into: cube"},
      {"assembly", {8000, 19000, 1800}, "mm", ""},
  }));
  INFO(row.file);
  const Sandbox box;
  const Listing listing = listing_of(box, {mesh_case(row.file)});
  CHECK_THAT(listing.volumes(), Catch::Approx(row.volumes).epsilon(1e-6));
  CHECK(listing.unit == row.unit);
  CHECK_THAT(listing.remarks, Contains(row.remark));
  CHECK(listing.remarks.empty() == row.remark.empty());
  const Outcome outcome = box.deckmesh({"convert", mesh_case(row.file), "-o", "a.gdml"});
  CHECK_THAT(outcome.err,
             Contains(fmt::format("a.gdml: {} part", row.volumes.size())) && !Contains("left out"));
  CHECK_NOTHROW(Gdml(box / "a.gdml"));
}

TEST_CASE("The axes of IFC, DXF and AMF stay as they are") {
  const Sandbox box;
  for (const std::string file : {"metres.ifc", "metres.dxf", "inches.amf"})
    CHECK_THAT(listing_of(box, {mesh_case(file)}).bounds.get<Numbers>(),
               Catch::Approx(Numbers{0, 0, 0, 1, 2, 3}).margin(1e-9));
}

TEST_CASE("A warped face is closed by its own corners, and given twice holds nothing") {
  const Sandbox box;
  const Listing twisted = listing_of(box, {mesh_case("twisted-quad.obj")});
  CHECK(twisted.volumes().size() == 1);
  CHECK(twisted.bounds[2] >= -1);
  CHECK(listing_of(box, {mesh_case("quad-twice.obj"), "--fill-holes"}).volumes().empty());
}

TEST_CASE("A group that faces inward within another is its cavity, but an object is not") {
  const std::string inner = obj_of(inside_out(box_between({0.25, 1, 1}, {0.75, 1.5, 2})));
  using Volumes = std::map<std::string, double>;
  CHECK(volumes_of(model_of("o tank\ng in\n" + inner + "g out\n" + obj_of(brick), "a.obj")) ==
        Volumes{{"tank", 5.75}});
  CHECK(volumes_of(model_of("o in\n" + inner + "o out\n" + obj_of(brick), "a.obj")) ==
        Volumes{{"in", 0.25}, {"out", 6}});
}

TEST_CASE("Overlaps are found between namesakes, between instances and far out") {
  const auto [file, shared] = GENERATE(table<std::string, double>(
      {{"same-name.obj", 3}, {"gpu-instancing.gltf", 3}, {"far.gltf", 0.06}}));
  const Finding finding = findings_of(model_of(read_file(mesh_case(file)), file)).at(0);
  CHECK(finding.rule == "overlap");
  CHECK(finding.volume.value() == Approx(shared).epsilon(1e-6));
}

TEST_CASE(
    "A comment may state the unit, and a size that is implausible without one is questioned") {
  const auto unit_of = [](const std::string& comment) {
    return model_of(comment + "\n" + obj_of(brick), "a.obj").unit.name;
  };
  CHECK(unit_of("# This file uses centimeters as units for non-parametric coordinates.") == "cm");
  CHECK(unit_of("#Units: in") == "in");
  CHECK(unit_of("# units are in Inches") == "in");
  CHECK(unit_of("# The cooling unit in the cellar, 3 m high") == "mm");
  const std::string tiny = obj_of(box_between({}, {0.01, 0.01, 0.01}));
  CHECK_THAT(read_deck(tiny, "a.obj").warnings, Contains("0.01 mm") && Contains("--deck-unit"));
  CHECK(read_deck(tiny, "a.obj", {.reading = {.unit = millimetre}}).warnings.empty());
}

TEST_CASE("STL is read whatever its count and its heading say") {
  const std::string sound = binary_stl_of(brick);
  const auto with_count = [&](char count) { return std::string(sound).replace(80, 1, 1, count); };
  for (const std::string& file : {with_count(5), with_count(100), sound + std::string(512, '\0'),
                                  "solid x" + sound.substr(7) + "end"})
    CHECK(volumes_of(model_of(file, "a.stl")).at("a") == Approx(6));
  const std::string padded = read_file(mesh_case("near-zero.stl")) + std::string(9, '\0');
  CHECK(volumes_of(model_of(padded, "a.stl")).at("cube") == Approx(1000));
}

TEST_CASE("Binary PLY is read in either byte order, with doubles and strips") {
  const bool is_big = GENERATE(false, true);
  std::string bytes = fmt::format(
      "ply\nformat binary_{}_endian 1.0\nelement tristrips 1\nproperty list int int "
      "vertex_indices\n"
      "element vertex 4\nproperty uchar red\nproperty double z\nproperty double y\nproperty double "
      "x\n"
      "end_header\n",
      is_big ? "big" : "little");
  const auto put = [&](auto value) {
    std::string own(reinterpret_cast<const char*>(&value), sizeof value);
    if (is_big) std::ranges::reverse(own);
    bytes += own;
  };
  for (const int number : {6, 0, 2, 1, 3, 0, 2}) put(number);
  for (const Vec3& p : {Vec3{}, Vec3{0.001, 0, 0}, Vec3{0, 2, 0}, Vec3{0, 0, 3}}) {
    put('r');
    for (const double value : {p.z, p.y, p.x + 1e6}) put(value);
  }
  const Reading reading = read_deck(bytes, "a.ply");
  CHECK(volumes_of(reading.model).at("a") == Approx(0.001).epsilon(1e-6));
  CHECK_THAT(reading.warnings,
             Contains("not kept: the colours of vertices") && !Contains("turned"));
}

TEST_CASE("The components of 3MF are placed, mirrored and stretched") {
  const Sandbox box;
  box.write("a.3mf", stored_zip({{"3D/3dmodel.model", read_file(mesh_case("components.model"))}}));
  const Listing listing = listing_of(box, {"a.3mf", "--only", "row"});
  CHECK_THAT(listing.volumes(), Catch::Approx(Numbers{1, 1, 2}));
  CHECK(listing.unit == "cm");
  CHECK(listing.parts[1]["bounds"] == Json{8, 0, 100, 10, 1, 103});
  CHECK(listing.parts[2]["bounds"] == Json{18, 0, 100, 20, 2, 103});
  CHECK(listing.parts[2]["material"] == "lead");
  CHECK(listing.remarks == "a.3mf: warning: not kept: transparency\n");
}

TEST_CASE("A mesh that is placed many times stays one, however it is turned") {
  Json gltf = plain_gltf();
  for (int i = 1; i < 20; ++i) {
    gltf["scenes"][0]["nodes"].push_back(i);
    const float half = 0.01F * static_cast<float>(i);
    gltf["nodes"].push_back({{"mesh", 0},
                             {"translation", {10 * i, 0, 0}},
                             {"rotation", {0, std::sin(half), 0, std::cos(half)}}});
  }
  const Sandbox box;
  box.write("a.gltf", gltf.dump());
  REQUIRE(box.deckmesh({"convert", "a.gltf", "-o", "a.gdml"}).status == 0);
  const Gdml gdml(box / "a.gdml");
  CHECK(gdml.count("//tessellated") == 1);
  CHECK(gdml.count("//physvol[volumeref/@ref != 'Site']") == 20);
  CHECK(gdml.locate({190'500, -1500, 1000}).density < 1e-20);
  CHECK(gdml.locate({191'000, -1200, 1000}).density == 1);
  REQUIRE(box.deckmesh({"convert", "a.gltf", "-o", "b.gltf"}).status == 0);
  CHECK(Json::parse(read_file(box / "b.gltf"))["meshes"].size() == 1);
  CHECK_THAT(listing_of(box, {"b.gltf"}).volumes(), Catch::Approx(Numbers(20, 6)));
}

TEST_CASE("glTF names what it cannot read") {
  Json gltf = plain_gltf();
  CHECK(volumes_of(model_of(gltf.dump(), "b.gltf")).contains("a"));
  gltf["extensionsUsed"] = {"VENDOR_glow", "VENDOR_bend"};
  gltf["extensionsRequired"] = {"VENDOR_bend"};
  CHECK_THAT(read_deck(gltf.dump(), "a.gltf").warnings,
             Contains("needs the extension VENDOR_bend") && Contains("VENDOR_glow"));
  gltf["bufferViews"][0]["extensions"]["EXT_meshopt_compression"] = Json::object();
  gltf["buffers"][0].erase("uri");
  CHECK_THAT(read_deck(gltf.dump(), "a.gltf").errors, Contains("compressed with EXT_meshopt"));
}

TEST_CASE("Our own glTF comes back with its repeated tags and its compositions") {
  const Sandbox box;
  const fs::path plant = project_folder() / "corpus/plant/pump-station.3dd";
  REQUIRE(box.deckmesh({"convert", plant, "-o", "a.glb"}).status == 0);
  const Json given = listing_of(box, {plant, "--only", "V-101"}).parts[0]["tags"];
  CHECK(std::ranges::any_of(given, &Json::is_array));
  CHECK(listing_of(box, {"a.glb", "--only", "V-101"}).parts[0]["tags"] == given);
  box.write("a.pha", "{[Box: dx=1 dy=1 dz=1] rho=2 formula=CaCO3}");
  REQUIRE(box.deckmesh({"convert", "a.pha", "-o", "b.glb"}).status == 0);
  CHECK(listing_of(box, {"b.glb"}).parts[0]["formula"] == "CaCO3");
}

TEST_CASE("A refusal names its cause") {
  const auto [name, bytes, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"a.stl", read_file(mesh_case("lfs-pointer.stl")), "Git LFS pointer"},
      {"a.glb", "<!DOCTYPE html><html></html>", "web page"},
      {"a.stp", "ISO-10303-21;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));", "STEP"},
      {"a.stl", std::string(500, '\1') + '\0', "neither a text nor a binary STL"},
      {"a.3mf", read_file(mesh_case("thumbnail.3mf")).substr(0, 600), "cut short"},
      {"a.gltf", "{\"asset\": {},\n\"nodes\": [}", "a.gltf:2: error"},
      {"a.gltf", R"({"asset":{},"scenes":[{"nodes":[0]}],"nodes":[{"children":[0]}]})",
       "holds itself"},
      {"a.gltf", R"({"asset":{},"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],
        "meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}],
        "accessors":[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3"}],
        "bufferViews":[{"buffer":0,"byteLength":36}],"buffers":[{"byteLength":36,
        "uri":"data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAwH8AAAAA"}]})",
       "not a finite number"},
      {"a.ply",
       "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty "
       "float "
       "z\nend_header\n0 0 0\n",
       "cloud of points"},
  }));
  CHECK_THAT(read_deck(bytes, name).errors, Contains(name + ":") && Contains(cause));
}

TEST_CASE("Only a job that needs Assimp loads it") {
  const Sandbox box;
  box.write("a.obj", obj_of(brick));
  const auto loaded_by = [&](const std::string& files) {
    return box.shell("LD_DEBUG=files deckmesh convert " + files).err;
  };
  CHECK_THAT(loaded_by("a.obj -o a.glb"), Contains("calling init") && !Contains("libassimp"));
  CHECK_THAT(loaded_by("a.glb -o a.dae"), Contains("libassimp"));
}

TEST_CASE("No damage to a mesh file ends the program") {
  const Sandbox box;
  box.write("a.obj", obj_of(brick));
  std::vector<fs::path> files;
  for (const std::string file : {"b.fbx", "b.dae", "b.glb", "b.ply"}) {
    REQUIRE(box.deckmesh({"convert", "a.obj", "-o", file}).status == 0);
    files.push_back(box / file);
  }
  for (const std::string file :
       {"inches.amf", "metres.ifc", "metres.dxf", "morph.gltf", "zip64.3mf"})
    files.push_back(mesh_case(file));
  std::mt19937 random(4);
  for (unsigned run = 0; run < random_runs(270); ++run) {
    const fs::path& file = files[run % files.size()];
    std::string bytes = read_file(file);
    for (int i = 0; i < 3; ++i) bytes[random() % bytes.size()] = "0129-,<#"[random() % 8];
    const Outcome outcome =
        box.deckmesh({"info", box.write("c" + file.extension().string(), bytes)});
    INFO("run " << run << ": " << outcome.err);
    REQUIRE((outcome.status == 0 || outcome.status == 2));
  }
}

}  // namespace
}  // namespace deckmesh::test
