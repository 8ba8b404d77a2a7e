#include <catch2/catch.hpp>

#include "converters/probe.h"
#include "kernel/geometry/spread_points.h"
#include "tests/support/decks.h"
#include "tests/support/geant4.h"
#include "tests/support/mesh_files.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Json = nlohmann::json;
using Ray = std::array<Vec3, 2>;

Bounds millimetre_bounds(const Listing& listing) {
  const auto n = listing.bounds.get<std::vector<double>>();
  return {listing.millimetres() * Vec3{n[0], n[1], n[2]},
          listing.millimetres() * Vec3{n[3], n[4], n[5]}};
}

/// Along each axis, on a grid of 25 mm.
std::vector<Ray> beams_through(const Bounds& box) {
  std::vector<Ray> beams;
  for (int axis = 0; axis < 3; ++axis) {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    Ray beam{box.low, box.high};
    for (auto i = static_cast<int>(std::ceil(box.low[u] / 25)); 25 * i < box.high[u]; ++i) {
      for (auto k = static_cast<int>(std::ceil(box.low[v] / 25)); 25 * k < box.high[v]; ++k) {
        beam[0][u] = beam[1][u] = 25 * i;
        beam[0][v] = beam[1][v] = 25 * k;
        beams.push_back(beam);
      }
    }
  }
  return beams;
}

/// In g/cm², for a phantom in cm. A beam in a face counts on its lower side, as the manual says.
double line_integral(const Model& model, const Ray& beam) {
  constexpr int steps = 4000;
  std::vector<Vec3> points(steps);
  for (int i = 0; i < steps; ++i)
    points[i] = (beam[0] + (i + 0.5) / steps * (beam[1] - beam[0]) - 1e-8 * Vec3{4, 9, 16}) / 10;
  double sum = 0;
  for (const Holders& holders : probe(model, points))
    sum += holders.empty() ? 0 : model.material_of(model.regions[holders.back()])->density.value();
  return sum / steps * length(beam[1] - beam[0]) / 10;
}

TEST_CASE("Geant4 has the densities and the line integrals of the phantoms") {
  if (!has_shared_folder()) return;
  const auto [name, file] = GENERATE(from_range(published_phantoms()));
  INFO(name);
  const Sandbox box;
  const fs::path deck = shared_folder() / "forbild/decks" / file;
  CHECK_THAT(succeed(box, {"convert", deck, "-o", "a.gdml"}), !Catch::Contains("sliver"));
  Diagnostics ignored;
  const Model model = load_deck(deck, {}, ignored);
  const auto rows = read_table(shared_folder() / "forbild/expected" / (name + ".points.csv"));
  Geant4Job job{.rays = beams_through(millimetre_bounds(listing_of(box, {deck})).padded(3))};
  for (const auto& row : rows)
    job.points.push_back(10 * Vec3{std::stod(row[0]), std::stod(row[1]), std::stod(row[2])});
  const Json found = judged_by_geant4(box, "a.gdml", job);
  int wrong = 0;
  for (std::size_t i = 0; i < rows.size(); ++i)
    wrong += std::abs(found["points"][i]["density"].get<double>() - std::stod(rows[i][4])) > 1e-9
                 ? 1
                 : 0;
  CHECK(wrong == 0);
  // The sum that it is held to has steps of up to 0.025 cm.
  for (std::size_t i = 0; i < job.rays.size(); ++i)
    CHECK(found["rays"][i].get<double>() == Approx(line_integral(model, job.rays[i])).margin(0.08));
  CHECK(read_back(box, "pyg4ometry", "a.gdml")["names"].size() > 10);
}

TEST_CASE("Tracks pass through the real plants in Geant4") {
  if (!has_shared_folder()) return;
  const fs::path deck =
      shared_folder() / "plant/models" /
      GENERATE("huldra-wd1-psup-transcribed-blocks.3dd", "pmuc-plm-sample-transcribed.3dd");
  INFO(deck);
  const Sandbox box;
  CHECK_THAT(succeed(box, {"convert", deck, "-o", "a.gdml"}), !Catch::Contains("sliver"));
  const Bounds bounds = millimetre_bounds(listing_of(box, {deck}));
  Geant4Job job{.samples = 100};
  for (int i = 0; i < 2000; ++i)
    job.rays.push_back({spread_point(bounds, i), spread_point(bounds, 7 * i + 1)});
  judged_by_geant4(box, "a.gdml", job);
  CHECK(read_back(box, "pyg4ometry", "a.gdml")["names"].size() > 500);
}

TEST_CASE("No track sticks in what clashes leave of a plant's meshes") {
  if (!has_shared_folder()) return;
  const Sandbox box;
  succeed(box, {"convert", shared_folder() / "plant/models/pmuc-plm-sample-transcribed.3dd", "-o",
                "a.gdml", "--solids", "mesh"});
  const Bounds wall{{5700, -6000, 3000}, {6200, -3000, 6000}};
  Geant4Job job{.samples = 0};
  for (int i = 0; i < 2000; ++i)
    job.rays.push_back({spread_point(wall, i), spread_point(wall, 7 * i + 1)});
  judged_by_geant4(box, "a.gdml", job);
}

}  // namespace
}  // namespace deckmesh::test
