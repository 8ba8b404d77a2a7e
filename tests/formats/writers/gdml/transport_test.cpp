#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "kernel/geometry/spread_points.h"
#include "tests/support/decks.h"
#include "tests/support/gdml.h"
#include "tests/support/geant4.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;

std::string write_gdml(const Sandbox& box, const std::string& deck,
                       std::vector<std::string> options = {}, const std::string& file = "a.gdml") {
  options.insert(options.begin(), {"convert", box.write("a.pha", deck), "-o", file});
  std::string remarks = succeed(box, options);
  if (fs::exists(shared_folder())) CHECK(schema_errors(box / file).empty());
  return remarks;
}

TEST_CASE("Files with prefixes load side by side in Geant4") {
  const Sandbox box;
  const std::string solids = GENERATE("analytic", "mesh");
  write_gdml(box, "{\"x\" [Box: dx=2 dy=2 dz=2] formula=H2O rho=1}",
             {"--prefix", "a0", "--solids", solids}, "a.gdml");
  write_gdml(box, "{\"x\" [Box: dx=8 dy=8 dz=8] formula=Fe rho=7.9}",
             {"--prefix", "b_", "--solids", solids}, "b.gdml");
  CHECK(Gdml(box / "b.gdml").count("//*[@name and not(starts-with(@name, 'b_'))]") ==
        1);  // The setup.
  box.write("both.gdml",
            R"(<gdml><define/><materials><element name="N" Z="7"><atom value="14"/></element>
    <material name="gas"><D value="1e-20"/><fraction n="1" ref="N"/></material></materials>
    <solids><box name="hall" x="900" y="900" z="900"/></solids>
    <structure><volume name="Hall"><materialref ref="gas"/><solidref ref="hall"/>
    <physvol><file name="a.gdml"/><position name="left" x="-200"/></physvol>
    <physvol><file name="b.gdml"/><position name="right" x="200"/></physvol></volume></structure>
    <setup name="Default" version="1"><world ref="Hall"/></setup></gdml>)");
  const Json found = judged_by_geant4(box, "both.gdml", {.rays = {{{{-400, 0, 0}, {400, 0, 0}}}}});
  CHECK(found["rays"][0].get<double>() == Approx(2 + 8 * 7.9));
  CHECK_THAT(box.deckmesh({"convert", "a.pha", "-o", "c.gdml", "--prefix", "1 a"}).err,
             Contains("--prefix takes"));
}

TEST_CASE("Materials have in Geant4 the mean excitation energies of its own tables") {
  const Sandbox box;
  box.write("a.csv", "match,density,composition,I (eV)\nown,,H2O,75\nrenamed,,C5H8O2\n");
  write_gdml(box,
             "#define bone 1.8\n{[Sphere: r=1] rho=WATER} {[Sphere: x=3 r=1] rho=bone} {[Sphere: "
             "x=6 r=1] rho=G4_Al}"
             "{[Sphere: x=9 r=1] rho=1.05} {\"own\" [Sphere: x=12 r=1] rho=1} {\"renamed\" "
             "[Sphere: x=15 r=1] rho=1.2}",
             {"--materials", "a.csv"});
  Geant4Job job;
  for (int i = 0; i < 6; ++i) job.points.push_back({30.0 * i, 0, 0});
  const Json found = judged_by_geant4(box, "a.gdml", job);
  std::vector<double> energies;
  for (const Json& point : found["points"]) energies.push_back(point["excitation"]);
  CHECK_THAT(energies, Catch::Approx<double>({78, 110, 166, 78, 75, 74}));
  CHECK(found["points"][2]["density"].get<double>() == Approx(2.699));
}

TEST_CASE("A beam along the seam of two parts sees matter") {
  const std::string solids = GENERATE("analytic", "mesh");
  const std::string deck = GENERATE(
      "{[Box: x=-5 dx=10 dy=20 dz=20] rho=1} {[Box: x=5 dx=10 dy=20 dz=20] rho=1}",
      "{[Cylinder_z: r=5 l=20 r(1,-1,0)<0] rho=1} {[Cylinder_z: r=5 l=20 r(1,-1,0)>0] rho=1}",
      "{[Box: dx=9 dy=9 dz=20] rho=5} {[Box: y=1 dx=2 dy=2 dz=20] rho=1} {[Box: y=-1 dx=2 dy=2 "
      "dz=20] rho=1}");
  const Sandbox box;
  write_gdml(box, deck, {"--solids", solids});
  CHECK(judged_by_geant4(box, "a.gdml", {.rays = {{{{0, 0, -105}, {0, 0, 105}}}}})["rays"][0]
            .get<double>() == Approx(20));
}

TEST_CASE("A sliver that Geant4 cannot find is named, and a film is left out of a mesh") {
  const Sandbox box;
  const auto with_bore = [](double radius) {
    return fmt::format(
        "{{\"rim\" [Box: dx=100 dy=100 dz=1] rho=1}} {{[Cylinder_z: r={} l=2] rho=0}}", radius);
  };
  CHECK_THAT(write_gdml(box, with_bore(70.7)), Contains("only a sliver is left of rim"));
  CHECK_THAT(write_gdml(box, with_bore(65)), !Contains("sliver"));
  judged_by_geant4(box, "a.gdml");
  CHECK_THAT(
      write_gdml(
          box,
          "{\"film\" [Box: dx=300 dy=300 dz=10.00002] rho=1} {[Box: dx=400 dy=400 dz=10] rho=2}",
          {"--solids", "mesh"}),
      Contains("'film' is left out"));
}

TEST_CASE("What pierces a part in numbers becomes its daughters") {
  // Two slabs that overlap, each with a core, and a bar that is cut by some of the rods. The rods
  // are plain, filled, hollow or leaning into their neighbours.
  std::string deck =
      "{[Box: dx=14 dy=14 dz=2] rho=1} {[Box: dx=13 dy=13 dz=0.5] rho=2}"
      "{[Cylinder_z: z=1.5 r=10 l=2] rho=3} {[Box: z=0.5 dx=30 dy=0.5 dz=0.4] rho=4}";
  for (int i = 0; i < 49; ++i) {
    const int row = i / 7;
    const std::string at = fmt::format("x={} y={} l=8", 1.5 * (i % 7 - 3), 1.5 * (row - 3));
    deck += fmt::format("{{[Cylinder: {} r=0.5 axis({},0,1)] rho={}}}", at, i % 5 == 0 ? 0.4 : 0,
                        i % 4 == 0 ? 0 : 5 + i);
    if (i % 3 == 0) deck += fmt::format("{{[Cylinder_z: {} r=0.2] rho=0.5}}", at);
  }
  const Sandbox box;
  write_gdml(box, deck);
  const Gdml file(box / "a.gdml");
  CHECK(file.count("//volume[@name='Box_1']/physvol") > 40);
  const Model model = model_of(deck);
  Geant4Job job{.samples = 300};
  const Bounds around{{-70, -70, -42}, {70, 70, 42}};
  for (int i = 0; i < 20000; ++i) job.points.push_back(spread_point(around, i + 1));
  for (int i = 0; i < 300; ++i) job.rays.push_back({job.points[i], job.points[i + 1]});
  const Json found = judged_by_geant4(box, "a.gdml", job);
  int wrong = 0;
  for (std::size_t i = 0; i < job.points.size(); ++i) {
    const double density = density_at(model, job.points[i] / 10);
    wrong += std::abs(found["points"][i]["density"].get<double>() - density) > 1e-9 ||
                     file.locate(job.points[i]).is_overlap
                 ? 1
                 : 0;
  }
  CHECK(wrong == 0);
}

TEST_CASE("pyg4ometry loads ellipsoids") {
  const Sandbox box;
  write_gdml(box, "{\"egg\" [Ellipsoid: dx=3 dy=2 dz=1] formula=H2O rho=1}");
  CHECK(read_back(box, "pyg4ometry", "a.gdml")["names"] == Json::array({"egg", "World"}));
}

}  // namespace
}  // namespace deckmesh::test
