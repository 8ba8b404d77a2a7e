#include <catch2/catch.hpp>
#include <numbers>
#include <random>

#include "tests/support/gdml.h"
#include "tests/support/mesh_files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

/// By the sum of solid angles, which needs no closed mesh.
double winding_number(const std::vector<Soup>& soups, const Vec3& point) {
  double angle = 0;
  for (const Soup& soup : soups) {
    for (const Corners& corners : soup.triangles) {
      const auto toward = [&](std::size_t i) { return normalized(corners[i] - point); };
      const auto [a, b, c] = std::array{toward(0), toward(1), toward(2)};
      angle += 2 * std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
  }
  return angle / (4 * std::numbers::pi);
}

void compare_with_winding_numbers(const std::vector<Soup>& given, const std::vector<Soup>& solids) {
  Bounds bounds;
  for (const Soup& soup : given) bounds.include(extent_of(soup));
  const std::vector<PointJudge> judges(solids.begin(), solids.end());
  std::mt19937 random(5);
  for (int i = 0; i < 200; ++i) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis)
      point[axis] =
          std::lerp(bounds.low[axis], bounds.high[axis], static_cast<double>(random()) / 0x1p32);
    const double winding = winding_number(given, point);
    if (winding > 0.1 && winding < 0.9) continue;
    const auto holds = [&](const PointJudge& judge) { return judge.winding(point) == 1; };
    CHECK(std::ranges::any_of(judges, holds) == (winding >= 0.9));
  }
}

/// Whether Assimp, the outside reader here, gives all of it as triangles in the file's own numbers.
bool has_outside_reader(const fs::path& file) {
  const std::string extension = file.extension().string();
  return extension == ".stl" || extension == ".STL" || file.filename() == "cow.obj" ||
         file.filename() == "cycloidal.ply" || file.filename() == "bunny.ply";
}

TEST_CASE("Public meshes that are not clean give the solids that they wind around") {
  if (!has_shared_folder()) return;
  for (const std::vector<std::string>& row : read_table(shared_folder() / "meshes/expected.csv")) {
    const fs::path file = shared_folder() / "meshes" / row[0];
    INFO(row[0]);
    const Sandbox box;
    std::vector<std::string> input{file};
    if (row[1] != "solid") input.emplace_back("--fill-holes");
    const Listing listing = listing_of(box, input);
    CHECK(listing.volumes().size() == (row[1] == "sheet" ? 0 : listing.parts.size()));
    if (row[1] == "sheet") continue;
    for (const std::string output : {"a.obj", "a.gdml"}) {
      std::vector<std::string> command{"convert", "-o", output};
      command.insert(command.end(), input.begin(), input.end());
      REQUIRE_THAT(box.deckmesh(command).err, Contains("wrote") && !Contains("left out"));
    }
    CHECK_NOTHROW(Gdml(box / "a.gdml"));
    const std::vector<Soup> solids = read_obj(box / "a.obj");
    double volume = 0;
    for (const Soup& solid : solids) {
      CHECK(open_edges(solid) == 0);
      CHECK(bad_triangles({solid}) == 0);
      volume += volume_of(solid);
    }
    if (has_outside_reader(file)) compare_with_winding_numbers(read_with_assimp(file), solids);
    // The table is in the file's own numbers, which for these Collada files are centimetres.
    if (file.extension() == ".dae") volume *= 1e6;
    // It counts twice what shells share, and turned faces against the rest.
    const auto says = [&](std::string_view words) {
      return listing.remarks.find(words) != std::string::npos;
    };
    if (row[1] != "solid" || says("are turned")) continue;
    CHECK(volume < 1.001 * std::stod(row[2]));
    if (!says("counts once")) CHECK(volume > 0.999 * std::stod(row[2]));
  }
}

}  // namespace
}  // namespace deckmesh::test
