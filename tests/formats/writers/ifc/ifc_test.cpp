#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/dumps.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Names = std::vector<std::string>;

constexpr double pi = std::numbers::pi;

/// The elements of a valid file, by name.
Json elements_of(const std::string& name, const std::string& deck, Names options = {}) {
  const Sandbox box;
  options.insert(options.begin(), {"convert", box.write(name, deck), "-o", "a.ifc"});
  succeed(box, options);
  const Json found = read_back(box, "ifcopenshell", "a.ifc");
  CHECK(found["errors"] == Json::array());
  Json elements;
  for (const Json& element : found["elements"])
    elements[element["name"].get<std::string>()] = element;
  return elements;
}

TEST_CASE("Each entity of a plant is a true solid in IFC, with small coordinates wherever it is") {
  std::mt19937 random(2);
  const Frame frame = random_frame(random, 5e9);
  const std::vector<KnownEntity> entities = known_entities(frame);
  const Json elements = elements_of("a.3dd", objects_of(entities), {"--strict"});
  for (const KnownEntity& entity : entities) {
    const Json& element = elements.at(entity.name);
    INFO(element.dump());
    CHECK(element["type"] != "Tessellation");
    // The judge measures its own facets.
    CHECK(element["volume"].get<double>() == Approx(entity.volume).epsilon(3e-3));
    CHECK(element["reach"] < 300);
  }
  for (std::size_t axis = 0; axis < 3; ++axis)
    CHECK(elements["ball"]["bounds"][axis].get<double>() - frame.origin[axis] ==
          Approx(-50).margin(0.1));
}

TEST_CASE("Elements have their classes, tags and groups in IFC, and templates are mapped") {
  const Json elements =
      elements_of("a.3dd",
                  "T stub\n;\n1\ncyl 10 50 0 0 0 1 0 0\n#\n"
                  "C stub\n0 200 0 0 1 0 0 0 1\nvpo V-1;sid 7;pli feed;;\n#\n"
                  "I\nnam труба's;sid 7;pli feed;mas 3.5;;\n1\ncyl 10 50 0 0 0 0 0 1\n#\n"
                  "I\nnam bend;sid 7;pli drain;;\n1\ntor 80 10 1 0 0 500 1 0 0 0 1 0\n#\n"
                  "I\nnam tank;sid 8;;\n1\nsph 30 900 0 0\n#\n");
  const Json& valve = elements.at("V-1");
  const Json& pipe = elements.at("труба's");
  CHECK(valve["class"] == "IfcValve");
  CHECK(pipe["class"] == "IfcPipeSegment");
  CHECK(elements.at("bend")["class"] == "IfcPipeFitting");
  CHECK(elements.at("tank")["class"] == "IfcBuildingElementProxy");
  CHECK(pipe["tags"]["mas"] == "3.5");
  CHECK(pipe["groups"] == Json::array({"feed", "system_7"}));
  CHECK(pipe["colour"] == valve["colour"]);
  CHECK(pipe["colour"] != elements["tank"]["colour"]);
  CHECK(valve["type"] == "MappedRepresentation");
  CHECK_THAT(valve["bounds"].get<std::vector<double>>(),
             Catch::Approx<double>({-10, 200, -10, 10, 250, 10}).margin(0.05));
}

TEST_CASE("GlobalIds outlast a revision of the plant") {
  const auto object = [](const std::string& tags, const std::string& radius) {
    return "I\n" + tags + ";\n1\nsph " + radius + " 0 0 0\n#\n";
  };
  const std::string uuid = "obi 00000000-0000-0000-0000-000000000041;nam a;";
  const Json before =
      elements_of("a.3dd", object(uuid, "1") + object("obi 4;nam b;", "2") + object("nam c;", "3") +
                               object("", "4") + object("", "5"));
  const Json after =
      elements_of("b.3dd", object("", "6") + object("", "5") + object("nam c;", "30") +
                               object("obi 4;nam renamed;", "20") + object(uuid, "10"));
  // 0x41 is 11 in base 64.
  CHECK(before.at("a")["id"] == "0000000000000000000011");
  CHECK(after.at("a")["id"] == before["a"]["id"]);
  CHECK(after.at("renamed")["id"] == before.at("b")["id"]);
  CHECK(after.at("c")["id"] == before.at("c")["id"]);
  CHECK(after.at("sph_2")["id"] == before.at("sph_5")["id"]);
  CHECK(after.at("sph_1")["id"] != before.at("sph_4")["id"]);
}

TEST_CASE("Decks with booleans are tessellated in IFC, and so is a plant on request") {
  const Json block =
      elements_of("a.pha", "{\"a\" [Box: dx=2 dy=2 dz=2] rho=1}\n{[Box: x=1 dx=2 dy=1 dz=1] rho=2}")
          .at("a");
  CHECK(block["type"] == "Tessellation");
  CHECK(block["volume"].get<double>() == Approx(7000));
  const Json rod =
      elements_of("a.3dd", "I\nnam a;;\n1\ncyl 10 50 0 0 0 1 0 0\n#\n", {"--solids", "mesh"})
          .at("a");
  CHECK(rod["type"] == "Tessellation");
  CHECK(rod["volume"].get<double>() == Approx(5000 * pi).epsilon(0.02));
}

TEST_CASE("An entity that has no true form in IFC is named, and refused under --strict") {
  const Sandbox box;
  box.write("a.3dd", "I\nnam tip;;\n1\necone 40 0 90 15 0 0 0 0 0 1 1 0 0\n#\n");
  CHECK(box.deckmesh({"convert", "a.3dd", "-o", "a.ifc", "--strict"}).status == 1);
  CHECK(box.files() == Names{"a.3dd"});
  CHECK_THAT(succeed(box, {"convert", "a.3dd", "-o", "a.ifc"}),
             Contains("'tip' is written with flat facets"));
}

}  // namespace
}  // namespace deckmesh::test
