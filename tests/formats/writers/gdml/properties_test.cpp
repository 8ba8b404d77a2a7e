#include <catch2/catch.hpp>

#include "converters/convert.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/files.h"
#include "tests/support/gdml.h"
#include "tests/support/random_decks.h"

namespace deckmesh::test {
namespace {

std::string gdml_agrees_with_probe(const RandomDeck& deck) {
  Diagnostics ignored;
  const Model model = parse_deck(deck.text(), deck.file_name(), {}, ignored);
  const Sandbox box;
  convert(model, box / "a.gdml", {{.tolerance = 0.05 * deck.scale, .angle = 30}}, ignored);
  const Gdml gdml(box / "a.gdml");
  const double millimetres = model.unit.in(millimetre);
  std::mt19937 random(1);
  for (int i = 0; i < 500; ++i) {
    const Vec3 point = deck.place(random_frame(random, 2.5).origin);
    const Gdml::Location found = gdml.locate(millimetres * point);
    if (found.is_overlap) return "there is an overlap at " + numbers(point);
    // A tight bend is faceted, also where it is only subtracted.
    const bool may_stray = deck.language == Language::dump &&
                           std::ranges::count(deck.items, Item::Kind::plane, &Item::kind) > 0;
    if (found.name != owner_at(model, point) && !may_stray)
      return "the file has '" + found.name + "' at " + numbers(point);
  }
  return {};
}

TEST_CASE("Random decks have their owners in analytic GDML, and no overlap") {
  for (unsigned seed = 0; seed < random_runs(90); ++seed) {
    RandomDeck deck(seed, true);
    // Geant4's tolerance is absolute.
    deck.scale = std::clamp(deck.scale, 1.0, 100.0);
    const std::string failure = shrunk_failure(deck, gdml_agrees_with_probe);
    INFO("seed " << seed << ": " << failure);
    CHECK(failure.empty());
  }
}

}  // namespace
}  // namespace deckmesh::test
