#include <catch2/catch.hpp>

#include "tests/support/decks.h"
#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

Reading read_with(const std::string& deck, const std::string& table) {
  const Sandbox box;
  return read_deck(deck, "deck.pha", {.materials = box.write("table.csv", table)});
}

TEST_CASE("A named tissue takes its built-in values and says so") {
  const Reading reading =
      read_deck("{[Sphere: r=1] rho=Bone} {[Sphere: r=1] rho=LUNG formula=H2O}");
  const Material& bone = reading.model.materials.at(0);
  CHECK(bone.name == "Bone");
  CHECK(bone.density == 1.92);
  CHECK(bone.fractions.back() == MassFraction{"Ca", 0.225});
  CHECK(reading.model.materials.at(1) == Material{"LUNG", 0.26, "H2O"});
  CHECK_THAT(reading.warnings, Contains("no density for Bone and LUNG"));
}

TEST_CASE("An unknown name is a solid with no density until a table gives one") {
  const std::string deck = "{[Sphere: r=1] rho=HEMATOMA}";
  CHECK(read_deck(deck).model.materials.at(0) == Material{"HEMATOMA"});
  CHECK_THAT(read_deck(deck).warnings,
             Contains("deck.pha:1:1: warning: the density of 'HEMATOMA' is unknown"));
  CHECK(read_with(deck, "hematoma,1.055").model.materials.at(0) == Material{"HEMATOMA", 1.055});
  CHECK(read_with(deck, "hematoma,1.055").warnings.empty());
}

TEST_CASE("A table matches by name before density and may rename") {
  const Reading reading = read_with(
      "#define SKULL 1.8\n{[Sphere: r=3] rho=SKULL} {[Sphere: r=2] rho=1.8} {[Sphere: r=1] "
      "rho=4.54}",
      "match;density;composition;name\n# metals\n4.540;;Ti;titanium\nSKULL;1.61\n1.8;1.85;H:25 "
      "Ca:75\nX;1");
  CHECK(reading.model.materials ==
        std::vector<Material>{{"SKULL", 1.61},
                              {"rho_1.8", 1.85, "", {{"H", 0.25}, {"Ca", 0.75}}},
                              {"titanium", 4.54, "Ti"}});
  CHECK_THAT(reading.warnings,
             Contains("table.csv:6:1: warning: the deck has no material named 'X'"));
}

TEST_CASE("The columns of a materials table go by its header") {
  const std::string table = GENERATE(
      "match,density,formula,comment\nBONE,1.85,Ca,from the lab",
      "match,density,notes,composition\nBONE,1.85,NO,Ca",
      "Tissues, as measured\nMaterial;Formula;Density [g/cm³]\nbone;Ca;1,850",
      "name,rho (kg/m3),formula\nBONE,1850,Ca", "# match,composition,density\nBONE,Ca,1.85",
      "BONE;1,85;Ca", "notes,match,density,formula\n\"one\ntwo\",BONE,1.85,Ca");
  INFO(table);
  CHECK(read_with("{[Sphere: r=1] rho=BONE}", table).model.materials ==
        std::vector<Material>{{"BONE", 1.85, "Ca"}});
}

TEST_CASE("A table needs no densities, and one with no rows earns a warning") {
  const std::string deck = "#define BONE 1.9\n{[Sphere: r=1] rho=BONE}";
  CHECK(read_with(deck, "match,composition\nBONE,Ca").model.materials.at(0) ==
        Material{"BONE", 1.9, "Ca"});
  for (const std::string table : {"", "match,density\n"})
    CHECK_THAT(read_with(deck, table).warnings, Contains("warning: this table has no rows"));
}

TEST_CASE("Materials that a table makes equal become one") {
  const Model model =
      read_with("{[Sphere: r=2] rho=1} {[Sphere: r=1] rho=2}", "1,3,,M\n2,3,,M").model;
  CHECK(model.materials.size() == 1);
  CHECK(model.regions.at(1).material == 0);
}

TEST_CASE("Faulty rows of a materials table are refused") {
  const auto [rows, error] = GENERATE(table<std::string, std::string>({
      {"A", "1:1: error: a row reads"},
      {"A,heavy", "1:3: error: the density must be a number"},
      {"A,1,5", "is a comma used as a decimal point?"},
      {"match,density (lb/ft3)\nA,1", "no unit of density"},
      {"A,-1", "cannot be negative"},
      {"A,1,Xx2O", "1:5: error: 'Xx' is not a chemical symbol"},
      {"A,1,H:0.5 O:0.2", "add up to 0.7"},
      {"A,1\na,2", "2:1: error: 'a' already has a row, on line 1"},
  }));
  CHECK_THAT(read_with("{[Sphere: r=1] rho=A}", rows).errors, Contains(error));
}

}  // namespace
}  // namespace deckmesh::test
