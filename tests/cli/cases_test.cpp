// Runs the program on each deck in tests/cases. The keys of a case:
//   type     the deck's extension        args     further arguments
//   volume   of all parts together       volumes  by part name
//   within   the relative error allowed  parts    how many there are
//   bounds   of the output               refused  the line that the error must name
//   errors   the rules that `check` gives as errors, and `size` their summed volume or area
//   warns    whether a warning is printed

#include <fmt/format.h>
#include <toml++/toml.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

class Case {
 public:
  explicit Case(const toml::table& keys)
      : keys_(keys), deck_("deck." + keys["type"].ref<std::string>()) {
    box_.write(deck_, keys["deck"].ref<std::string>());
    if (const toml::array* words = keys["args"].as_array()) {
      for (const toml::node& word : *words) options_.push_back(word.ref<std::string>());
    }
  }

  bool is_refused() const { return keys_.contains("refused"); }

  void check_refusal() const {
    const Outcome outcome = run({"convert", deck_, "-o", "out.obj"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err,
               Catch::StartsWith(fmt::format("{}:{}:", deck_, keys_["refused"].value_or(0))));
    CHECK_THAT(outcome.err, Catch::Contains("error: ") && Catch::Contains("^\n"));
    CHECK(box_.files() == std::vector{deck_});
  }

  std::vector<Soup> convert(const std::string& engine) const {
    const Outcome outcome = run({"convert", deck_, "-o", "out.obj", "--engine", engine});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    if (keys_["warns"].value_or(false)) CHECK_THAT(outcome.err, Catch::Contains("warning: "));
    return read_obj(box_ / "out.obj");
  }

  void check_answers(const std::vector<Soup>& parts) const {
    const double within = keys_["within"].value_or(1e-9);
    double total = 0;
    Bounds bounds;
    std::map<std::string, double> volumes;
    for (const Soup& part : parts) {
      CHECK(open_edges(part) == 0);
      CHECK(flat_triangles(part) == 0);
      CHECK(volume_of(part) > 0);
      total += volumes[part.name] = volume_of(part);
      bounds.include(extent_of(part));
    }
    if (const auto volume = keys_["volume"].value<double>())
      CHECK(total == Approx(*volume).epsilon(within));
    if (const auto count = keys_["parts"].value<std::size_t>()) CHECK(parts.size() == *count);
    if (const toml::table* named = keys_["volumes"].as_table()) {
      for (const auto& [name, volume] : *named) {
        CHECK(volumes[std::string(name.str())] == Approx(volume.value_or(-1.0)).epsilon(within));
      }
    }
    for (int i = 0; i < 6 && keys_.contains("bounds"); ++i) {
      CHECK((i < 3 ? bounds.low : bounds.high)[i % 3] ==
            Approx(keys_["bounds"][i].value<double>().value())
                .margin(within * bounds.diagonal())
                .epsilon(0));
    }
  }

  void check_info(const std::vector<Soup>& parts) const {
    const auto listed = nlohmann::json::parse(run({"info", deck_, "--json"}).out)["parts"];
    REQUIRE(listed.size() == parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      CHECK(listed[i]["name"] == parts[i].name);
      CHECK(listed[i]["triangles"] == parts[i].triangles.size());
      CHECK(listed[i]["volume"].get<double>() == Approx(volume_of(parts[i])).epsilon(1e-9));
    }
  }

  void check_findings() const {
    const toml::array* rules = keys_["errors"].as_array();
    if (rules == nullptr) return;
    std::set<std::string> expected;
    for (const toml::node& rule : *rules) expected.insert(rule.ref<std::string>());
    const Outcome outcome = run({"check", deck_, "--json"});
    const auto report = nlohmann::json::parse(outcome.out);
    std::set<std::string> found;
    double size = 0;
    for (const auto& finding : report["findings"]) {
      if (finding["severity"] != "error") continue;
      found.insert(finding["rule"].get<std::string>());
      size += finding.value("volume", 0.0) + finding.value("area", 0.0);
    }
    CHECK(found == expected);
    CHECK(outcome.status == (expected.empty() ? 0 : 1));
    if (const auto wanted = keys_["size"].value<double>())
      CHECK(size == Approx(*wanted).epsilon(1e-9));
  }

 private:
  Outcome run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), options_.begin(), options_.end());
    return box_.deckmesh(arguments);
  }

  const toml::table& keys_;
  std::string deck_;
  std::vector<std::string> options_;
  Sandbox box_;
};

template <class Check>
void for_each_case(const std::string& file, Check check) {
  const toml::table cases = toml::parse_file((project_folder() / "tests/cases" / file).string());
  REQUIRE_FALSE(cases.empty());
  for (const auto& entry : cases) {
    DYNAMIC_SECTION(entry.first.str()) {
      check(Case(*entry.second.as_table()));
    }
  }
}

void check_case(const Case& one) {
  if (one.is_refused()) return one.check_refusal();
  const std::vector<Soup> parts = one.convert("arrangement");
  one.check_answers(parts);
  one.check_info(parts);
  one.check_findings();
}

void compare_engines(const Case& one) {
  if (one.is_refused()) return;
  const std::vector<Soup> first = one.convert("arrangement");
  const std::vector<Soup> second = one.convert("nef");
  one.check_answers(second);
  REQUIRE(first.size() == second.size());
  for (std::size_t i = 0; i < first.size(); ++i) {
    CHECK(first[i].name == second[i].name);
    CHECK(volume_of(first[i]) == Approx(volume_of(second[i])).epsilon(1e-10));
    CHECK(area_of(first[i]) == Approx(area_of(second[i])).epsilon(1e-10));
  }
}

TEST_CASE("FORBILD cases give their answers") {
  for_each_case("forbild.toml", check_case);
}
TEST_CASE("LaGriT cases give their answers") {
  for_each_case("lagrit.toml", check_case);
}
TEST_CASE("Plant cases give their answers") {
  for_each_case("plant.toml", check_case);
}
TEST_CASE("The engines agree on the LaGriT cases") {
  for_each_case("lagrit.toml", compare_engines);
}
TEST_CASE("The engines agree on the FORBILD cases") {
  for_each_case("forbild.toml", compare_engines);
}

}  // namespace
}  // namespace deckmesh::test
