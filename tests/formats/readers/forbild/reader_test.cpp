#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using std::numbers::pi;

TEST_CASE("Each volume type has its volume and lies the right way") {
  // Each shape holds `in` and not `out`, and would fail at one of them if turned or mirrored.
  const auto [shape, volume, in, out] = GENERATE(table<std::string, double, Vec3, Vec3>({
      {"Sphere: center(5,0,0) r=2", 32 * pi / 3, {6.9, 0, 0}, {0, 0, 0}},
      {"Box: y=1 dx=1 dy=2 dz=3", 6, {0.4, 1.9, 1.4}, {0.6, 1, 0}},
      {"Cylinder_x: r=1 l=6", 6 * pi, {2.9, 0, 0.9}, {3.1, 0, 0}},
      {"Cylinder_y: r=1 l=6", 6 * pi, {0.9, 2.9, 0}, {0, 3.1, 0}},
      {"Cylinder_z: r=1 l=6", 6 * pi, {0, 0.9, 2.9}, {0, 0, 3.1}},
      {"Cylinder: r=1 l=6 axis(1,2,2)", 6 * pi, {0.9, 1.8, 1.8}, {-0.9, 1.8, 1.8}},
      {"Ellipsoid: dx=1 dy=2 dz=3", 8 * pi, {0, 1.3, 2.1}, {1.1, 0, 0}},
      {"Ellipsoid_free: dx=1 dy=2 dz=3 a_x(1,1,0) a_y(0,0,1)", 8 * pi, {2, -2, 0}, {1, 1, 0}},
      {"Ellipsoid_free: dx=1 dy=2 dz=3 a_y(1,1,0) a_z(0,0,5)", 8 * pi, {1.3, 1.3, 0}, {1, -1, 0}},
      {"Ellipsoid_free: dx=1 dy=2 dz=3 a_z(1,1,0) a_x(0,0,1)", 8 * pi, {2, 2, 0}, {0, 0, 1.1}},
      {"Ellipt_Cyl: dx=1 dy=3 l=1 axis(1,0,0) a_x(0,1,1)", 3 * pi, {0.4, 2, -2}, {0, 1, 1}},
      {"Ellipt_Cyl: dx=1 dy=3 l=1 axis(1,0,0) a_y(0,1,1)", 3 * pi, {0.4, 2, 2}, {0, 1, -1}},
      {"Ellipt_Cyl: dx=1 dy=3 l=1 a_x(0,0,1) a_y(1,0,0)", 3 * pi, {2.9, 0.4, 0}, {0, 0.6, 0}},
      {"Ellipt_Cyl: dx=1 dy=3 l=1 axis(0,0,-1)", 3 * pi, {0, 2.9, 0}, {1.1, 0, 0}},
      {"Ellipt_Cyl_x: dy=1 dz=2 l=6", 12 * pi, {2.9, 0, 1.9}, {0, 1.1, 0}},
      {"Ellipt_Cyl_y: dx=1 dz=2 l=6", 12 * pi, {0, 2.9, 1.9}, {1.1, 0, 0}},
      {"Ellipt_Cyl_z: dx=1 dy=2 l=6", 12 * pi, {0, 1.9, 2.9}, {1.1, 0, 0}},
      {"Cone: r1=2 r2=1 l=6 axis(0,-3,0)", 14 * pi, {1.9, 2.9, 0}, {1.1, -2.9, 0}},
      {"Cone_x: r1=2 r2=1 l=6", 14 * pi, {-2.9, 1.9, 0}, {2.9, 1.1, 0}},
      {"Cone_y: r2=2 l=6", 8 * pi, {1.9, 2.9, 0}, {0.1, -2.9, 0}},
      {"Cone_z: r1=1 r2=1 l=6", 6 * pi, {0.9, 0, 2.9}, {0, 0, 3.1}},
      {"Tetrahedron: p2(0,2,0) p3(1,0,0) p4(0,0,3)", 1, {0.1, 1.5, 0.1}, {1.1, 0.1, 0.1}},
      {"Box: dx=2 dy=2 dz=2 r(0,0,-7)>0.5 x>0", 1, {0.5, 0, -0.6}, {0.5, 0, -0.4}},
  }));
  INFO(shape);
  const Model model = model_of("{\"it\" [" + shape + "]}");
  CHECK(owner_at(model, in) == "it");
  CHECK(owner_at(model, out).empty());
  const Soup soup = soup_of(checked_assembly(model, {.tolerance = 1e-3}).parts.at(0).mesh);
  CHECK(volume_of(soup) == Approx(volume).epsilon(2e-3));
  CHECK(PointJudge(soup).winding(in + Vec3{1e-5, 2e-5, 0}) == 1);
  CHECK(PointJudge(soup).winding(out + Vec3{1e-5, 2e-5, 0}) == 0);
}

TEST_CASE("Expressions have the usual precedence and angles in degrees") {
  const auto [expression, value] = GENERATE(table<std::string, double>({
      {"1+2*3", 7},
      {"(1+2)*3", 9},
      {"8/4/2 - 1 - 1", -1},
      {"1/2", 0.5},
      {"-2.+-.5", -2.5},
      {"- 6.8", -6.8},
      {"+1.25e-1", 0.125},
      {"sqrt (16)", 4},
      {"sin(30) + COS(90) + cos(-60) + sin(270)", 0},
      {"tan(45)", 1},
      {"1.5e2mm + 20 mm + 1cm", 18},
  }));
  INFO(expression);
  const Model model = model_of("[Sphere: x=" + expression + " r=1]");
  CHECK(std::get<Ellipsoid>(model.shapes[0]).frame.origin.x == value);
}

TEST_CASE("A length in mm keeps its meaning in a deck of another unit") {
  const Reading reading =
      read_deck("[Sphere: r=5mm x=2]", "a.pha", {.reading = {.unit = millimetre}});
  CHECK(std::get<Ellipsoid>(reading.model.shapes.at(0)).radii.x == 5);
  CHECK(reading.model.unit.name == "mm");
}

TEST_CASE("Every dialect gives the same object") {
  const std::string text = GENERATE(
      "Text \"a\" Phantom{[Cylinder: r=1 l=4 axis(1,0,0)] formula=H2O rho=1.5}",
      "{ [Cylinder: achse (1,0,0) l = 4 r = 1] formel=H2O dichte=1.5 relevance }",
      "Phantom \"a\"\n{ [ Cylinder:r=1; l=4;; axis(1,0,0);]; formula=H2O; rho=1.5;; priority = 1;}",
      "PHANTOM { [CYLINDER: R=1 L=4 AXIS(1,0,0) RHO=1.5] FORMULA=H2O }",
      "[Cylinder: r=10mm l=40mm axis(1mm,0mm,0mm)] formula=H2O rho=1.5");
  const Reading reading = read_deck(text);
  CHECK_THAT(reading.errors + reading.warnings, Catch::Equals(""));
  REQUIRE(reading.model.materials == std::vector<Material>{{"H2O_1.5", 1.5, "H2O"}});
  CHECK(owner_at(reading.model, {1.9, 0.9, 0}) == "Cylinder_1");
  CHECK(owner_at(reading.model, {0, 0, 1.1}).empty());
}

TEST_CASE("A part is named by its label or else by its tissue or shape and its number") {
  const Model model = model_of(R"(
    #define BONE 1.9
    #define MATERIAL(d) formula=H2O rho=d
    { "eye" [Sphere: r=1] rho=BONE }
    { [Sphere: r=1] MATERIAL(BONE) }
    { [Sphere: r=1] rho=BONE*2 }
    { "eye" [Sphere: r=1] }
    Object Shoulder Blade
    { [Sphere: r=1] rho=Brain })");
  std::vector<std::string> names;
  names.reserve(model.regions.size());
  for (const Region& region : model.regions) names.push_back(region.name);
  CHECK(names == std::vector<std::string>{"eye", "BONE_2", "Sphere_3", "eye_4", "Shoulder Blade"});
  CHECK(model.material_of(model.regions[2])->name == "rho_3.8");
  CHECK(model.material_of(model.regions[3]) == nullptr);
  CHECK(model.material_of(model.regions[4])->name == "Brain");
  CHECK(file_and_line(model.regions[1].source) == "deck.pha:5");
}

TEST_CASE("A slip with one reading gets a warning and loses nothing") {
  const auto [first, warning] = GENERATE(table<std::string, std::string>({
      {"{[Sphere: r=1];]; rho=2}", "1:16: warning: this ']' closes nothing"},
      {"{[[Sphere: r=1] rho=2}", "1:3: warning: this '[' is doubled"},
      {"{[Sphere: r=1] rho=2}}", "1:22: warning: this '}' closes nothing"},
      {"{[Sphere: r=1] rho=2", "1:1: warning: this object has no closing '}'"},
      {"{[Sphere: r=1] rho=2;)", "1:22: warning: this ')' is read as the '}'"},
      {"{[Sphere: r=1 rho=2}", "1:20: warning: a ']' is missing"},
      {"{[Sphere r=1] rho=2}", "1:3: warning: a ':' is missing"},
      {"{[Sphere: z=0; .0; r=1] rho=2}", "1:16: warning: this zero has no key"},
      {"{[Sphere: r=1] rho=2 union=-1}", "1:22: warning: union= changes nothing"},
  }));
  const Reading reading = read_deck(first + "\n{[Sphere: x=5 r=1] rho=3}");
  CHECK_THAT(reading.warnings, StartsWith("deck.pha:" + warning));
  REQUIRE(reading.model.regions.size() == 2);
  CHECK(reading.model.material_of(reading.model.regions[0])->density == 2);
  CHECK(owner_at(reading.model, {0.9, 0, 0}) == "Sphere_1");
}

TEST_CASE("A size of zero gives a warning and no part") {
  const std::string shape = GENERATE("Sphere:", "Box: dx=1 dz=1", "Cylinder_z: r=1 l=0",
                                     "Cone_x: l=1", "Tetrahedron: p2(1,0,0) p3(0,1,0) p4(1,1,0)");
  const Reading reading = read_deck("{\"box\" [Box: dx=4 dy=4 dz=4]} {[" + shape + "]}");
  CHECK_THAT(reading.warnings, Contains("is empty"));
  const auto volumes = volumes_of(reading.model);
  CHECK(volumes.size() == 1);
  CHECK(volumes.at("box") == Approx(64).epsilon(1e-14));
  CHECK(owner_at(reading.model, {0, 0, 0}) == "box");
}

TEST_CASE("Bad objects are refused at the right column") {
  const auto [text, error] = GENERATE(table<std::string, std::string>({
      {"[Spere: r=1]", "2: error: unknown shape 'Spere'; did you mean 'Sphere'?"},
      {"[Sphere: dx=1]", "10: error: unknown key 'dx' for Sphere"},
      {"[Cylinder_z: axis(1,0,0)]", "14: error: unknown key 'axis()'"},
      {"{[Sphere: r=1] rhoo=1}",
       "16: error: unknown key 'rhoo' outside the brackets; did you mean 'rho'?"},
      {"[Sphere: r=-1]", "10: error: r is -1, but a size cannot be negative"},
      {"[Sphere: r=1 r=2]", "14: error: 'r' is given twice"},
      {"[Sphere: r=1 x=2 center(1,0,0)]", "18: error: give either center() or x"},
      {"[Sphere: r=sqrt(-1)]", "12: error: sqrt(-1) has no finite value"},
      {"[Sphere: r=tan(90)]", "12: error: tan(90) has no finite value"},
      {"[Sphere: r=1e999]", "12: error: '1e999' is not a finite number"},
      {"[Sphere: r=1e200*1e200]", "17: error: the result is too large"},
      {"[Sphere: r=1e30]", "10: error: 1e+30 is beyond the limit"},
      {"[Sphere: r=nan]", "12: error: 'nan' is not a number"},
      {"[Sphere: r=1,5]",
       "13: error: expected a key such as r=1, or ']', not ','; if that is a decimal comma"},
      {"[Sphere: r=1 5]", "14: error: expected a key"},
      {"[Sphere: r=1; 5;]", "15: error: this number has no key"},
      {"[Sphere: r=1", "13: error: expected a key such as r=1, or ']', not the end of the file"},
      {"[Sphere: r=1 r(0,0,0)<1]", "14: error: the normal of a clip plane cannot be"},
      {"{[Sphere: r=1] rho=inf}", "20: error: expected a finite density"},
      {"{[Sphere: r=1] rho=-1}", "16: error: a density cannot be negative"},
      {"{[Sphere: r=1] rho=1 [Sphere: r=2]}", "22: error: expected '}'"},
      {"[Cylinder: r=1 l=1]", "2: error: Cylinder needs a direction"},
      {"[Cone: axis(0,0,0)]", "8: error: a direction cannot be (0,0,0)"},
      {"[Ellipt_Cyl: dx=1 dy=2 l=1 axis(1,1,0)]",
       "2: error: Ellipt_Cyl needs two of the directions"},
      {"[Ellipsoid_free: a_x(1,0,0) a_y(.01,1,0)]",
       "29: error: a_x and a_y are not at right angles"},
      {"Detector{[Sphere: r=1]}", "11: error: a Detector is a surface"},
      {"Vertebra(1,2)", "1: error: expected an object in braces, not 'Vertebra'; if it is a macro"},
  }));
  CHECK_THAT(read_deck(text).errors, StartsWith("deck.pha:1:" + error));
}

TEST_CASE("One run reports every faulty object") {
  CHECK_THAT(
      read_deck("{[Sphere: r=]}\n{[Box: dx=1 dy=1 dz=1]}\n[Spere: r=1]\n[Box: dx=1/0]\n[Box: q=1]")
          .errors,
      Contains("pha:1:") && !Contains("pha:2:") && Contains("pha:3:") && Contains("pha:4:") &&
          Contains("pha:5:"));
}

TEST_CASE("Each detector surface has its area and place") {
  const double rim = std::sin(0.2) * 10;
  const double sag = 10 - std::cos(0.2) * 10;
  const auto [surface, area, bounds] = GENERATE_COPY(table<std::string, double, Bounds>({
      {"[Plane_xy: z=3] x1=-1 x2=2 nx=8 y1=0 y2=5 ny=8", 15, {{-1, 0, 3}, {2, 5, 3}}},
      {"[Plane_xz: y=3]", 8, {{-2, 3, -1}, {2, 3, 1}}},
      {"[Plane_yz: center(3,1,0)]", 8, {{3, -1, -1}, {3, 3, 1}}},
      {"[Plane: norm(1,0,0) a_x(0,0,2)]", 8, {{0, -1, -2}, {0, 1, 2}}},
      {"[Cylindrical_z: x=10]", 8, {{10 - sag, -rim, -1}, {10, rim, 1}}},
      {"[Cylindrical: z=-10 axis(1,0,0)]", 8, {{-1, -rim, -10}, {1, rim, sag - 10}}},
      {"[Spherical:]", 2 * pi * 10 * sag, {{-rim, -rim, 10 - sag}, {rim, rim, 10}}},
  }));
  INFO(surface);
  const DetectorOptions options{.size = {{4, 2}}, .radius = 10};
  const Reading reading =
      read_deck("Detector{" + surface + "}", "a.pha", {.reading = {.detectors = options}});
  CHECK_THAT(reading.errors + reading.warnings, Catch::Equals(""));
  const Part part = checked_assembly(reading.model, {.tolerance = 1e-4}).parts.at(0);
  CHECK_FALSE(part.is_solid);
  CHECK(area_of(soup_of(part.mesh)) == Approx(area).epsilon(1e-4));
  CHECK(length(extent_of(soup_of(part.mesh)).low - bounds.low) < 2e-4);
  CHECK(length(extent_of(soup_of(part.mesh)).high - bounds.high) < 2e-4);
}

TEST_CASE("Detectors beside objects are kept only on request") {
  const std::string text = "[Sphere: r=1] Detector{[Plane_xy: z=2]}";
  CHECK(read_deck(text).model.surfaces.empty());
  CHECK(read_deck(text).warnings.empty());
  const Reading wanted = read_deck(text, "a.pha", {.reading = {.detectors = {.wanted = true}}});
  CHECK(wanted.model.surfaces.size() == 1);
  CHECK_THAT(wanted.warnings, Contains("--detector-size"));
  CHECK_THAT(read_deck("[Sphere: r=1] Detector{[Plane_xy: r=2]}").errors,
             Contains("unknown key 'r'"));
}

}  // namespace
}  // namespace deckmesh::test
