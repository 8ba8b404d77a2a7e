#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/read_back.h"
#include "tests/support/step_parts.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Names = std::vector<std::string>;

constexpr double pi = std::numbers::pi;

std::size_t count_of(std::string_view word, std::string_view text) {
  std::size_t count = 0;
  for (auto at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1))
    ++count;
  return count;
}

TEST_CASE("Systems, pipelines and templates are an assembly in STEP") {
  const Sandbox box;
  box.write("a.3dd",
            "T stub\n;\n1\ncyl 10 50 0 0 0 1 0 0\n#\n"
            "C stub\n100 0 0 1 0 0 0 1 0\nnam east;sid 7;pli feed;;\n#\n"
            "C stub\n0 200 0 0 1 0 0 0 1\nnam north;sid 7;pli feed;;\n#\n"
            "I\nnam tank;sid 8;;\n1\nsph 30 0 0 0\n#\n");
  succeed(box, {"convert", "a.3dd", "-o", "a.step"});
  CHECK(count_of("CYLINDRICAL_SURFACE", read_file(box / "a.step")) == 1);
  const Json products = read_back(box, "opencascade", "a.step");
  REQUIRE(products.size() == 3);
  CHECK(products[0]["names"] == Json{"a", "system_7", "feed", "east", "stub"});
  CHECK(products[1]["names"] == Json{"a", "system_7", "feed", "north", "stub"});
  CHECK(products[2]["names"] == Json{"a", "system_8", "tank"});
  CHECK_THAT(products[0]["bounds"].get<std::vector<double>>(),
             Catch::Approx<double>({100, -10, -10, 150, 10, 10}).margin(1e-5));
  CHECK_THAT(products[1]["bounds"].get<std::vector<double>>(),
             Catch::Approx<double>({-10, 200, -10, 10, 250, 10}).margin(1e-5));
  CHECK(products[0]["colour"] == products[1]["colour"]);
  CHECK(products[0]["colour"] != products[2]["colour"]);
}

TEST_CASE("Names and colours come back from STEP as they were") {
  const Sandbox box;
  const std::string name = GENERATE(std::string("it's 2\" \\X2\\ @1 1.00000000000000E+00"),
                                    "насос 配管 " + std::string(300, 'x'));
  box.write("a.mtl", "newmtl paint\nKd 0.2 0.4 0.8\n");
  box.write("a.obj",
            "mtllib a.mtl\no " + name + "\nusemtl paint\n" + obj_of(box_between({}, {20, 30, 40})));
  succeed(box, {"convert", "a.obj", "-o", "a.step"});
  const Json product = read_back(box, "opencascade", "a.step").at(0);
  CHECK(product["names"] == Json::array({name}));
  CHECK_THAT(product["colour"].get<std::vector<double>>(),
             Catch::Approx<double>({0.2, 0.4, 0.8}).margin(0.005));
}

TEST_CASE("The options that choose and cut parts work for STEP") {
  const Sandbox box;
  box.write("a.pha",
            "{\"left\" [Sphere: r=1] rho=1}\n{\"right\" [Sphere: x=1 r=1] rho=1}\n"
            "{\"far\" [Box: x=9 dx=1 dy=2 dz=3] rho=2}\n");
  const auto convert = [&](const std::string& file, Names options) {
    options.insert(options.begin(), {"convert", "a.pha", "-o", file});
    succeed(box, options);
  };
  convert("fused.step", {"--by", "material"});
  convert("cut.step", {"--only", "right", "--bounds=1,-5,-5,5,5,5"});
  convert("mesh.step", {"--only", "right", "--solids", "mesh"});
  convert("one.step", {"--split"});
  const Json found = read_all_back(
      box, "opencascade", {"fused.step", "cut.step", "mesh.step", "one.left.step", "one.far.step"});
  const auto volume = [&](std::size_t file) {
    return found[file].at(0)["volume"].get<double>() / 1000;
  };
  CHECK(found[0].size() == 2);
  CHECK(volume(0) == Approx(9 * pi / 4));
  CHECK(found[1].size() == 1);
  CHECK(volume(1) == Approx(2 * pi / 3));
  CHECK(found[2][0]["faces"].size() == 1);
  CHECK(found[2][0]["faces"]["Plane"] > 100);
  CHECK(volume(2) == Approx(4 * pi / 3).epsilon(0.03));
  CHECK(volume(3) == Approx(11 * pi / 12));
  CHECK(found[4][0]["names"] == Json::array({"far"}));
}

TEST_CASE("Options that STEP and IFC cannot follow are refused") {
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}");
  const std::string command =
      GENERATE("deckmesh convert a.pha -o a.step", "deckmesh convert a.pha -o a.ifc");
  CHECK_THAT(box.shell(command + " --unit m").err, Contains("in millimetres"));
  CHECK_THAT(box.shell(command + " --manifold").err, Contains("add --solids mesh"));
  CHECK(box.files() == Names{"a.pha"});
}

TEST_CASE("STEP and IFC have the same bytes on any number of threads") {
  const Sandbox box;
  const std::string format = GENERATE("step", "ifc");
  const std::string deck = project_folder() / "corpus/plant/pump-station.3dd";
  succeed(box, {"convert", deck, "-o", "a." + format, "--threads", "1"});
  succeed(box, {"convert", deck, "-o", "b." + format, "--threads", "3"});
  CHECK((read_file(box / ("a." + format)) == read_file(box / ("b." + format))));
}

TEST_CASE("The faults of a deck can be shown in STEP and IFC") {
  const Sandbox box;
  box.write(
      "a.3dd",
      "I\n;\n1\nbox 10 10 10 0 0 0 1 0 0 0 1 0\n#\nI\n;\n1\nbox 10 10 10 8 0 0 1 0 0 0 1 0\n#\n");
  CHECK(box.deckmesh({"check", "a.3dd", "--faults", "a.step"}).status == 1);
  CHECK(box.deckmesh({"check", "a.3dd", "--faults", "a.ifc"}).status == 1);
  CHECK(read_back(box, "opencascade", "a.step").at(0)["volume"].get<double>() == Approx(200));
  CHECK(read_back(box, "ifcopenshell", "a.ifc")["elements"].at(0)["volume"].get<double>() ==
        Approx(200));
}

TEST_CASE("Only a job that writes STEP loads OpenCASCADE") {
  const Sandbox box;
  box.write("a.pha", "{[Sphere: r=1] rho=1}");
  CHECK_THAT(box.shell("LD_DEBUG=files deckmesh convert a.pha -o a.ifc").err, !Contains("libTK"));
  CHECK_THAT(box.shell("LD_DEBUG=files deckmesh convert a.pha -o a.step").err, Contains("libTK"));
}

}  // namespace
}  // namespace deckmesh::test
