#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <random>

#include "tests/support/decks.h"
#include "tests/support/files.h"
#include "tests/support/gdml.h"

namespace deckmesh::test {
namespace {

using Row = std::vector<std::string>;

/// Converts a deck in both ways, and holds each file to the schema and to a table of points. A mesh
/// may be wrong within the tolerance of its facets, and so may the true solids where `has_facets`.
template <class IsRight>
void check_both_kinds(const fs::path& deck, std::vector<std::string> options, double millimetres,
                      const std::vector<Row>& rows, bool has_facets, const IsRight& is_right) {
  INFO(deck);
  const Sandbox box;
  options.insert(options.begin(), {"info", deck, "--json"});
  const double tolerance =
      millimetres * nlohmann::json::parse(box.deckmesh(options).out)["tolerance"].get<double>();
  options[0] = "convert";
  options[2] = "--quiet";
  options.insert(options.end(), {"-o", "a.gdml", "--solids", ""});
  for (const std::string kind : {"analytic", "mesh"}) {
    options.back() = kind;
    const Outcome outcome = box.deckmesh(options);
    INFO(kind << ": " << outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK(schema_errors(box / "a.gdml").empty());
    const Gdml gdml(box / "a.gdml");
    std::size_t wrong = 0;
    for (const Row& row : rows) {
      const Vec3 point =
          millimetres * Vec3{std::stod(row[0]), std::stod(row[1]), std::stod(row[2])};
      const Gdml::Location found = gdml.locate(point);
      const bool may_stray = kind == "mesh" || has_facets;
      wrong += !found.is_overlap &&
                       (is_right(row, found) || (may_stray && gdml.is_near_facet(tolerance, point)))
                   ? 0
                   : 1;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("The phantoms have their densities in GDML") {
  if (!has_shared_folder()) return;
  const auto [name, file] = GENERATE(from_range(published_phantoms()));
  check_both_kinds(shared_folder() / "forbild/decks" / file,
                   {"--tolerance", "0.05", "--angle", "45"}, 10,
                   read_table(shared_folder() / "forbild/expected" / (name + ".points.csv")), false,
                   [](const Row& row, const Gdml::Location& found) {
                     return std::abs(found.density - std::stod(row[4])) < 1e-9;
                   });
}

TEST_CASE("The analytic head is small, and has no facets") {
  if (!has_shared_folder()) return;
  const Sandbox box;
  REQUIRE(box.deckmesh({"convert", shared_folder() / "forbild/decks/original/HeadPhantom.pha", "-o",
                        "a.gdml"})
              .status == 0);
  CHECK(fs::file_size(box / "a.gdml") < 1'000'000);
  CHECK(Gdml(box / "a.gdml").count("//tessellated") == 0);
}

TEST_CASE("The LaGriT decks have their regions in GDML") {
  if (!has_shared_folder()) return;
  std::size_t count = 0;
  for (const auto& entry : fs::directory_iterator(shared_folder() / "lagrit/decks")) {
    if (!fs::exists(entry.path() / "truth.csv")) continue;
    const std::vector<Row> rows = read_table(entry.path() / "truth.csv");
    const std::size_t column =
        std::ranges::all_of(rows, [](const Row& row) { return row[3].empty(); }) ? 4 : 3;
    std::string bounds = read_file(entry.path() / "bounds.txt");
    std::erase(bounds, '\n');
    check_both_kinds(entry.path() / "deck.lgi", {"--as-lagrit", "--bounds=" + bounds}, 1000, rows,
                     false, [&](const Row& row, const Gdml::Location& found) {
                       return ("|" + row[column] + "|").find("|" + found.name + "|") !=
                              std::string::npos;
                     });
    ++count;
  }
  CHECK(count >= 94);
}

TEST_CASE("The plants have their objects in GDML") {
  if (!has_shared_folder()) return;
  const fs::path deck =
      GENERATE(shared_folder() / "plant/models/huldra-wd1-psup-transcribed-blocks.3dd",
               shared_folder() / "plant/models/pmuc-plm-sample-transcribed.3dd",
               project_folder() / "corpus/plant/pump-station.3dd");
  const Sandbox box;
  const auto parts = nlohmann::json::parse(box.deckmesh({"info", deck, "--json"}).out)["parts"];
  std::mt19937 random(1);
  std::string points;
  for (std::size_t i = 0; i < 1500; ++i) {
    const auto& bounds = parts[random() % parts.size()]["bounds"];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      points += std::to_string(std::uniform_real_distribution<double>(
          bounds[axis].get<double>() - 1, bounds[axis + 3].get<double>() + 1)(random));
      points += axis < 2 ? ',' : '\n';
    }
  }
  const Outcome probed = box.deckmesh({"probe", deck, "--points", box.write("points.csv", points)});
  check_both_kinds(
      deck, {"--tolerance", "1"}, 1, read_table(box.write("probed.csv", probed.out)), true,
      [](const Row& row, const Gdml::Location& found) { return found.name == row[5]; });
}

}  // namespace
}  // namespace deckmesh::test
