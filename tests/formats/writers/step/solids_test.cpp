#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/random_decks.h"
#include "tests/support/read_back.h"
#include "tests/support/step_parts.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Faces = std::map<std::string, int>;

constexpr double pi = std::numbers::pi;

void check_solid(const Json& product, double volume, const Faces& faces) {
  INFO(product.dump());
  CHECK(product["valid"] == true);
  CHECK(product["volume"].get<double>() == Approx(volume).epsilon(1e-5));
  CHECK(product["faces"] == Json(faces));
}

TEST_CASE("Each entity of a plant has its true faces in STEP, however it lies") {
  std::mt19937 random(1);
  const std::vector<KnownEntity> entities =
      known_entities(random_frame(random, GENERATE(0.0, 4e5)));
  const Sandbox box;
  box.write("a.3dd", objects_of(entities));
  succeed(box, {"convert", "a.3dd", "-o", "a.step", "--strict"});
  const Json products = read_back(box, "opencascade", "a.step");
  REQUIRE(products.size() == entities.size());
  for (std::size_t i = 0; i < entities.size(); ++i) {
    CHECK(products[i]["names"].back() == entities[i].name);
    check_solid(products[i], entities[i].volume, entities[i].faces);
  }
}

TEST_CASE("What is left of an object that others cut or touch has its true faces in STEP") {
  // Of the first object, in cubic centimetres.
  const std::vector<std::tuple<std::vector<std::string>, double, Faces>> cases{
      {{"Ellipsoid_free: x=7 dx=1 dy=2 dz=3 a_z(1,2,2) a_x(2,-1,0)"},
       8 * pi,
       {{"BSplineSurface", 1}}},
      {{"Ellipt_Cyl_z: dx=1 dy=2 l=3 x>0"}, 3 * pi, {{"BSplineSurface", 1}, {"Plane", 3}}},
      {{"Box: dx=4 dy=4 dz=4", "Sphere: r=1"}, 64 - 4 * pi / 3, {{"Plane", 6}, {"Sphere", 1}}},
      {{"Box: dx=4 dy=4 dz=4", "Cylinder: r=1 l=9 axis(0,1,4)"},
       64 - pi * std::sqrt(17),
       {{"Plane", 6}, {"Cylinder", 1}}},
      // A napkin ring of height 8.
      {{"Sphere: r=5", "Cylinder_z: r=3 l=12"}, pi * 512 / 6, {{"Sphere", 1}, {"Cylinder", 1}}},
      // Less the lens of two balls.
      {{"Sphere: r=1", "Sphere: x=1 r=1"}, 4 * pi / 3 - 5 * pi / 12, {{"Sphere", 2}}},
      // Less Steinmetz's solid, which leaves two pieces that touch at two points.
      {{"Cylinder_z: r=1 l=4", "Cylinder_x: r=1 l=4"}, 4 * pi - 16.0 / 3, {}},
      // Less Viviani's solid, whose rim crosses itself.
      {{"Sphere: r=2", "Cylinder_z: x=1 r=1 l=6"}, 32 * pi / 3 - 16 * (3 * pi - 4) / 9, {}},
      // The ball touches the rod along a circle, and the box at six points.
      {{"Cylinder_z: r=1 l=4", "Sphere: r=1"}, 8 * pi / 3, {}},
      {{"Box: dx=2 dy=2 dz=2", "Sphere: r=1"}, 8 - 4 * pi / 3, {}}};
  const Sandbox box;
  std::vector<std::string> files;
  for (const auto& [objects, volume, faces] : cases) {
    std::string deck;
    for (const std::string& object : objects)
      deck += fmt::format("{{[{}] rho={}}}\n", object, deck.empty() ? 1 : 0);
    files.push_back(fmt::format("{}.stp", files.size()));
    succeed(box, {"convert", box.write("a.pha", deck), "-o", files.back(), "--strict"});
  }
  const Json found = read_all_back(box, "opencascade", files);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const auto& [objects, volume, faces] = cases[i];
    const Json& product = found[i].at(0);
    if (!faces.empty()) {
      check_solid(product, 1000 * volume, faces);
      continue;
    }
    // Where it touches itself, there are several right ways to part the faces.
    INFO(product.dump());
    CHECK(product["valid"] == true);
    CHECK(product["volume"].get<double>() == Approx(1000 * volume).epsilon(1e-5));
    CHECK(product["faces"].value("Plane", 0) <= 6);
  }
}

TEST_CASE("A pipe with a bend and a reducer has a handful of faces") {
  const Sandbox box;
  box.write("a.3dd", dump_of({"cyl 50 400 -400 0 0 1 0 0", "tor 150 50 1.570796 0 0 0 1 0 0 0 1 0",
                              "cone 50 30 100 150 150 0 0 1 0"}));
  succeed(box, {"convert", "a.3dd", "-o", "a.step", "--by", "all"});
  check_solid(read_back(box, "opencascade", "a.step").at(0),
              pi * (2500 * (400 + 75 * pi) + 100 * 4900 / 3.0),
              {{"Cylinder", 1}, {"Torus", 1}, {"Cone", 1}, {"Plane", 2}});
}

TEST_CASE("A mesh has its coplanar triangles merged in STEP") {
  const Sandbox box;
  box.write("a.obj", obj_of(box_between({}, {20, 30, 40}) +
                            inside_out(box_between({1, 1, 1}, {11, 11, 11}))));
  succeed(box, {"convert", "a.obj", "-o", "a.step"});
  check_solid(read_back(box, "opencascade", "a.step").at(0), 23000, {{"Plane", 12}});
}

TEST_CASE("A rod of some nanometres is a true solid in STEP") {
  const Sandbox box;
  box.write("a.3dd", "1\ncyl 2e-6 1e-6 0 0 0 0 0 1\n");
  succeed(box, {"convert", "a.3dd", "-o", "a.step"});
  check_solid(read_back(box, "opencascade", "a.step").at(0), pi * 4e-18,
              {{"Cylinder", 1}, {"Plane", 2}});
}

TEST_CASE("Random decks give valid STEP solids, which are true or else named") {
  const Sandbox box;
  std::vector<std::string> files;
  std::vector<Listing> listings;
  std::vector<std::string> remarks;
  for (unsigned seed = 0; seed < random_runs(45); ++seed) {
    const RandomDeck deck(seed, true);
    box.write(deck.file_name(), deck.text());
    files.push_back(fmt::format("{}.step", seed));
    listings.push_back(listing_of(box, {deck.file_name()}));
    remarks.push_back(succeed(box, {"convert", deck.file_name(), "-o", files.back()}));
    if (remarks.back().find("is written with") != std::string::npos)
      CHECK(box.deckmesh({"convert", deck.file_name(), "-o", "strict.step", "--strict"}).status ==
            1);
  }
  const Json found = read_all_back(box, "opencascade", files);
  std::size_t parts = 0;
  std::size_t untrue = 0;
  for (unsigned seed = 0; seed < files.size(); ++seed) {
    INFO(RandomDeck(seed, true).text());
    const StepVerdict verdict(found[seed], listings[seed]);
    CHECK(verdict.missing.empty());
    CHECK(verdict.invalid.empty());
    for (const std::string& name : verdict.untrue)
      CHECK_THAT(remarks[seed], Contains("'" + name + "' is written with"));
    parts += listings[seed].parts.size();
    untrue += verdict.untrue.size();
  }
  // These decks are made of tangencies and near misses. Even so, facets must be the exception.
  CHECK(10 * untrue < parts);
}

}  // namespace
}  // namespace deckmesh::test
