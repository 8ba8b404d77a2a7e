#include <catch2/catch.hpp>

#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

/// All parts together are judged for crossings, which also shows that neighbours conform.
void check_stl(const fs::path& deck, std::vector<std::string> options) {
  const Sandbox box;
  options.insert(options.begin(), {"convert", deck, "-o", "a.stl", "--ascii"});
  const Outcome outcome = box.deckmesh(options);
  INFO(deck << " " << options.back() << ": " << outcome.err);
  REQUIRE(outcome.status == 0);
  const std::vector<Soup> solids = read_stl(box / "a.stl");
  for (const Soup& solid : solids) {
    CHECK(open_edges(solid) == 0);
    CHECK(volume_of(solid) > 0);
  }
  CHECK(bad_triangles(solids) == 0);
}

TEST_CASE("In single precision the phantoms have no open, flat or crossing triangle") {
  if (!has_shared_folder()) return;
  const std::string file = GENERATE("original/HeadPhantom.pha", "original/ThoraxPhantom.pha",
                                    "aprict/AbdomenPhantom_fixed.pha", "aprict/HipPhantom.pha",
                                    "aprict/JawPhantom.pha", "aprict/LungPhantom3Generations.pha");
  for (const std::string grouping : {"part", "material"})
    check_stl(shared_folder() / "forbild/decks" / file,
              {"--tolerance", "0.01", "--keep-air", "--by", grouping});
}

TEST_CASE("In single precision the LaGriT decks have no open, flat or crossing triangle") {
  if (!has_shared_folder()) return;
  for (const auto& entry : fs::directory_iterator(shared_folder() / "lagrit/decks")) {
    if (fs::exists(entry.path() / "truth.csv")) check_stl(entry.path() / "deck.lgi", {});
  }
}

TEST_CASE("In single precision the fused plants have no open, flat or crossing triangle") {
  if (!has_shared_folder()) return;
  for (const std::string name :
       {"huldra-wd1-psup-transcribed.3dd", "pmuc-plm-sample-transcribed-blocks.3dd"})
    check_stl(shared_folder() / "plant/models" / name, {"--by", "all", "--tolerance", "1"});
}

TEST_CASE("The judge of crossings sees a crossing, an overlap in one plane and a flat triangle") {
  const Corners base{{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}}};
  const auto count = [&](const Corners& other) { return bad_triangles({{"", {base, other}}}); };
  CHECK(count({{{1, 1, -1}, {1, 1, 1}, {9, 9, 0}}}) == 1);
  CHECK(count({{{0, 0, 0}, {4, 0, 0}, {1, 1, 0}}}) == 1);
  CHECK(count({{{7, 0, 0}, {8, 0, 0}, {9, 0, 0}}}) == 1);
  CHECK(count({{{0, 0, 0}, {4, 0, 0}, {1, -1, 0}}}) == 0);
}

}  // namespace
}  // namespace deckmesh::test
