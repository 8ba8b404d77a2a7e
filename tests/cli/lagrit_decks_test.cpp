// Real LaGriT decks, against the regions in which the LaGriT program itself puts random points.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Names = std::set<std::string>;

fs::path folder_of(const std::string& deck) {
  return shared_folder() / "lagrit/decks" / deck;
}

std::vector<std::string> decks_with_truth() {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder_of(""))) {
    if (fs::exists(entry.path() / "truth.csv")) names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  REQUIRE(names.size() >= 94);
  return names;
}

Names names_in(const std::string& field) {
  Names names;
  std::istringstream words(field);
  for (std::string name; std::getline(words, name, '|');) names.insert(name);
  return names;
}

/// Runs the program on one deck, for its regions or its mregions.
class TrueDeck {
 public:
  TrueDeck(const std::string& name, bool mregions)
      : folder_(folder_of(name)),
        kind_(mregions ? "mregions" : "regions"),
        column_(mregions ? 4 : 3),
        truth_(read_table(folder_ / "truth.csv")) {}

  void check() const {
    const Outcome outcome = run({"probe", "--points", folder_ / "truth.csv"});
    INFO(kind_ << ": " << outcome.err);
    if (outcome.err.find("this geometry has no " + kind_) != std::string::npos) {
      CHECK(std::ranges::all_of(truth_, [&](const auto& row) { return row[column_].empty(); }));
      return;
    }
    REQUIRE(outcome.status == 0);
    const auto probed = read_table(box_.write("probed.csv", outcome.out));
    REQUIRE(probed.size() == truth_.size());
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < truth_.size(); ++i)
      wrong += names_in(probed[i][7]) == names_in(truth_[i][column_]) ? 0 : 1;
    REQUIRE(wrong == 0);
    check_meshes(probed);
  }

 private:
  Outcome run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin() + 1, {folder_ / "deck.lgi", "--as-lagrit", "--use", kind_});
    return box_.deckmesh(arguments);
  }

  /// Where regions overlap, the truth has no order, so `probed` says which of them is the last.
  void check_meshes(const std::vector<std::vector<std::string>>& probed) const {
    std::string bounds = "--bounds=" + read_file(folder_ / "bounds.txt");
    std::erase(bounds, '\n');
    const Outcome outcome = run({"convert", "-o", "out.obj", bounds});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    const double tolerance =
        nlohmann::json::parse(run({"info", "--json", bounds}).out)["tolerance"];
    const std::vector<Soup> parts = read_obj(box_ / "out.obj");
    const std::vector<PointJudge> judges(parts.begin(), parts.end());
    Names written;
    for (const Soup& part : parts) {
      CHECK(open_edges(part) == 0);
      CHECK(volume_of(part) > 0);
      written.insert(part.name);
    }
    std::size_t wrong = 0;
    for (const auto& row : probed) {
      const Vec3 point{std::stod(row[0]), std::stod(row[1]), std::stod(row[2])};
      wrong += row[5].empty() || written.contains(row[5]) ? 0 : 1;
      for (std::size_t i = 0; i < parts.size(); ++i) {
        const bool agrees = judges[i].winding(point) == (parts[i].name == row[5] ? 1 : 0);
        wrong += agrees || judges[i].is_within(tolerance, point) ? 0 : 1;
      }
    }
    CHECK(wrong == 0);
  }

  fs::path folder_;
  std::string kind_;
  std::size_t column_;
  std::vector<std::vector<std::string>> truth_;
  Sandbox box_;
};

void check_all_decks(bool mregions) {
  if (!has_shared_folder()) return;
  for (const std::string& name : decks_with_truth()) {
    DYNAMIC_SECTION(name) {
      TrueDeck(name, mregions).check();
    }
  }
}

TEST_CASE("Regions are where LaGriT has them") {
  check_all_decks(false);
}
TEST_CASE("Mregions are where LaGriT has them") {
  check_all_decks(true);
}

/// Each error as its rule and its parts.
Names errors_of(const std::string& deck, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"check", folder_of(deck) / "deck.lgi", "--json"});
  const Outcome outcome = Sandbox().deckmesh(options);
  const auto report = nlohmann::json::parse(outcome.out);
  Names errors;
  for (const auto& finding : report["findings"]) {
    std::string text = finding["rule"];
    for (const std::string part : finding["parts"]) text += " " + part;
    if (finding["severity"] == "error") errors.insert(text);
  }
  CHECK(outcome.status == (errors.empty() ? 0 : 1));
  CHECK(report["ok"] == errors.empty());
  return errors;
}

TEST_CASE("check finds the known faults of real decks") {
  if (!has_shared_folder()) return;
  CHECK(errors_of("demo_trans") == Names{"disconnected r1 r2"});
  CHECK(errors_of("old_mos3d").contains("overlap reg1b reg1b1"));
  CHECK(errors_of("old_mos3d").contains("overlap reg6b reg6b1"));
  CHECK(errors_of("old_lshaped").contains("overlap BOX Wafer"));
  CHECK_THAT(Sandbox().deckmesh({"check", folder_of("old_lshaped") / "deck.lgi"}).out,
             Catch::Contains("BOX seems to be a helper: `--exclude BOX`"));
  for (const std::string& error : errors_of("old_lshaped", {"--exclude", "BOX"}))
    CHECK_FALSE(error.starts_with("overlap"));
}

TEST_CASE("check finds every overlap that LaGriT's own points show") {
  if (!has_shared_folder()) return;
  for (const std::string& name : decks_with_truth()) {
    INFO(name);
    const Names errors = errors_of(name, {"--as-lagrit"});
    std::set<Names> overlaps;
    for (const auto& row : read_table(folder_of(name) / "truth.csv"))
      overlaps.insert(names_in(row[3]));
    for (const Names& holders : overlaps) {
      if (holders.size() < 2) continue;
      const std::string& a = *holders.begin();
      const std::string& b = *holders.rbegin();
      CHECK((errors.contains(fmt::format("overlap {} {}", a, b)) ||
             errors.contains(fmt::format("overlap {} {}", b, a))));
    }
  }
}

TEST_CASE("A deck whose sheet files are missing gets an error that names one") {
  if (!has_shared_folder()) return;
  const Outcome outcome =
      Sandbox().deckmesh({"check", folder_of("tutorial_demo_faults") / "deck.lgi"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err,
             Catch::Contains("error: cannot find the file") && Catch::Contains("fault_surf"));
}

}  // namespace
}  // namespace deckmesh::test
