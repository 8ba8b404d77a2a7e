#include "formats/common/materials/composition.h"

#include <catch2/catch.hpp>

#include "formats/common/materials/built_in.h"
#include "formats/common/materials/formula.h"
#include "tests/support/mesh_files.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

TEST_CASE("Compositions are read as people write them") {
  // The share of the mass that one element has, by hand from the molar masses.
  const auto [text, element, share, is_doubted] =
      GENERATE(table<std::string, std::string, double, bool>(
          {{"Ca10(PO4)6(OH)2", "Ca", 0.39894, false},
           {"hydroxyapatite", "Ca", 0.39894, false},
           {"K4[Fe(CN)6]", "Fe", 0.15161, false},
           {"(C2H4)n", "H", 0.14372, false},
           {"CuSO4·5H2O", "Cu", 0.25450, false},
           {"CuSO4.5H2O", "Cu", 0.25450, false},
           {"Cd0.9Zn0.1Te", "Zn", 0.02779, false},
           {"H₂O", "H", 0.11190, false},
           {"h2o", "H", 0.11190, false},
           {"nacl", "Na", 0.39337, false},
           {"CO2", "C", 0.27291, false},
           {"Co", "Co", 1, false},
           {"PMMA", "C", 0.59984, false},
           {"G4_Al", "Al", 1, false},
           {"ALUMINIUM", "Al", 1, false},
           {"fe", "Fe", 1, false},
           {"Water, Liquid", "H", 0.11190, false},
           {"silicon dioxide", "Si", 0.46743, false},
           {"pvc", "Cl", 0.56726, false},
           {"H2O:0.99 I:0.01", "H", 0.11078, false},
           {"99% water + 1% iodine", "I", 0.01, false},
           {"h=11.2 %, o=88.8 %", "O", 0.888, false},
           {"50% Water, Liquid, 50% G4_Pb", "Pb", 0.5, false},
           {"PVC", "Cl", 0.56726, true},
           {"PS", "H", 0.07742, true},
           {"CU", "Cu", 1, true},
           {"CO", "C", 0.42880, true},
           {"PVC:50 Pb:50", "Cl", 0.28363, true}}));
  INFO(text);
  Material material;
  CHECK(set_composition(material, text).doubt.empty() != is_doubted);
  CHECK(mass_fractions_of(material).at(element) == Approx(share).margin(2e-5));
}

TEST_CASE("A composition that is unclear is refused with its cause") {
  const auto [text, cause] =
      GENERATE(table<std::string, std::string>({{"CSF", "write C1F1S1 for the formula"},
                                                {"PU", "could be a formula"},
                                                {"sio2", "SiO2 or SIO2"},
                                                {"foam", "no known material"},
                                                {"Ca(OH", "neither a formula"},
                                                {"G4_CHEESE", "neither a formula"},
                                                {"liver", "no composition is known"},
                                                {"H2O:0.5", "add up to 0.5"},
                                                {"H2O:x", "its share of the mass"},
                                                {std::string(5000, '('), "neither a formula"}}));
  Material material;
  CHECK_THROWS_WITH(set_composition(material, text), Contains(cause));
}

TEST_CASE("Every material of Geant4 is known by its name") {
  const Sandbox box;
  const nlohmann::json table = read_back(box, "geant4_materials", "");
  CHECK(table.size() > 300);
  for (const auto& [name, theirs] : table.items()) {
    INFO(name);
    const Material ours = built_in_material(name).value();
    CHECK(ours.density.value() == Approx(theirs["density"].get<double>()).epsilon(2e-3));
    if (ours.excitation_energy)
      CHECK(*ours.excitation_energy == Approx(theirs["excitation"].get<double>()));
    for (const auto& [symbol, share] : mass_fractions_of(ours))
      CHECK(share == Approx(theirs["fractions"].at(symbol).get<double>()).margin(3e-4));
  }
}

TEST_CASE("A mixture's mean excitation energy follows from those of its ingredients") {
  // Electrons: 0.99 * 10 / 18.015 with 78 eV, and 0.01 * 53 / 126.9 with 491 eV.
  Material material;
  set_composition(material, "H2O:0.99 I:0.01");
  CHECK(material.excitation_energy.value() ==
        Approx(78 * std::pow(491 / 78.0, 0.0041764 / 0.5537156)).epsilon(2e-4));
}

TEST_CASE("Doubts about materials reach the user, with their lines") {
  const Sandbox box;
  box.write("a.pha", "{\"a\" [Sphere: r=1] rho=1}\n{[Sphere: x=3 r=1] formula=water rho=1}\n");
  box.write("dense.csv", "a,1850\n");
  CHECK_THAT(succeed(box, {"info", "a.pha", "--materials", "dense.csv"}),
             Contains("dense.csv:1:3: warning: no matter has"));
  box.write("pvc.csv", "a,1.38,PVC\n");
  CHECK(box.shell("deckmesh convert a.pha --materials pvc.csv --strict -o a.gdml").status == 1);
  box.write("named.csv", "a,1.38,pvc\n");
  CHECK(box.shell("deckmesh convert a.pha --materials named.csv --strict -o a.gdml").status == 0);

  CHECK_THAT(succeed(box, {"convert", "a.pha", "-o", "a.gdml", "--world-material", "CO@0.001"}),
             Contains("'CO' is read as"));

  box.write("b.pha", "{[Sphere: r=2] rho=23}\n{[Sphere: r=1] formula=cheese rho=1}\n");
  CHECK_THAT(
      succeed(box, {"convert", "b.pha", "-o", "b.stl"}),
      Contains("b.pha:1:1: warning: no matter") && Contains("b.pha:2:16: warning: 'cheese'"));
  const Outcome outcome = box.deckmesh({"convert", "b.pha", "-o", "b.gdml"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("b.pha:2:1: error: 'cheese'"));
}

TEST_CASE("Split files come with a table of their materials") {
  const Sandbox box;
  box.write("a.pha",
            "#define BONE 1.8\n{[Sphere: r=2] formula=H2O rho=1} {[Sphere: r=1] rho=BONE}");
  succeed(box, {"convert", "a.pha", "-o", "out/a.stl", "--split", "--by", "material"});
  CHECK(read_file(box / "out/a.stl.csv") ==
        "file,material,density,composition\na.H2O_1.stl,H2O_1,1,H2O\na.BONE.stl,BONE,1.8,\n");
  const Listing again =
      listing_of(box, {"out/a.BONE.stl", "out/a.H2O_1.stl", "--materials", "out/a.stl.csv"});
  CHECK(again.parts[0]["material"] == "BONE");
  CHECK(again.parts[0]["density"] == 1.8);
}

}  // namespace
}  // namespace deckmesh::test
