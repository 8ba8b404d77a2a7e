#include "tests/support/gdml.h"

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "kernel/analytic/analytic.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/files.h"
#include "tests/support/geant4.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

/// Points in and around each region, in the deck's unit.
std::vector<Vec3> points_around(const Model& model, std::size_t count) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> share(-0.05, 1.05);
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < count; ++i) {
    const Bounds box = bounds_of(model.regions[i % model.regions.size()].expression, model.shapes);
    if (box.empty()) continue;
    Vec3& point = points.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = std::lerp(box.low[axis], box.high[axis], share(random));
  }
  return points;
}

class Written {
 public:
  Written(const std::string& name, const std::string& deck, std::vector<std::string> options = {})
      : model(model_of(deck, name)) {
    box.write(name, deck);
    box.write("table.csv", "left*,7.85,Fe,steel\nright,2.7,Al:100\n");
    options.insert(options.begin(), {"convert", name, "-o", "a.gdml"});
    const Outcome outcome = box.deckmesh(options);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    remarks = outcome.err;
    file_.emplace(box / "a.gdml");
    if (fs::exists(shared_folder())) CHECK(schema_errors(box / "a.gdml").empty());
  }

  const Gdml* operator->() const { return &file_.value(); }

  /// Of the points around the regions, those where the file has an overlap or another owner.
  int strays(std::size_t count = 4000) const {
    int result = 0;
    for (const Vec3& point : points_around(model, count)) {
      const Gdml::Location found = (*this)->locate(model.unit.in(millimetre)*point);
      result += found.is_overlap || found.name != owner_at(model, point) ? 1 : 0;
    }
    return result;
  }

  Model model;
  Sandbox box;
  std::string remarks;

 private:
  std::optional<Gdml> file_;
};

const std::string turned_bar = "[Ellipt_Cyl: dx=1 dy=2 l=9 a_x(2,3,6) a_y(3,-6,2)]";
const std::string turned_egg = "[Ellipsoid_free: x=1 dx=1 dy=2 dz=4 a_x(1,4,8) a_y(4,7,-4)]";

TEST_CASE("Rotations about three axes are right as placement and as operand") {
  const Written gdml("a.pha", "{" + turned_bar + " rho=1} {" + turned_egg + " rho=2}");
  const std::string all_three = "rotation[@x!=0 and @y!=0 and @z!=0]";
  CHECK(gdml->count("//physvol/" + all_three) == 2);
  CHECK(gdml->count("//subtraction/" + all_three) == 1);
  CHECK(gdml.strays() == 0);
}

TEST_CASE("Geant4 finds the placed primitives where the deck has them") {
  const auto [name, deck] = GENERATE(table<std::string, std::string>(
      {{"a.pha", "{[Sphere: r=30] rho=1} {" + turned_bar +
                     " rho=2} {[Ellipsoid_free: x=15 dx=1 dy=2 dz=4 a_x(1,4,8) a_y(4,7,-4)] rho=3}"
                     "{[Cone: center(-15,0,0) axis(1,2,3) r1=3 r2=1 l=8] rho=4} {[Box: y=15 dx=1 "
                     "dy=2 dz=3] rho=5}"},
       {"a.3dd",
        "4 box 10 20 30 0 0 0 2 3 6 3 -6 2 tor 30 10 2 200 0 0 1 4 8 4 7 -4 cyl 5 30 -200 0 0 1 2 "
        "3 "
        "sweep 30 0 200 0 2 3 6 3 -6 2 2 3 6 2 3 6 1 4 0 0 0 20 0 0 20 5 0 5 5 0 0 20"}}));
  const Written gdml(name, deck);
  REQUIRE(gdml->count("//first") == 0);
  Geant4Job job;
  std::vector<std::string> expected;
  for (const Vec3& point : points_around(gdml.model, 1500)) {
    job.points.push_back(gdml.model.unit.in(millimetre)*point);
    const std::string owner = owner_at(gdml.model, point);
    expected.push_back(owner.empty() ? "World" : owner);
  }
  const nlohmann::json verdict = judged_by_geant4(gdml.box, "a.gdml", job);
  std::vector<std::string> found;
  for (const nlohmann::json& point : verdict["points"]) found.push_back(point["name"]);
  INFO(deck);
  CHECK((found == expected));
}

TEST_CASE("What lies within a part is its daughter, and only what crosses is subtracted") {
  const auto subtractions = [](const std::string& second, std::size_t daughters) {
    const Written gdml("a.pha", "{\"host\" [Sphere: r=3] rho=1} {[" + second + "] rho=2}");
    CHECK(gdml->count("//volume[@name='host']/physvol") == daughters);
    CHECK(gdml.strays(1000) == 0);
    return gdml->count("//subtraction");
  };
  CHECK(subtractions("Sphere: x=1.5 y=2 r=0.5", 1) == 0);
  CHECK(subtractions("Sphere: r=2.99999", 1) == 0);
  CHECK(subtractions("Sphere: r=3 x>1", 1) == 0);
  CHECK(subtractions("Sphere: x=2.1 y=2.8 r=0.5", 0) == 0);
  // The facets show neither of these.
  CHECK(subtractions("Sphere: x=1.5 y=2 r=0.500001", 0) == 1);
  CHECK(subtractions("Sphere: x=2.1 y=2.8 r=0.500001", 0) == 1);
}

TEST_CASE(
    "A subtraction reaches past the faces that it shares, and a clip is a box just large enough") {
  const Written bore("a.pha", "{[Box: dx=2 dy=2 dz=2] rho=1} {[Cylinder_z: x=1 r=0.5 l=2] rho=2}");
  CHECK(bore->count("//tube[@name=//subtraction/second/@ref and @z>20 and @z<25]") == 1);
  CHECK(bore.strays() == 0);
  const Written half("a.pha",
                     "{[Cylinder: axis(3,7,1) l=10 r=1] rho=1} {[Cylinder: axis(-3,-7,-1) l=12 r=1 "
                     "r(1,2,3)>0.3] rho=2}");
  CHECK(half->count("//box[@name=//subtraction/second/@ref]") == 1);
  CHECK(half.strays() == 0);
  const Written lens("a.pha", "{[Sphere: r=100 r(1,2,2)>99.995] rho=1}");
  CHECK(lens->count("//box[@name=//second/@ref and @x<25 and @y<25 and @z<25]") == 1);
  const Written block("a.pha", "{[Sphere: r=100 x>0 y>0 z>0 x<2 y<2 z<4] rho=1}");
  CHECK(block->count("//orb|//intersection") == 0);
  CHECK(block->count("//box[@x=20 and @y=20 and @z=40]") == 1);
}

TEST_CASE("A hundred subtractions make a shallow tree") {
  std::string deck = "surface/slab/reflect/box/-11,-11,-1/11,11,1\n";
  std::string region = "region/dimpled/le slab";
  for (int i = 0; i < 100; ++i) {
    deck += fmt::format("surface/s{}/intrface/sphere/{},{},1/0.{}\n", i, 2 * (i % 10) - 9,
                        2 * (i / 10) - 9, 400 + i);
    region += fmt::format(" &\nand gt s{}", i);
  }
  const Written gdml("a.lgi", deck + region + "\n");
  CHECK(gdml->depth() == 8);
  CHECK(gdml.strays() == 0);
}

TEST_CASE("Holes, parts that are left out and a crop leave the world's material") {
  const std::string deck =
      "{\"a\" [Sphere: r=3] rho=1} {[Sphere: r=2] rho=0} {\"c\" [Sphere: r=1] rho=2} {[Sphere: x=3 "
      "r=0.5] rho=0}";
  const Written gdml("a.pha", deck, {"--world-material", "G4_AIR", "--bounds=-9,-9,-9,9,9,0.5"});
  for (const Vec3& point : {Vec3{15, 0, 0}, Vec3{28, 0, 0}, Vec3{0, 0, 7}})
    CHECK(gdml->locate(point).density == 0.00120479);
  CHECK(gdml->locate({0, 0, 0}).density == 2);
  CHECK(gdml->locate({0, 25, 0}).density == 1);
  CHECK(Written("a.pha", deck, {"--exclude", "c", "--world-material", "He@0.5"})
            ->locate({})
            .density == 0.5);
  CHECK(Written("a.pha", deck, {"--only", "c", "--unit", "cm"})->locate({9, 0, 0}).name == "c");
  CHECK(
      gdml.box.deckmesh({"convert", "a.pha", "-o", "b.gdml", "--world-material", "ether"}).status ==
      2);
  CHECK(gdml.box.deckmesh({"convert", "a.pha", "-o", "b.gdml", "--by", "all"}).status == 2);
}

TEST_CASE("Names are legal and unique, and the deck's own go along with tags and materials") {
  const Written gdml("a.3dd",
                     "I nam plate_10x20;k <a&b>;; 1 sph 1 0 0 0 # I nam 3/4\" bolt;; 1 sph 1 5 0 0 "
                     "# I nam 3 4  bolt;; 1 sph 1 10 0 0 #"
                     "I nam World;; 1 sph 1 15 0 0 # I nam left arm;; 1 sph 1 20 0 0 # I nam "
                     "right;; 1 sph 1 25 0 0 #",
                     {"--materials", "table.csv"});
  CHECK(gdml.strays(500) == 0);
  CHECK(gdml->text("//auxiliary[@auxvalue='k']/auxiliary/@auxvalue") == "<a&b>");
  CHECK(gdml->count("//auxiliary[@auxtype='color']") == 6);
  CHECK(gdml->locate({0, 0, 0}).density == 1);
  CHECK_THAT(gdml.remarks, Contains("that of water"));
  CHECK(gdml->locate({20, 0, 0}).density == 7.85);
  CHECK(gdml->locate({25, 0, 0}).density == 2.7);
  CHECK(gdml->text("//element[@name=//material[@name='steel']/composite/@ref]/@Z") == "26");
  CHECK(Written("a.pha", "{[Sphere: r=1] formula=CH3COOH rho=1.05}")
            ->count("//material[composite[@n=2] and composite[@n=4]]") == 1);
}

TEST_CASE("Plant entities are true solids where GDML has them, however they are turned") {
  const std::string head = "sweep 30 {0} {3} {1} {3} {3} ";
  const std::string slanted = "sweep 30 {0} {3} {1} {4} {3} ";
  const auto [text, solid] = GENERATE_COPY(table<std::string, std::string>({
      {"tor 30 10 5 {0} {1} {2}", "torus"},
      {"dish 10 -4 {0} {3}", "orb"},
      {"econe 10 0 30 0 {0} {3} {1}", "cone"},
      {head + "1 3 10 0 1 0 0 4 0 -5.22915 -6.05442 1 0 0 -4", "tube[@rmin>7.9]"},
      {slanted + "2 1 9 0 1 0 0 6.28319 1 7 0 1 0 0 6.28319", "cutTube[@rmin=7]"},
      {slanted +
           "2 4 0 0 0 20 0 1 20 10 1.5708 0 30 20 1 0 20 -0.3 3 5 5 0 10 5 1 10 7 3.14159 0 5 9",
       "xtru"},
      {head + "1 2 0 0 0 10 0 1 0 0 4", "xtru"},
      {"econe 10 4 30 15 {0} {3} {1}", "tessellated"},
      {"tor 10 10 2 {0} {1} {2}", "tessellated"},
      {"tor 4 10 2 {0} {1} {2}", "tessellated"},
      {head + "1 1 0 0 2 0 10 10 10 10 0", "tessellated"},
  }));
  std::mt19937 random(3);
  // The second and third are turns that Geant4 would misread as they stand.
  for (const Frame& frame : {random_frame(random, 1e6), Frame{{}, {-1, 0, 0}, {0, 0, 1}, {0, 1, 0}},
                             Frame{}.spun(1e-8), Frame{{}, {0, 1, 0}, {1, 0, 0}, {0, 0, -1}}}) {
    const std::string entity =
        fmt::format(fmt::runtime(text), numbers(frame.origin), numbers(frame.x), numbers(frame.y),
                    numbers(frame.z), numbers(frame.turn({1, 1, 3})));
    INFO(entity);
    const Written gdml("a.3dd", dump_of({entity, fmt::format("cyl 3 60 {} {}",
                                                             numbers(frame.to_world({2, 3, -20})),
                                                             numbers(frame.z))}));
    CHECK(gdml->count("//" + solid) > 0);
    CHECK((gdml->count("//tessellated") > 0) == (solid == "tessellated"));
    CHECK(gdml.strays(2000) <= (solid == "tessellated" ? 15 : 0));
  }
}

TEST_CASE("A template is one volume placed many times, and a clash is counted") {
  std::string deck = "T stub\n;\n2 cyl 5 10 0 0 0 0 0 1 box 3 2 1 0 0 10 1 0 0 0 1 0\n#\n";
  for (const std::string axes : {"1 0 0 0 1 0", "-1 0 0 0 0 1", "0 1 0 1 0 0", "2 3 6 3 -6 2"})
    deck += fmt::format("C stub\n{} 0 0 {}\nsid 1;;\n#\n", deck.size(), axes);
  deck +=
      "I; 1 box 2 2 2 0 0 0 1 0 0 0 1 0 # I; 1 box 2 2 2 1 1 1 1 0 0 0 1 0 # I; 1 pl 2 0 0 0 0 1 1 "
      "1 1 #";
  const Written gdml("a.3dd", deck);
  CHECK(gdml->count("//volumeref[@ref='stub']") == 4);
  CHECK(gdml.strays() == 0);
  CHECK_THAT(gdml.remarks, Contains("in 1 clash the later object took the space") &&
                               Contains("pl_7 is left out"));
  CHECK_THAT(Written("a.3dd", deck, {"--solids", "mesh"}).remarks,
             Contains("in 1 clash") && Contains("pl_7 is left out"));
}

TEST_CASE("A mesh that touches itself along an edge is opened there") {
  const std::string cavities =
      "{[Box: dx=4 dy=4 dz=4] rho=1} {[Box: x=0.5 y=0.5 dx=1 dy=1 dz=1] rho=2} {[Box: x=-0.5 "
      "y=-0.5 dx=1 dy=1 dz=1] rho=2}";
  const Written gdml("a.pha", cavities, {"--solids", "mesh"});
  CHECK(gdml->count("//tessellated") >= 2);
  CHECK(gdml.strays() == 0);
}

TEST_CASE("Meshes and decks far from the origin get local coordinates") {
  const std::string far =
      "o a\nv 5e8 0 0\nv 500000003 0 0\nv 5e8 3 0\nv 5e8 0 3\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n"
      "o b\nv 500000001 0 0\nv 500000004 0 0\nv 500000001 3 0\nv 500000001 0 3\nf 5 7 6\nf 5 6 "
      "8\nf 6 7 8\nf 5 8 7\n";
  for (const std::string kind : {"analytic", "mesh"}) {
    const Written gdml("a.obj", far, {"--solids", kind});
    CHECK(gdml->count("//position[@x>10]") == 1);
    CHECK(gdml.strays() == 0);
  }
}

TEST_CASE("GDML keeps no thin overlap, and loses no thin part") {
  // Each point is in the overlap or the part by the deck's own numbers.
  const auto [name, point, owner] = GENERATE(table<std::string, Vec3, std::string>(
      {{"rod-too-thick-for-its-hole.lgi", {0.6 * 0.9985, 0.8 * 0.9985, 0}, "b"},
       {"rod-dents-a-plane.lgi", {0.6 * 1.0005, 0.8 * 1.0005, 0}, "b"},
       {"ball-in-a-wall.lgi", {79.9375, 51.4981, 50}, "tank"},
       {"thin-shell.lgi", {0.6 * 0.9985, 0.8 * 0.9985, 0}, "shell"},
       {"well-near-the-rim.lgi", {998.8, 37, -50}, "well"}}));
  CAPTURE(name);
  const Written file(name, read_file(project_folder() / "tests/cases/true-shapes" / name));
  const Gdml::Location found = file->locate(1000 * point);
  CHECK_FALSE(found.is_overlap);
  CHECK(found.name == owner);
}

}  // namespace
}  // namespace deckmesh::test
