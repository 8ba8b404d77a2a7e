#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "tests/support/decks.h"
#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

const std::string unit_square =
    "cmo/create/m\nquadxy/3,3/0,0,0/1,0,0/1,1,0/0,1,0\ncreatepts/brick/xyz/3,3,1/1,0,0/connect\n";
const std::string region_below = "\nsurface/s/intrface/sheet/m\nregion/r/le s";
const Bounds unit_cube{{0, 0, 0}, {1, 1, 1}};

TEST_CASE("Commands shape a sheet") {
  // Each gives the volume below the sheet in the unit cube.
  const auto [commands, volume] = GENERATE(table<std::string, double>({
      {"trans/1,0,0/0,0,1/0,0,1.25", 0.25},
      {"scale/1,0,0/absolute/xyz/0,0,.5\nscale/1,0,0/relative/xyz/1,1,.5/0,0,1", 0.75},
      {"rotateln/1,0,0/nocopy/0,0,0/1,0,0/45/0,.5,0", 0.125},
      {"math/multiply/m/zic/1,0,0/m/xic/m/yic", 0.25},
      {"math/add/m/t/1,0,0/m/xic/-.5\nmath/abs/m/zic/1,0,0/m/t", 0.25},
      {"pset/p/attribute/xic/1,0,0/gt .75\ncmo/setatt/m/zic/pset,get,p/1.", 0.25},
      {"cmo/copy/n/m\ntrans/1,0,0/0,0,0/0,0,.5\ncmo/move/m/n", 0.5},
      {"hextotet/4/t/m\noffsetsurf/m/t/.125", 0.125},
      {"trans/1,0,0/0,0,0/0,0,.5\ndump/avs/kept.inp/m\ncmo/delete/m\nread/kept.inp/m\nfilter/"
       "1,0,0\nrmpoint/compress",
       0.5},
      {"trans/1,0,0/0,0,0/0,0,.5\ncmo/create/other\nsmooth\nconnect\ncmo/setatt/m/imt/1", 0.5},
  }));
  INFO(commands);
  const Sandbox box;
  const Model model = model_of(unit_square + commands + region_below, box / "a.lgi");
  CHECK(volumes_of(model, {.crop = unit_cube})["r"] == Approx(volume).epsilon(1e-9));
  CHECK(box.files().empty());
}

TEST_CASE("A command that may have changed a used sheet is an error that names it") {
  const auto [command, name] = GENERATE(table<std::string, std::string>({
      {"smooth/position/esug/1,0,0", "'smooth'"},
      {"perturb/1,0,0/0,0,.1", "'perturb'"},
      {"geniee/m/2dnormal/-1", "'geniee'"},
      {"cmo/setatt/m/itp/1,1,1/21", "'cmo'"},
      {"coordsys/define/5,0,0/5,1,0/5,0,1;quadxy/2,2/0,0,0/1,0,0/1,1,0/0,1,0", "'quadxy'"},
      {"addmesh/merge/m/a/b", "'addmesh'"},
      {"trans/pset,get,unknown/0,0,0/0,0,1", "'trans'"},
      {"interpolate/continuous/m/zic/1,0,0/a/b", "'interpolate'"},
  }));
  CHECK_THAT(read_deck(unit_square + command + region_below, "a.lgi").errors,
             Contains("a.lgi:4:") && Contains(name));
  CHECK(read_deck(unit_square + region_below + "\n" + command, "a.lgi").errors.empty());
}

TEST_CASE("Sheets come from AVS files and grid files") {
  const Sandbox box;
  box.write("m", "3 2\n0 0 0\n.5 0 .5\n1 0 0\n0 1 0\n.5 1 .5\n1 1 0\n");
  CHECK(volumes_of(model_of(region_below, box / "a.lgi"), {.crop = unit_cube})["r"] ==
        Approx(0.25));

  box.write("loop.inp",
            "# a triangle\n3 3 0 0 0\n1 0 0 .6\n2 1 0 .6\n3 0 1 .6\n1 1 line 1 2\n2 1 line 2 3\n3 "
            "1 line 3 1\n");
  const Model prism = model_of(
      "read/avs/loop.inp/l\nextrude/m/l/const/.1/volume/0,0,-1" + region_below, box / "a.lgi");
  CHECK(volumes_of(prism, {.crop = unit_cube})["r"] == Approx(0.5));

  box.write("short.inp", "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 4\n");
  CHECK_THAT(read_deck("read/short.inp/m" + region_below, box / "a.lgi").errors,
             Contains("short.inp:5:13: error"));
}

TEST_CASE("A closed sheet holds its inside or its outside by the way it faces") {
  const auto [faces, volume] = GENERATE(table<std::string, double>({
      {"1 3 2\n1 1 tri 1 2 4\n1 1 tri 2 3 4\n1 1 tri 3 1 4", 1.0 / 6},
      {"1 2 3\n1 1 tri 1 4 2\n1 1 tri 2 4 3\n1 1 tri 3 4 1", 27 - 1.0 / 6},
  }));
  const Sandbox box;
  box.write("t.inp", "4 4 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n1 1 tri " + faces);
  CHECK(volumes_of(model_of("read/t.inp/m" + region_below, box / "a.lgi"),
                   {.crop = unit_cube.padded(1)})["r"] == Approx(volume));
}

TEST_CASE("A sheet with no two sides is refused") {
  const Sandbox box;
  box.write("t.inp", "4 2 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 1 1\n1 1 tri 1 2 3\n2 1 tri 2 3 4");
  CHECK_THROWS_WITH(volumes_of(model_of("read/t.inp/m" + region_below, box / "a.lgi")),
                    Contains("sheet 's' has neighbouring elements"));
}

TEST_CASE("The mesh under a rough terrain follows the nearest-point rule") {
  const unsigned seed = GENERATE(range(0U, 6U));
  const double margin = GENERATE(-0.1, 0.0, 0.2);
  CAPTURE(seed, margin);
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> share(0, 1);
  std::string grid = "12 12\n";
  for (int j = 0; j < 12; ++j) {
    for (int i = 0; i < 12; ++i)
      grid += fmt::format("{} {} {}\n", i / 11.0, j / 11.0,
                          0.5 + 0.02 * seed * share(random) + 0.01 * i * j / 11);
  }
  const Sandbox box;
  box.write("m", grid);
  const Model model = model_of(region_below, box / "a.lgi");
  const Bounds crop = unit_cube.padded(margin);
  Diagnostics diagnostics;
  const Assembly assembly = assemble(model, {.crop = crop}, diagnostics);
  const Soup soup = soup_of(assembly.parts.at(0).mesh);
  CHECK(open_edges(soup) == 0);

  // Past a rough rim the sides jump. There the mesh may stray, but not in silence.
  if (margin <= 0) CHECK(diagnostics.empty());
  const Bounds exact = diagnostics.empty() ? crop : unit_cube;
  const PointJudge judge(soup);
  for (int i = 0; i < 2000; ++i) {
    const Vec3 point = exact.low + (exact.high.x - exact.low.x) *
                                       Vec3{share(random), share(random), share(random)};
    if ((judge.winding(point) == 1) != (owner_at(model, point) == "r"))
      CHECK(judge.is_within(assembly.tolerance, point));
  }
}

}  // namespace
}  // namespace deckmesh::test
