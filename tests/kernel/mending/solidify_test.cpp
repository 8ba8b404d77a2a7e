#include <catch2/catch.hpp>
#include <random>
#include <set>
#include <utility>

#include "tests/support/decks.h"
#include "tests/support/mesh_files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

const Triangles cube = box_between({0, 0, 0}, {10, 10, 10});

struct Mended {
  std::vector<Soup> solids;
  std::vector<Soup> surfaces;
  std::string remarks;
  Model model;

  double volume() const {
    REQUIRE(surfaces.empty());
    REQUIRE(solids.size() == 1);
    return volume_of(solids[0]);
  }
};

/// Fails the test if a solid is open or crosses itself.
Mended mended(const std::string& file, const MeshFileOptions& options = {}) {
  Reading reading =
      read_deck(file, file[0] == ' ' ? "a.stl" : "a.obj", {.reading = {.meshes = options}});
  INFO(reading.errors);
  REQUIRE(reading.errors.empty());
  Mended result{{}, {}, reading.warnings, std::move(reading.model)};
  for (const Part& part : checked_assembly(result.model).parts) {
    (part.is_solid ? result.solids : result.surfaces).push_back(soup_of(part.mesh));
    if (part.is_solid) REQUIRE(bad_triangles({result.solids.back()}) == 0);
  }
  return result;
}

Mended mended(const Triangles& triangles, const MeshFileOptions& options = {}) {
  return mended(obj_of(triangles), options);
}

Triangles without(Triangles triangles, std::ptrdiff_t first, std::ptrdiff_t count) {
  triangles.erase(triangles.begin() + first, triangles.begin() + first + count);
  return triangles;
}

template <class Move>
Triangles moved(Triangles triangles, const Move& move) {
  for (Corners& corners : triangles) std::ranges::transform(corners, corners.begin(), move);
  return triangles;
}

/// Over a square of side 10.
template <class Height>
Triangles terrain(const Height& height) {
  const auto at = [&](double x, double y) { return Vec3{x, y, height(x, y)}; };
  Triangles triangles;
  for (int x = 0; x < 10; ++x) {
    for (int y = 0; y < 10; ++y)
      triangles.insert(triangles.end(), {{at(x, y), at(x + 1, y), at(x + 1, y + 1)},
                                         {at(x, y), at(x + 1, y + 1), at(x, y + 1)}});
  }
  return triangles;
}

TEST_CASE("A clean mesh keeps its triangles, and nothing is said of it") {
  const Triangles hollow = cube + inside_out(box_between({1, 2, 3}, {4, 5, 6}));
  const Mended result = mended(hollow);
  CHECK(result.volume() == Approx(973));
  CHECK(std::ranges::is_permutation(result.solids[0].triangles, hollow));
  CHECK(result.remarks.empty());
}

TEST_CASE("Boxes on a grid give the cells that they wind around") {
  std::mt19937 random(1);
  for (unsigned run = 0; run < random_runs(60); ++run) {
    Triangles triangles;
    std::set<std::array<int, 3>> cells;
    for (unsigned box = 0; box < 2 + run % 9; ++box) {
      std::array<int, 3> low{};
      std::array<int, 3> high{};
      for (int axis = 0; axis < 3; ++axis) {
        low[axis] = static_cast<int>(random() % 4);
        high[axis] = low[axis] + 1 + static_cast<int>(random() % 3);
      }
      const auto point = [](const std::array<int, 3>& p) {
        return Vec3{1.0 * p[0], 1.0 * p[1], 1.0 * p[2]};
      };
      triangles = triangles + box_between(point(low), point(high));
      for (int i = 0; i < 27; ++i) {
        const std::array cell{low[0] + i % 3, low[1] + i / 3 % 3, low[2] + i / 9};
        if (cell[0] < high[0] && cell[1] < high[1] && cell[2] < high[2]) cells.insert(cell);
      }
    }
    INFO("run " << run);
    CHECK(mended(triangles).volume() == Approx(cells.size()).epsilon(1e-9));
    // Turned and rounded, faces that were in one plane cross at the smallest angles.
    const Frame frame = frame_along({1, 0.1 * run, 0.7}, {3, 0, 0}).spun(run);
    const Triangles turned = moved(triangles, [&](const Vec3& p) { return frame.to_world(p); });
    CHECK(mended(turned).volume() == Approx(cells.size()).epsilon(1e-5));
    CHECK(mended(binary_stl_of(turned)).volume() == Approx(cells.size()).epsilon(1e-4));
  }
}

TEST_CASE("A crumpled shell holds the points that it winds around") {
  std::mt19937 random(2);
  const auto share = [&] { return static_cast<double>(random()) / 0x1p32; };
  for (unsigned run = 0; run < random_runs(60); ++run) {
    Triangles triangles = cube;
    for (const Corners& corners : std::exchange(triangles, {})) {
      for (std::size_t i = 0; i < 3; ++i)
        triangles.push_back(
            {corners[i], corners[(i + 1) % 3], (corners[0] + corners[1] + corners[2]) / 3});
    }
    std::map<Vec3, Vec3> places;
    triangles = moved(triangles, [&](const Vec3& p) {
      Vec3 to = p + 14 * Vec3{share(), share(), share()};
      // Half of the runs are on a coarse grid, where much lies in line.
      for (int axis = 0; run % 2 == 0 && axis < 3; ++axis) to[axis] = 4 * std::round(to[axis] / 4);
      return places.try_emplace(p, to).first->second;
    });
    const Soup given{"", triangles};
    if (volume_of(given) <= 0) continue;
    INFO("run " << run);
    const Mended result = mended(triangles);
    REQUIRE(result.solids.size() == 1);
    const PointJudge before(given);
    const PointJudge after(result.solids[0]);
    for (int i = 0; i < 300; ++i) {
      const Vec3 point = 24 * Vec3{share(), share(), share()};
      REQUIRE(after.winding(point) == (before.winding(point) >= 1 ? 1 : 0));
    }
  }
}

TEST_CASE("A shell that is inside out is turned, unless it carves another") {
  CHECK(mended(inside_out(cube)).volume() == Approx(1000));
  CHECK(mended(inside_out(cube) + box_between({1, 1, 1}, {2, 2, 2})).volume() == Approx(999));
  CHECK(mended(cube + inside_out(box_between({20, 0, 0}, {22, 2, 2}))).volume() == Approx(1008));
  const Mended bored = mended(cube + inside_out(box_between({4, 4, -1}, {6, 6, 11})));
  CHECK(bored.volume() == Approx(960));
  CHECK_THAT(bored.remarks, Contains("inside out"));
}

TEST_CASE("Faces that are turned, repeated or on both sides still bound the solid") {
  Triangles turned = cube;
  std::swap(turned[3][0], turned[3][1]);
  CHECK(mended(turned).volume() == Approx(1000));
  CHECK(mended(cube + Triangles{cube[5]}).volume() == Approx(1000));
  CHECK(mended(cube + inside_out({cube[5]})).volume() == Approx(1000));
  CHECK(mended(cube + inside_out(cube)).volume() == Approx(1000));
  const Triangles other = box_between({20, 0, 0}, {22, 2, 2});
  CHECK(mended(cube + other + inside_out(other)).volume() == Approx(1008));
}

TEST_CASE("Walls and fins are dropped") {
  const Triangles next = box_between({10, 0, 0}, {20, 10, 10});
  CHECK(mended(cube + without(next, 0, 2)).volume() == Approx(2000));
  const Mended finned = mended(cube + Triangles{{Vec3{0, 0, 0}, {10, 0, 0}, {5, -4, 0}}});
  CHECK(finned.volume() == Approx(1000));
  CHECK_THAT(finned.remarks, Contains("warning: dropped 1 stray triangle of area 20 mm2"));
}

TEST_CASE("Corners that differ by the rounding of the file are joined") {
  std::mt19937 random(3);
  const Triangles soup = moved(cube, [&](const Vec3& p) {
    return p + Vec3{50 + 4.123456789e-6 * static_cast<double>(random() % 4), 50, 50};
  });
  CHECK(mended(binary_stl_of(soup)).volume() == Approx(1000).epsilon(1e-5));
  CHECK(mended(soup).solids.empty());
}

TEST_CASE("A large sheet beside a solid is kept as a surface") {
  const Mended result = mended(cube + terrain([](double x, double) { return 20 + x / 3; }));
  REQUIRE(result.solids.size() == 1);
  REQUIRE(result.surfaces.size() == 1);
  CHECK(result.surfaces[0].triangles.size() == 200);
}

TEST_CASE("Holes are found, and filled only on request") {
  const Triangles holed = without(without(cube, 10, 2), 8, 1);
  const Mended open = mended(holed + inside_out(box_between({4, 4, 4}, {6, 6, 6})));
  CHECK(open.solids.empty());
  CHECK_THAT(open.remarks, Contains("--fill-holes"));
  const std::vector<Finding> findings = findings_of(open.model);
  REQUIRE(findings.size() == 2);
  CHECK(findings[0].edges == 4U);
  CHECK(findings[0].area.value() == Approx(100));
  CHECK(findings[0].point.value().z == 10);
  CHECK(findings[1].edges == 3U);

  const Mended filled =
      mended(holed + inside_out(box_between({4, 4, 4}, {6, 6, 6})), {.fill_holes = true});
  CHECK(filled.volume() == Approx(992));
  CHECK_THAT(filled.remarks, Contains("filled 2 holes, which added an area of 150 mm2"));
}

TEST_CASE("The open end of a tube is filled as a ring, and its bore stays open") {
  const Triangles walls = without(box_between({0, 0, 0}, {10, 10, 50}), 8, 4) +
                          inside_out(without(box_between({2, 2, 0}, {8, 8, 50}), 8, 4));
  const Mended result = mended(walls, {.fill_holes = true});
  CHECK(result.volume() == Approx(64 * 50));
  CHECK_THAT(result.remarks, Contains("filled 2 holes, which added an area of 128 mm2"));
}

TEST_CASE("Patches with cracks between them are drawn together by filling") {
  Triangles patches = cube;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    for (Vec3& corner : patches[i])
      corner[static_cast<int>(i / 4)] += i / 2 % 2 == 0 ? -0.01 : 0.01;
  }
  CHECK(mended(binary_stl_of(patches)).solids.empty());
  CHECK(mended(binary_stl_of(patches), {.fill_holes = true}).volume() ==
        Approx(1000).epsilon(0.006));
}

TEST_CASE("A sheet is never made into a solid") {
  const auto waves = [](double x, double y) { return 3 * std::sin(x) * std::cos(y); };
  const Triangles flat = terrain([](double, double) { return 0.0; });
  const auto lifted = [](const Vec3& p) { return p + Vec3{0, 0, 0.5}; };
  const std::vector<Triangles> sheets{
      flat,
      terrain(waves),
      terrain([](double x, double y) { return x * (10 - x) * y * (10 - y) / 300; }),
      terrain([](double x, double) { return std::sqrt(x * (10 - x)); }),
      without(cube, 0, 8),
      flat + moved(flat, lifted),
      flat + inside_out(moved(flat, lifted)),
      flat + inside_out(flat)};
  for (const Triangles& sheet : sheets) {
    INFO("sheet " << &sheet - sheets.data());
    CHECK(mended(sheet, {.fill_holes = true}).solids.empty());
  }
}

TEST_CASE("Each shell can be a part, with its cavities") {
  const Triangles shells =
      cube + inside_out(box_between({1, 1, 1}, {3, 3, 3})) + box_between({10, 0, 0}, {15, 10, 10}) +
      box_between({8, 8, 8}, {11, 11, 11}) + box_between({30, 0, 0}, {31, 1, 1});
  CHECK(mended(shells).volume() == Approx(992 + 500 + (27 - 12) + 1));
  const Mended parted = mended(shells, {.shells = true});
  std::vector<double> volumes(parted.solids.size());
  std::ranges::transform(parted.solids, volumes.begin(), volume_of);
  CHECK_THAT(volumes, Catch::Approx(std::vector<double>{992, 500, 27, 1}));
  CHECK(findings_of(parted.model).at(0).rule == "overlap");
}

TEST_CASE("A cavity that touches the outside along an edge can be checked") {
  const Triangles pinched = box_between({0, 0, 0}, {3, 3, 3}) +
                            inside_out(box_between({1, 1, 1}, {2, 2, 2})) +
                            inside_out(box_between({2, 2, 1}, {3, 3, 2}));
  const Mended result = mended(pinched);
  CHECK(result.volume() == Approx(25));
  const std::vector<Finding> findings = findings_of(result.model);
  const auto cavity = std::ranges::find(findings, "void", &Finding::rule);
  REQUIRE(cavity != findings.end());
  CHECK(cavity->volume.value() == Approx(1));
}

}  // namespace
}  // namespace deckmesh::test
