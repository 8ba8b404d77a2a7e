#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "converters/probe.h"
#include "tests/support/decks.h"
#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Json = nlohmann::json;

std::string plant_file(const std::string& name) {
  return (shared_folder() / "plant/models" / (name + ".3dd")).string();
}

void convert(const Sandbox& box, const std::string& deck, const std::string& output,
             std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"convert", deck, "-o", output});
  const Outcome outcome = box.deckmesh(options);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
}

/// Of those that are closed, of which there must be `count`.
double volume_of_solids(const std::vector<Soup>& soups, std::size_t count) {
  double total = 0;
  std::size_t found = 0;
  for (const Soup& soup : soups) {
    if (open_edges(soup) != 0) continue;
    INFO(soup.name);
    CHECK(volume_of(soup) > 0);
    CHECK(flat_triangles(soup) == 0);
    total += volume_of(soup);
    ++found;
  }
  CHECK(found == count);
  return total;
}

TEST_CASE("The real plants convert to closed solids of one volume in STL, OBJ and GLB") {
  if (!has_shared_folder()) return;
  const std::string deck =
      plant_file(GENERATE("huldra-wd1-psup-transcribed", "huldra-wd1-psup-transcribed-blocks",
                          "pmuc-plm-sample-transcribed", "pmuc-plm-sample-transcribed-blocks"));
  INFO(deck);
  const Sandbox box;
  const Json parts = Json::parse(box.deckmesh({"info", deck, "--json"}).out)["parts"];
  const auto solids =
      std::count_if(parts.begin(), parts.end(), [](const Json& part) { return part["closed"]; });
  convert(box, deck, "a.obj");
  convert(box, deck, "a.stl", {"--ascii"});
  convert(box, deck, "a.glb");
  const double volume = volume_of_solids(read_obj(box / "a.obj"), solids);
  CHECK(volume_of_solids(read_with_assimp(box / "a.stl"), solids) == Approx(volume).epsilon(1e-5));
  CHECK(volume_of_solids(read_with_assimp(box / "a.glb"), solids) ==
        Approx(1e-9 * volume).epsilon(1e-6));
  CHECK(validate_gltf(box, "a.glb") == "valid\n");
}

TEST_CASE("The legs of a real vessel go into it by less than its facets sag") {
  if (!has_shared_folder()) return;
  // Each is 200 wide. Its face is 742.5 from the axis, and its top 72 below that.
  const auto area_to = [](double s) {
    return (s * std::sqrt(750 * 750 - s * s) + 750 * 750 * std::asin(s / 750)) / 2 - 742.5 * s;
  };
  const double wanted = 200 * (area_to(std::sqrt(750 * 750 - 742.5 * 742.5)) - area_to(72.0002));
  const Model model =
      model_of(read_file(plant_file("pmuc-plm-sample-transcribed-blocks")), "a.3dd");
  CHECK(std::ranges::count_if(findings_of(model), [&](const Finding& finding) {
          return finding.rule == "overlap" && finding.sources[0].line == 6562 &&
                 finding.volume.value() == Approx(wanted).epsilon(1e-4);
        }) == 4);
}

TEST_CASE("The real plants fuse alike in both forms, and each clash lies in both its objects") {
  if (!has_shared_folder()) return;
  const std::string name = GENERATE("huldra-wd1-psup-transcribed", "pmuc-plm-sample-transcribed");
  const Sandbox box;
  std::vector<double> volumes;
  for (const std::string& deck : {plant_file(name), plant_file(name + "-blocks")}) {
    convert(box, deck, "all.obj", {"--by", "all"});
    volumes.push_back(volume_of_solids(read_obj(box / "all.obj"), 1));

    convert(box, deck, "a.obj");
    std::map<std::string, Soup> parts;
    for (const Soup& soup : read_obj(box / "a.obj")) parts[soup.name] = soup;
    const Outcome outcome = box.deckmesh({"check", deck, "--json"});
    REQUIRE(outcome.status == 1);
    const Json report = Json::parse(outcome.out);
    const Model model = model_of(read_file(deck), "a.3dd");
    for (const Json& finding : report["findings"]) {
      if (finding["rule"] != "overlap") continue;
      const Vec3 point{finding["point"][0], finding["point"][1], finding["point"][2]};
      if (finding["volume"] == 0) {
        // What is pierced holds no point, but has this one on it.
        CHECK(std::ranges::any_of(finding["parts"], [&](const std::string& part) {
          const auto surface = parts.find(part + "_surface");
          return PointJudge(surface == parts.end() ? parts.at(part) : surface->second)
              .is_within(0.01, point);
        }));
        continue;
      }
      const Holders holders = probe(model, {&point, 1}).front();
      for (const std::string part : finding["parts"]) {
        CHECK(std::ranges::any_of(
            holders, [&](Index object) { return model.regions[object].name == part; }));
        // A shallow clash lies between an object's facets and its true surface.
        const PointJudge judge(parts.at(part));
        CHECK((judge.winding(point) > 0 || judge.is_within(report["tolerance"], point)));
      }
    }
  }
  CHECK(volumes[0] == Approx(volumes[1]).epsilon(1e-9));
}

TEST_CASE("The phantoms and a LaGriT deck give valid GLB of the same volume") {
  if (!has_shared_folder()) return;
  const auto [path, cubic_metres] = GENERATE(
      table<std::string, double>({{"forbild/decks/original/HeadPhantom.pha", 1e-6},
                                  {"forbild/decks/original/ThoraxPhantom.pha", 1e-6},
                                  {"forbild/decks/aprict/AbdomenPhantom_fixed.pha", 1e-6},
                                  {"forbild/decks/aprict/HipPhantom.pha", 1e-6},
                                  {"forbild/decks/aprict/JawPhantom.pha", 1e-6},
                                  {"forbild/decks/aprict/LungPhantom3Generations.pha", 1e-6},
                                  {"lagrit/decks/old_mos3d/deck.lgi", 1}}));
  INFO(path);
  const Sandbox box;
  convert(box, shared_folder() / path, "a.obj");
  convert(box, shared_folder() / path, "a.glb");
  const std::vector<Soup> parts = read_obj(box / "a.obj");
  CHECK(volume_of_solids(read_with_assimp(box / "a.glb"), parts.size()) ==
        Approx(cubic_metres * volume_of_solids(parts, parts.size())).epsilon(1e-6));
  CHECK(validate_gltf(box, "a.glb") == "valid\n");
}

TEST_CASE("The example plant is sound, and gives the same bytes on any number of threads") {
  const std::string deck = project_folder() / "corpus/plant/pump-station.3dd";
  const Sandbox box;
  CHECK_THAT(box.deckmesh({"check", deck}).out, Catch::Contains("0 errors, 0 warnings"));
  for (const std::string extension : {"glb", "gltf", "stl", "ply", "3mf", "dae", "fbx", "vtu"}) {
    convert(box, deck, "one." + extension, {"--threads", "1"});
    convert(box, deck, "two." + extension, {"--threads", "2"});
    CHECK(read_file(box / ("one." + extension)) == read_file(box / ("two." + extension)));
  }
  CHECK(validate_gltf(box, "one.gltf") == "valid\n");
}

}  // namespace
}  // namespace deckmesh::test
