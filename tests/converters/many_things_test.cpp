// Inputs with thousands of one thing. Their time is measured in benchmarks/.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "tests/support/decks.h"
#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

/// Each layer is 1 thick in the middle, and the planes lean by turns. One has a word of its own.
std::string layers(int count, int odd_one, const std::string& odd_word) {
  std::string deck = fmt::format("surface/b/reflect/box/-1,-1,0/1,1,{}\n", count + 1);
  for (int i = 0; i <= count; ++i) {
    deck += fmt::format("surface/p{}/intrface/plane/0,0,{}/1,0,{}/0,1,{}\n", i, i + 0.5,
                        i + 0.5 + 0.1 * (i % 3), i + 0.5);
  }
  deck += fmt::format("region/low/le b and le p0\nregion/high/le b and gt p{}\n", count);
  for (int i = 0; i < count; ++i)
    deck += fmt::format("region/r{0}/le b and {1} p{0} and le p{2}\n", i,
                        i == odd_one ? odd_word : "gt", i + 1);
  return deck;
}

TEST_CASE("Each of 300 layers has its volume, and one wrong word among them is found") {
  const Model sound = model_of(layers(300, 0, "gt"), "a.lgi");
  CHECK(findings_of(sound).empty());
  const auto volumes = volumes_of(sound);
  for (int i = 0; i < 300; ++i) REQUIRE(volumes.at(fmt::format("r{}", i)) == Approx(4));

  const std::vector<Finding> findings = findings_of(model_of(layers(300, 150, "ge"), "a.lgi"));
  REQUIRE(findings.size() == 1);
  CHECK(findings[0].rule == "interface-shared");
  CHECK(findings[0].area.value() == Approx(4));
  CHECK(findings[0].advice == "change `le p150` to `lt p150` in r149");
}

TEST_CASE("A region may name a thousand surfaces") {
  std::string deck = "surface/b/reflect/box/-1,-1,-1/2000,2,2\n";
  std::string rock = "region/rock/le b";
  std::string grains = "region/grains/le s0";
  for (int i = 0; i < 1000; ++i) {
    deck += fmt::format("surface/s{}/intrface/box/{},0,0/{},1,1\n", i, 2 * i, 2 * i + 1);
    rock += fmt::format(" &\nand gt s{}", i);
    if (i != 700) grains += fmt::format(" &\nor le s{}", i);
  }
  const Model model = model_of(deck + rock + "\n" + grains + "\n", "a.lgi");
  const auto volumes = volumes_of(model);
  CHECK(volumes.at("grains") == Approx(999));
  CHECK(volumes.at("rock") == Approx(2001 * 9 - 1000));
  CHECK(owner_at(model, {1398, 0.5, 0.5}) == "grains");
  CHECK(owner_at(model, {1399.5, 0.5, 0.5}) == "rock");
  const std::vector<Finding> findings = findings_of(model);
  REQUIRE(findings.size() == 1);
  CHECK(findings[0].rule == "void");
  CHECK(findings[0].point.value().x == Approx(1400.5).margin(0.5));
}

TEST_CASE("Each of a thousand rows finds its part, by name or by tag, before a later pattern") {
  std::string dump;
  std::string table = "match,density\n";
  for (int i = 0; i < 1000; ++i) {
    dump += fmt::format("I\nobi {0};nam p{0};;\n1\nbox 1 1 1 {1} 0 0 1 0 0 0 1 0\n#\n", i, 2 * i);
    if (i > 0) table += fmt::format("{}{},{}\n", i % 2 == 0 ? "p" : "OBI=", i, 1 + i / 1000.0);
  }
  const Sandbox box;
  const Reading read =
      read_deck(dump, "a.3dd", {.materials = box.write("a.csv", table + "p*,1\n")});
  CHECK(read.warnings.empty());
  for (int i = 0; i < 1000; ++i)
    REQUIRE(density_at(read.model, {2 * i + 0.5, 0.5, 0.5}) == 1 + i / 1000.0);
}

}  // namespace
}  // namespace deckmesh::test
