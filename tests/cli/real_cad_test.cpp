#include <catch2/catch.hpp>

#include "tests/support/decks.h"
#include "tests/support/read_back.h"
#include "tests/support/step_parts.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Names = std::vector<std::string>;

/// Returns how many parts there are, and how many of them are not of their true volume.
std::pair<std::size_t, std::size_t> check_step_of(const fs::path& deck) {
  INFO(deck);
  const Sandbox box;
  const Listing listing = listing_of(box, {deck});
  const std::string remarks = succeed(box, {"convert", deck, "-o", "a.step"});
  const StepVerdict verdict(read_back(box, "opencascade", "a.step"), listing);
  CHECK_THAT(verdict.missing, Catch::Equals(Names{}));
  CHECK_THAT(verdict.invalid, Catch::Equals(Names{}));
  for (const std::string& name : verdict.untrue)
    CHECK_THAT(remarks, Contains("'" + name + "' is written with"));
  return {listing.parts.size(), verdict.untrue.size()};
}

void check_ifc_of(const fs::path& deck) {
  INFO(deck);
  const Sandbox box;
  succeed(box, {"convert", deck, "-o", "a.ifc", "--strict"});
  const Json found = read_back(box, "ifcopenshell", "a.ifc");
  CHECK(found["errors"] == Json::array());
  // Where the entities of an object overlap, both count each of them in full.
  const Json parts = listing_of(box, {deck, "--angle", "2"}).parts;
  REQUIRE(found["elements"].size() == parts.size());
  std::map<std::string, double> volumes;
  for (const Json& element : found["elements"])
    volumes[element["name"]] = element.value("volume", 0.0);
  for (const Json& part : parts) {
    INFO(part["name"]);
    REQUIRE(volumes.contains(part["name"]));
    if (part["closed"] == true)
      CHECK(volumes[part["name"]] == Approx(part["volume"].get<double>()).epsilon(4e-3));
  }
}

TEST_CASE("The phantoms are true solids in STEP") {
  if (!has_shared_folder()) return;
  const auto [parts, untrue] = check_step_of(shared_folder() / "forbild/decks" /
                                             GENERATE(from_range(published_phantoms())).second);
  CHECK(50 * untrue <= parts);
}

TEST_CASE("The LaGriT decks are true solids in STEP") {
  if (!has_shared_folder()) return;
  const Sandbox box;
  Names files;
  std::vector<Listing> listings;
  for (const auto& entry : fs::directory_iterator(shared_folder() / "lagrit/decks")) {
    if (!fs::exists(entry.path() / "truth.csv")) continue;
    const fs::path deck = entry.path() / "deck.lgi";
    files.push_back(entry.path().filename().string() + ".step");
    listings.push_back(listing_of(box, {deck, "--as-lagrit"}));
    succeed(box, {"convert", deck, "--as-lagrit", "-o", files.back()});
  }
  CHECK(files.size() >= 94);
  const Json found = read_all_back(box, "opencascade", files);
  for (std::size_t i = 0; i < files.size(); ++i) {
    INFO(files[i]);
    const StepVerdict verdict(found[i], listings[i]);
    CHECK_THAT(verdict.missing, Catch::Equals(Names{}));
    CHECK_THAT(verdict.invalid, Catch::Equals(Names{}));
    CHECK_THAT(verdict.untrue, Catch::Equals(Names{}));
  }
}

TEST_CASE("The real plants are true solids in STEP and IFC") {
  if (!has_shared_folder()) return;
  const fs::path deck =
      shared_folder() / "plant/models" /
      GENERATE("huldra-wd1-psup-transcribed-blocks.3dd", "pmuc-plm-sample-transcribed-blocks.3dd");
  const auto [parts, untrue] = check_step_of(deck);
  CHECK(50 * untrue <= parts);
  check_ifc_of(deck);
}

TEST_CASE("The corpus plant is true solids in STEP and IFC") {
  const fs::path deck = project_folder() / "corpus/plant/pump-station.3dd";
  CHECK(check_step_of(deck).second == 0);
  check_ifc_of(deck);
}

TEST_CASE("Gmsh fills the STEP of the corpus with tetrahedra") {
  Names decks{"lagrit/faulty.lgi", "lagrit/reservoir.lgi", "meshes/detector",
              "plant/pump-station.3dd"};
  if (random_runs(1) > 1) decks.emplace_back("forbild/torso.pha");
  const std::string deck = project_folder() / "corpus" / GENERATE_COPY(from_range(decks));
  INFO(deck);
  const Sandbox box;
  succeed(box, {"convert", deck, "-o", "a.step"});
  const Listing listing = listing_of(box, {deck});
  double volume = 0;
  for (const Json& part : listing.parts) {
    if (part["closed"] == true)
      volume += part["true_volume"].get<double>() * std::pow(listing.millimetres(), 3);
  }
  const Json found = read_back(box, "gmsh_solids", "a.step");
  CHECK(found["unmeshed"] == 0);
  // A polygon of sixteen sides lacks 2.6% of its circle.
  CHECK(found["volume"].get<double>() == Approx(volume).epsilon(0.04));
}

}  // namespace
}  // namespace deckmesh::test
