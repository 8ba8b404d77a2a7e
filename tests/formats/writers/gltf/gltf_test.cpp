#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cstring>
#include <nlohmann/json.hpp>

#include "tests/support/dumps.h"
#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Json = nlohmann::json;

/// A corner of a triangle, in the file's axes.
struct Shaded {
  Vec3 at;
  Vec3 normal;
  Vec3 face_normal;
};

/// A deck converted to GLB, and read back by the letter of the specification.
class Glb {
 public:
  Glb(const std::string& name, const std::string& deck, std::vector<std::string> options = {}) {
    box_.write(name, deck);
    options.insert(options.begin(), {"convert", name, "-o", "out.glb"});
    const Outcome outcome = box_.deckmesh(options);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK(validate_gltf(box_, "out.glb") == "valid\n");
    bytes_ = read_file(box_ / "out.glb");
    const auto text_size = value_at<std::uint32_t>(12);
    json = Json::parse(bytes_.substr(20, text_size));
    buffer_ = 28 + text_size;
  }

  Json node(const std::string& name) const { return json["nodes"][number_of(name)]; }

  /// In the order of the triangles.
  std::vector<Shaded> corners(const std::string& name) const {
    const Json primitive = json["meshes"][node(name)["mesh"].get<int>()]["primitives"][0];
    const Json indices = json["accessors"][primitive["indices"].get<int>()];
    std::vector<Shaded> result;
    for (std::size_t i = 0; i < indices["count"]; ++i) {
      const std::size_t vertex = indices["componentType"] == 5123
                                     ? value_at<std::uint16_t>(start_of(indices) + 2 * i)
                                     : value_at<std::uint32_t>(start_of(indices) + 4 * i);
      Shaded& corner =
          result.emplace_back(Shaded{vector_at(primitive["attributes"]["POSITION"], vertex),
                                     vector_at(primitive["attributes"]["NORMAL"], vertex),
                                     {}});
      place(number_of(name), corner);
      if (i % 3 != 2) continue;
      const Vec3 normal =
          normalized(cross(result[i - 1].at - result[i - 2].at, result[i].at - result[i - 2].at));
      for (std::size_t j = i - 2; j <= i; ++j) result[j].face_normal = normal;
    }
    return result;
  }

  Soup soup(const std::string& name) const {
    const std::vector<Shaded> all = corners(name);
    Soup result;
    for (std::size_t i = 0; i < all.size(); i += 3)
      result.triangles.push_back({all[i].at, all[i + 1].at, all[i + 2].at});
    return result;
  }

  Json json;

 private:
  template <class Value>
  Value value_at(std::size_t offset) const {
    Value value{};
    std::memcpy(&value, &bytes_.at(offset), sizeof value);
    return value;
  }

  std::size_t start_of(const Json& accessor) const {
    return buffer_ +
           json["bufferViews"][accessor["bufferView"].get<int>()].value("byteOffset", 0U) +
           accessor.value("byteOffset", 0U);
  }

  Vec3 vector_at(int accessor, std::size_t vertex) const {
    const auto [x, y, z] =
        value_at<std::array<float, 3>>(start_of(json["accessors"][accessor]) + 12 * vertex);
    return {x, y, z};
  }

  std::size_t number_of(const std::string& name) const {
    for (std::size_t i = 0; i < json["nodes"].size(); ++i) {
      if (json["nodes"][i]["name"] == name) return i;
    }
    throw std::runtime_error("there is no node " + name);
  }

  void place(std::size_t number, Shaded& corner) const {
    const Json& own = json["nodes"][number];
    const auto scale = own.value("scale", std::array{1.0, 1.0, 1.0});
    const auto q = own.value("rotation", std::array{0.0, 0.0, 0.0, 1.0});
    const auto shift = own.value("translation", std::array{0.0, 0.0, 0.0});
    const Vec3 axis{q[0], q[1], q[2]};
    const auto turn = [&](const Vec3& v) { return v + 2 * cross(axis, cross(axis, v) + q[3] * v); };
    for (int i = 0; i < 3; ++i) {
      corner.at[i] *= scale[i];
      corner.normal[i] /= scale[i];
    }
    corner.at = turn(corner.at) + Vec3{shift[0], shift[1], shift[2]};
    corner.normal = normalized(turn(corner.normal));
    for (std::size_t parent = 0; parent < json["nodes"].size(); ++parent) {
      const Json& other = json["nodes"][parent];
      if (other.contains("children") &&
          std::count(other["children"].begin(), other["children"].end(), number) != 0)
        place(parent, corner);
    }
  }

  Sandbox box_;
  std::string bytes_;
  std::size_t buffer_ = 0;
};

bool is_flat(const Shaded& corner) {
  return dot(corner.normal, corner.face_normal) > 1 - 1e-6;
}

TEST_CASE("glTF is in metres with Y up, and carries densities") {
  const Glb glb("a.pha", "{ \"block\" [Box: x=1 y=2 z=3 dx=2 dy=4 dz=6] rho=1.5 }");
  const Bounds extent = extent_of(glb.soup("block"));
  CHECK(length(extent.low - Vec3{0, 0, -0.04}) < 1e-8);
  CHECK(length(extent.high - Vec3{0.02, 0.06, 0}) < 1e-8);
  CHECK(glb.node("block")["extras"]["density"] == 1.5);
}

TEST_CASE("glTF has a tree of systems and pipelines, with tags and a colour for each system") {
  const Glb glb("ship.3dd",
                "I sid 1;pli Steam \"3\";nam a;k x;k y;; 1 sph 1 0 0 0 #\n"
                "I sid 1;pli Steam \"3\";nam b;; 1 sph 2 9 0 0 #\n"
                "I sid 2;nam Ø;; 1 pl 3 0 0 0 0 1 0 0 1 1 0 5 6 #");
  const auto child = [&](const std::string& name, int i) {
    return glb.json["nodes"][glb.node(name)["children"][i].get<int>()]["name"];
  };
  CHECK(child("ship", 0) == "system_1");
  CHECK(child("system_1", 0) == "Steam \"3\"");
  CHECK(child("Steam \"3\"", 1) == "b");
  CHECK(glb.node("a")["extras"]["tags"]["pli"] == "Steam \"3\"");
  CHECK(glb.node("a")["extras"]["tags"]["k"] == Json{"x", "y"});
  CHECK(glb.node("Ø")["extras"]["widths"] == Json{5, 6});
  CHECK(glb.json["meshes"][glb.node("Ø")["mesh"].get<int>()]["primitives"][0]["mode"] == 1);
  REQUIRE(glb.json["materials"].size() == 2);
  CHECK(glb.json["materials"][0]["pbrMetallicRoughness"] !=
        glb.json["materials"][1]["pbrMetallicRoughness"]);
}

TEST_CASE("Templates and repeated shapes have one mesh, and --merge one for each colour") {
  std::mt19937 random(1);
  std::string deck = "T t\n;\n2 cyl 5 10 0 0 0 0 0 1 box 1 2 3 20 0 0 1 0 0 0 1 0\n#\n";
  for (int i = 0; i < 10; ++i) {
    const Frame frame = random_frame(random, 5e8);
    const std::string place =
        fmt::format("{} {} {}", numbers(frame.origin), numbers(frame.x), numbers(frame.y));
    deck += fmt::format("C t\n{0}\n;\n#\nI; 1 tor 30 10 1 {0} #\nI; 1 box {1} 2 3 {0} #\n", place,
                        i + 1);
  }
  CHECK(Glb("a.3dd", deck).json["meshes"].size() == 3);
  CHECK(Glb("a.pha", "{[Sphere: r=1] rho=1} {[Sphere: x=3.3 y=0.7 r=1] rho=1}")
            .json["meshes"]
            .size() == 1);

  const Glb merged("a.3dd", read_file(project_folder() / "corpus/plant/pump-station.3dd"),
                   {"--merge"});
  CHECK(merged.json["meshes"].size() == 4);
  CHECK(merged.json["nodes"].size() == 5);
}

TEST_CASE("A part 500 km out keeps its shape and its place") {
  const Glb plant("a.3dd", "2 econe 5 3 10 1 500000000.25 0 0 1 0 0 0 0 1 sph 1 0 0 0");
  const Bounds extent = extent_of(plant.soup("econe_1"));
  CHECK(extent.low.x == Approx(500000.00025).margin(1e-8).epsilon(0));
  CHECK(extent.high.x == Approx(500000.01025).margin(1e-8).epsilon(0));
  const Glb phantom("a.pha",
                    "{ \"far\" [Box: x=5e7 dx=0.01 dy=1 dz=1] rho=1 } { [Sphere: r=1] rho=1 }");
  CHECK(volume_of(phantom.soup("far")) == Approx(1e-8).epsilon(1e-5));
}

TEST_CASE("The pieces of a pipe run lie in glTF where they do in OBJ") {
  std::mt19937 random(4);
  const std::string deck = dump_of(random_pipe_run(random, 100, 20).entities);
  const Glb glb("a.3dd", deck);
  const Sandbox box;
  box.write("a.3dd", deck);
  REQUIRE(box.deckmesh({"convert", "a.3dd", "-o", "a.obj"}).status == 0);
  for (const Soup& part : read_obj(box / "a.obj")) {
    INFO(part.name);
    double worst = 0;
    for (const Shaded& corner : glb.corners(part.name)) {
      const Vec3 at = 1000 * Vec3{corner.at.x, -corner.at.z, corner.at.y};
      double nearest = Bounds::infinity;
      for (const Corners& triangle : part.triangles) {
        for (const Vec3& vertex : triangle) nearest = std::min(nearest, length(vertex - at));
      }
      worst = std::max(worst, nearest);
    }
    CHECK(worst < 0.25);
  }
}

TEST_CASE("Normals are smooth on curved faces and sharp at real edges, however coarse or shallow") {
  const auto check_rod = [](const Glb& glb, const std::string& name) {
    for (const Shaded& corner : glb.corners(name)) {
      const bool is_end = std::abs(corner.face_normal.y) > 0.9;
      CHECK(dot(corner.normal, is_end ? corner.face_normal
                                      : normalized({corner.at.x, 0, corner.at.z})) > 1 - 1e-6);
    }
  };
  const std::vector<std::string> coarse{"--angle", "45", "--tolerance", "5"};
  check_rod(Glb("a.3dd", "1 cyl 10 30 0 0 0 0 0 1", coarse), "cyl_1");
  check_rod(Glb("a.3dd", "1 cyl 10 30 0 0 0 0 0 1", {"--by", "all"}), "all");
  check_rod(
      Glb("a.3dd", "1 sweep 9 0 0 0 0 0 1 1 0 0 0 0 1 0 0 1 1 2 5 0 1 0 0 3.14159 1 0 0 3.14159",
          coarse),
      "sweep_1");
  check_rod(Glb("a.pha", "{\"rod\" [Cylinder_z: r=10 l=30] rho=1}", coarse), "rod");

  for (const Shaded& corner : Glb("a.pha", "{\"ball\" [Sphere: r=1] rho=1}").corners("ball"))
    CHECK(dot(corner.normal, normalized(corner.at)) > 0.999);
  CHECK(std::ranges::all_of(
      Glb("a.pha", "{\"roof\" [Box: dx=9 dy=9 dz=2 r(1,0,20)<1] rho=1}").corners("roof"), is_flat));
  for (const Shaded& corner : Glb("a.3dd", "1 cone 10 0 10 0 0 0 0 0 1").corners("cone_1"))
    CHECK(dot(corner.normal, corner.face_normal) > 0.99);
}

TEST_CASE("The edge letters of a face set rule its normals") {
  // Two faces that fold along the y axis.
  const auto fold = [](double drop, char letter) {
    return Glb("a.3dd", fmt::format("1 fs 6 2 0 0 0 0 9 0 9 0 {0} 9 9 {0} -9 0 {0} -9 9 {0} 4 1 "
                                    "{1} 0 V 2 V 3 V 4 0 {1} 1 V 5 V 4 V",
                                    -drop, letter))
        .corners("fs_1");
  };
  CHECK(std::ranges::all_of(fold(0.5, 'V'), is_flat));
  for (const char letter : {'S', 'I'}) {
    for (const Shaded& corner : fold(9, letter)) {
      CHECK(dot(corner.normal, std::abs(corner.at.x) < 1e-6 ? Vec3{0, 1, 0} : corner.face_normal) >
            1 - 1e-6);
    }
  }
}

}  // namespace
}  // namespace deckmesh::test
