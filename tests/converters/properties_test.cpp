#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <set>

#include "converters/check.h"
#include "converters/describe.h"
#include "kernel/analytic/analytic.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/random_decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

Model model_in(const RandomDeck& deck, const std::string& more = "") {
  Diagnostics ignored;
  return parse_deck(deck.text() + more, deck.file_name(), {}, ignored);
}

MeshOptions options_for(const RandomDeck& deck) {
  return {.tolerance = 0.1 * deck.scale, .angle = 45};
}

std::vector<Soup> soups_of(const Model& model, const MeshOptions& options,
                           Precision precision = Precision::float64) {
  Diagnostics ignored;
  std::vector<Soup> soups;
  for (const Part& part : assemble(model, options, ignored, precision).parts)
    soups.push_back({part.name, soup_of(part.mesh).triangles});
  return soups;
}

double total_volume(const std::vector<Soup>& soups) {
  double total = 0;
  for (const Soup& soup : soups) total += volume_of(soup);
  return total;
}

std::string fault_in(const std::vector<Soup>& soups, bool may_overlap) {
  for (const Soup& soup : soups) {
    if (open_edges(soup) != 0 || !(volume_of(soup) > 0))
      return soup.name + " is open or inside out";
    if (may_overlap && bad_triangles({soup}) != 0)
      return soup.name + " has flat or crossing triangles";
  }
  return may_overlap || bad_triangles(soups) == 0 ? "" : "triangles are flat or cross";
}

std::string disagreement_with_probe(const RandomDeck& deck, const Model& model,
                                    const std::vector<Soup>& soups) {
  std::mt19937 random(1);
  for (int i = 0; i < 30; ++i) {
    const Vec3 point = deck.place(random_frame(random, 2.5).origin);
    const std::vector<Vec3> around = corners_of(Bounds{point, point}.padded(0.2 * deck.scale), {});
    const auto is_near = [&](const Shape& shape) {
      return std::ranges::any_of(around, [&](const Vec3& other) {
        return side_of(shape, other) != side_of(shape, point);
      });
    };
    std::string last;
    for (const Soup& soup : soups) {
      if (PointJudge(soup).winding(point) == 0) continue;
      if (model.has_independent_objects) last.clear();
      last += soup.name;
    }
    if (last != owner_at(model, point) && std::ranges::none_of(model.shapes, is_near))
      return fmt::format("the meshes have '{}' at {}", last, numbers(point));
  }
  return {};
}

double total_true_volume(const Model& model) {
  Diagnostics ignored;
  double total = 0;
  for (const PartDescription& part : describe(model, {}, ignored).parts) total += part.true_volume;
  return total;
}

std::string meshes_are_valid(const RandomDeck& deck) {
  const Model model = model_in(deck);
  const double cube = std::pow(deck.scale, 3);
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    const std::string prefix = precision == Precision::float64 ? "in doubles, " : "in floats, ";
    MeshOptions options = options_for(deck);
    const std::vector<Soup> parts = soups_of(model, options, precision);
    options.grouping = Grouping::all;
    const std::vector<Soup> whole = soups_of(model, options, precision);
    for (const std::string& fault :
         {fault_in(parts, model.has_independent_objects), fault_in(whole, false),
          disagreement_with_probe(deck, model, parts)}) {
      if (!fault.empty()) return prefix + fault;
    }
    const double slack = (precision == Precision::float64 ? 1e-8 : 1e-3) * cube;
    // Fusing makes facets finer where objects nearly touch, so they may then hold more than the
    // plain ones, but never more than the true shapes.
    const double excess =
        (model.has_independent_objects ? total_true_volume(model) : total_volume(parts)) -
        total_volume(whole);
    if (model.has_independent_objects ? excess < -1e-3 * cube : std::abs(excess) > slack)
      return prefix + "the parts do not add up to the whole";
    if (deck.language == Language::lagrit && std::abs(total_volume(whole) - 64 * cube) > slack)
      return prefix + "the box is not filled";
  }
  return {};
}

std::string engines_agree(const RandomDeck& deck) {
  MeshOptions options{.tolerance = deck.scale,
                      .angle = 90,
                      .grouping = deck.language == Language::dump ? Grouping::all : Grouping::part};
  const double first = total_volume(soups_of(model_in(deck), options));
  // It also compares the two part by part, and throws if they differ.
  options.engine = Engine::nef;
  return std::abs(total_volume(soups_of(model_in(deck), options)) - first) <=
                 1e-8 * std::pow(deck.scale, 3)
             ? ""
             : "the volumes differ";
}

std::set<std::string> errors_of(const RandomDeck& deck, const std::string& more = "",
                                bool with_parts = false) {
  Diagnostics ignored;
  std::set<std::string> errors;
  for (const Finding& finding : check(model_in(deck, more), options_for(deck), ignored).findings) {
    if (finding.severity == Severity::error)
      errors.insert(with_parts ? fmt::format("{} {}", finding.rule, fmt::join(finding.parts, " "))
                               : finding.rule);
  }
  return errors;
}

std::string planted_faults_are_found(const RandomDeck& deck) {
  if (const auto errors = errors_of(deck); !errors.empty())
    return "a sound deck has " + *errors.begin();
  const auto block = [&](const std::string& name, const Vec3& low, const Vec3& high) {
    return deck.surface(name, "intrface", {Item::Kind::box, low, high});
  };
  const std::string small = block("p", {0, 0, 0}, {0.5, 0.5, 0.5});
  if (!errors_of(deck, small + "region/extra/le p\n").contains("overlap"))
    return "a planted overlap is missed";
  if (!errors_of(deck, block("p", {3, 0, 0}, {4, 1, 1}) + "region/extra/le p\n")
           .contains("disconnected"))
    return "a planted island is missed";
  const std::string hollow = block("p", {2, -2, -2}, {6, 2, 2}) + block("q", {3, 0, 0}, {4, 1, 1}) +
                             "region/extra/lt p and ge q\n";
  return errors_of(deck, hollow).contains("void") ? "" : "a planted void is missed";
}

/// Facets turn with a shape only in part, so curved shapes, whose shallow clashes they may miss,
/// are left out.
std::string findings_keep_in_any_pose(const RandomDeck& deck) {
  RandomDeck moved = deck;
  std::erase_if(moved.items, [](const Item& item) { return item.kind != Item::Kind::box; });
  RandomDeck home = moved;
  home.pose = {};
  home.scale = 1;
  // Full digits, as a file that was typed is allowed more rounding.
  moved.items.push_back({Item::Kind::box, {7.1234567890123457, 0, 0}, {8, 1, 1}});
  home.items = moved.items;
  const std::string more = deck.language == Language::lagrit ? "region/again/le s0\n" : "";
  return errors_of(home, more, true) == errors_of(moved, more, true)
             ? ""
             : "the findings differ from those of the deck at rest";
}

void hold(unsigned count, bool has_clear_gaps, const Property& property,
          std::optional<Language> only = {}) {
  for (unsigned i = 0; i < count; ++i) {
    const unsigned seed = only ? 3 * i + static_cast<unsigned>(*only) : i;
    const std::string failure = shrunk_failure(RandomDeck(seed, has_clear_gaps), property);
    INFO("seed " << seed << ": " << failure);
    CHECK(failure.empty());
  }
}

TEST_CASE("Random decks give valid solids that add up and agree with probe") {
  hold(random_runs(150), false, meshes_are_valid);
}
TEST_CASE("Random decks are the same by both engines") {
  hold(random_runs(15), false, engines_agree);
}
TEST_CASE("Random decks are sound until a fault is planted") {
  hold(random_runs(20), true, planted_faults_are_found, Language::lagrit);
}
TEST_CASE("Random decks keep their findings when they are moved and scaled") {
  hold(random_runs(60), true, findings_keep_in_any_pose);
}

// What the long runs have found, once shrunk.

std::string fault_when_fused(const std::string& dump) {
  return fault_in(
      soups_of(model_of(dump, "a.3dd"), {.tolerance = 0.1, .angle = 45, .grouping = Grouping::all}),
      false);
}

TEST_CASE("A cone whose tip is barely wider than noise fuses") {
  CHECK(fault_when_fused("1 cone 1 1e-11 1 -1 0 -1 0 1 0").empty());
}
TEST_CASE("A rod that is tilted by a hair against a cone leaves no flat facet") {
  CHECK(fault_when_fused("2 cyl 1 1 0 0 -1 -9.9999999999999994e-12 1 0 cone 1 0 2 0 0 -2 1 0 0")
            .empty());
}

TEST_CASE("The engines agree after a search for a part that has no facets") {
  const Model model = model_of(
      "surface/o/reflect/box/-2,-2,-2/2,2,2\nsurface/a/intrface/box/-2,-2,-1/-1,0,1\n"
      "surface/b/intrface/cone/-1,0,-1/1,1,1/2\nsurface/c/intrface/sphere/-2,-1,0/1\n"
      "region/a/le o and le a\nregion/b/le o and gt a and le b\n"
      "region/c/le o and gt a and gt b and le c\nregion/rest/le o and gt a and gt b and gt c",
      "a.lgi");
  CHECK(total_volume(soups_of(model, {.tolerance = 1, .angle = 90, .engine = Engine::nef})) ==
        Approx(64).epsilon(1e-9));
}

TEST_CASE("A failure is shrunk to the items that cause it") {
  RandomDeck deck(0, false);
  deck.items.push_back({Item::Kind::ball, {}, {1, 1, 1}, 7});
  const std::string failure = shrunk_failure(deck, [](const RandomDeck& candidate) {
    return std::ranges::count(candidate.items, 7.0, &Item::radius) > 0 ? "too large" : "";
  });
  CHECK(failure == "too large\n{ [Sphere: center(0,0,0) r=7] rho=1 }\n");
}

}  // namespace
}  // namespace deckmesh::test
