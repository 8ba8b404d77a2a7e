#include "converters/check.h"

#include <catch2/catch.hpp>
#include <numbers>

#include "converters/probe.h"
#include "tests/support/decks.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Words = std::vector<std::string>;

using test::findings_of;

std::vector<Finding> findings_of(const std::string& lagrit) {
  return findings_of(model_of(lagrit, "a.lgi"));
}

/// Each as "severity rule", down to the severity `least`.
Words summary_of(const std::vector<Finding>& findings, Severity least = Severity::warning) {
  Words words;
  for (const Finding& finding : findings) {
    if (finding.severity >= least)
      words.push_back(to_string(finding.severity) + " " + finding.rule);
  }
  return words;
}

const std::string cube = "surface/b/reflect/box/0,0,0/4,4,4\n";
const std::string level = "surface/p/intrface/plane/0,0,2/1,0,2/0,1,2\n";

TEST_CASE("Each rule fires on its own fault and on no other") {
  const auto [deck, expected] = GENERATE(table<std::string, Words>({
      {cube + level + "region/l/le b and le p\nregion/h/le b and gt p", {}},
      {cube + level + "mregion/l/le b and lt p\nmregion/h/le b and gt p", {}},
      {cube + level + "region/l/le b and le p", {"error void"}},
      {cube + "surface/p/reflect/plane/0,0,2/1,0,2/0,1,2\nregion/l/le b and le p", {}},
      {cube + "surface/s/free/sphere/2,2,2/1\nregion/r/le b and ge s", {"warning void"}},
      {cube + "surface/s/intrface/sphere/2,2,2/1\nregion/r/le b and ge s", {"error void"}},
      {cube + "surface/c/reflect/cylinder/2,2,-1/2,2,5/1\nregion/r/le b and ge c", {}},
      {cube + "surface/c/reflect/box/4,4,0/5,5,4\nregion/r/le b\nregion/q/le c",
       {"warning pinched"}},
      {cube + "surface/c/reflect/box/4,4,4/5,5,5\nregion/r/le b or le c", {"warning pinched"}},
      {cube + "surface/c/reflect/box/4,1,1/5,2,2\nregion/r/le b\nregion/q/lt c", {}},
      {cube + "surface/h/free/box/1,1,1/3,3,3\nsurface/i/free/sphere/2,2,2/.5\nregion/r/le b and "
              "ge h or le i",
       {"error disconnected", "warning void"}},
      {cube + "region/r/le b\nregion/q/lt b and gt b", {"warning empty"}},
      {cube + "region/r/le b\nregion/q/le b", {"error overlap", "warning hidden"}},
      // A cylinder's flat ends are inside it, so only its wall can be left out or taken twice.
      {cube + "surface/c/intrface/cylinder/2,2,1/2,2,3/1\nregion/r/le b and ge c\nregion/q/lt c",
       {}},
      {cube + "surface/c/intrface/cone/2,2,1/2,2,3/1\nregion/r/le b and ge c\nregion/q/le c",
       {"error interface-shared"}},
      // The ball's facets poke through those of the rod, and the other way round.
      {"surface/c/reflect/cylinder/-1,-2,-2/1,2,2/1\nsurface/s/intrface/sphere/0,0,0/1\nregion/"
       "ball/le s\nregion/rod/le c and gt s",
       {}},
      {"surface/a/reflect/cylinder/0,0,0/0,0,1/1\nsurface/t/intrface/tabular/0,0,0/0,0,1/rz/1,0/"
       "2,0/2,1/1,1/1,0/end\n"
       "region/core/le a\nregion/ring/lt t\nsurface/u/intrface/box/-3,-3,-1/3,3,0\nregion/base/lt "
       "u",
       {"error interface-unowned"}},
  }));
  INFO(deck);
  CHECK(summary_of(findings_of(deck)) == expected);
}

TEST_CASE("Six planes close a piece of space as a box does") {
  std::string deck;
  for (const std::string plane :
       {"a/reflect/plane/0,0,0/0,0,1/0,1,0", "b/reflect/plane/0,0,0/1,0,0/0,0,1",
        "c/reflect/plane/0,0,0/0,1,0/1,0,0", "d/reflect/plane/2,0,0/2,1,0/2,0,1",
        "e/reflect/plane/0,2,0/0,2,1/1,2,0", "f/reflect/plane/0,0,9/1,0,9/0,1,9"}) {
    deck += "surface/" + plane + "\n";
  }
  const auto findings =
      findings_of(deck + level + "region/r/le a and le b and le c and le d and le e and le p");
  REQUIRE(summary_of(findings) == Words{"error void"});
  CHECK(findings[0].volume.value() == Approx(28));
}

TEST_CASE("A finding has its parts and lines and a point that probe confirms") {
  const Model model =
      model_of(cube + "surface/s/intrface/sphere/4,2,2/1\nregion/r/le b\nregion/q/le s", "a.lgi");
  const Finding overlap = findings_of(model, {.tolerance = 1e-3}).at(0);
  CHECK(overlap.parts == Words{"r", "q"});
  CHECK(file_and_line(overlap.sources.at(1)) == "a.lgi:4");
  CHECK(overlap.volume.value() == Approx(2 * std::numbers::pi / 3).epsilon(1e-6));
  CHECK(volume(overlap.mesh) == Approx(2 * std::numbers::pi / 3).epsilon(3e-3));
  CHECK(probe(model, {&overlap.point.value(), 1}).front() == Holders{0, 1});
}

TEST_CASE("A fault between flat faces is found however thin") {
  const auto [height, rule] = GENERATE(
      table<std::string, std::string>({{"2.0000000001", "overlap"}, {"1.9999999999", "void"}}));
  const auto findings = findings_of(cube + level + "define/Z/" + height +
                                    "\nsurface/q/intrface/plane/0,0,Z/1,0,Z/0,1,Z\n" +
                                    "region/l/le b and le q\nregion/h/le b and gt p");
  const auto found = std::ranges::find(findings, rule, &Finding::rule);
  REQUIRE(found != findings.end());
  CHECK(found->severity == Severity::error);
  CHECK(found->volume.value() == Approx(16e-10).epsilon(1e-4));
}

TEST_CASE("The advice names the word to change") {
  CHECK_THAT(
      findings_of(cube + level + "region/l/le b and le p\nregion/h/le b and ge p").at(0).advice,
      Contains("change `le p` to `lt p` in l"));
  CHECK_THAT(
      findings_of(cube + level + "region/h/le b and gt p\nregion/l/le b and lt p").at(0).advice,
      Contains("change `gt p` to `ge p` in h"));
}

TEST_CASE("In a phantom overlaps are the language's way and voids and islands are notes") {
  const Model model = model_of(
      "{[Sphere: r=1] rho=1} {[Sphere: r=2] rho=1} {[Sphere: r=1] rho=0} {[Sphere: x=5 r=2] "
      "rho=1}");
  CHECK(summary_of(findings_of(model), Severity::note) ==
        Words{"warning hidden", "note disconnected", "note void"});
  CHECK(summary_of(findings_of(model, {.keep_air = true}), Severity::note) ==
        Words{"warning hidden", "note disconnected"});
}

TEST_CASE("A mesh that bounds no solid is named and passed over") {
  Mesh open{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}}};
  Mesh crossing = open;
  crossing.triangles.push_back({2, 0, 3});
  for (std::size_t i = 0; i < 4; ++i) {
    crossing.vertices.push_back(crossing.vertices[i] + Vec3{0.1, 0.1, 0.1});
    const auto [a, b, c] = crossing.triangles[i];
    crossing.triangles.push_back({a + 4, b + 4, c + 4});
  }
  Model model;
  model.regions = {{"open", inside(model.add(Polyhedron{open}))},
                   {"crossing", inside(model.add(Polyhedron{crossing}))}};
  CHECK(summary_of(findings_of(model)) == Words{"warning self-intersection", "warning open-mesh"});
}

}  // namespace
}  // namespace deckmesh::test
