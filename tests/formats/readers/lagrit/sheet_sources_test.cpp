// The files and commands that a sheet or the extent may come from.

#include <catch2/catch.hpp>
#include <cstring>

#include "tests/support/decks.h"
#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

/// Only the half x < 1/2 counts, so that a sheet which is mirrored or turned gives another volume.
const std::string region_below =
    "\nsurface/b/reflect/box/0,0,0/.5,1,1\nsurface/s/intrface/sheet/m\nregion/r/le s and le "
    "b\nfinish";
/// Under z = 0.2 + 0.4 x + 0.1 y, which the files below hold.
constexpr double under_slope = 0.175;
const std::string slope_nodes = "0 0 .2\n1 0 .6\n1 1 .7\n0 1 .3\n";
const std::string gocad_slope =
    "VRTX 10 0 0 .2\nPVRTX 20 1 0 .6 7\nVRTX 5 1 1 .7\nTRGL 10 20 5\nTFACE\nATOM 6 5\nVRTX 7 0 1 "
    ".3\nTRGL 10 6 7\nEND\n";

template <class Number>
std::string bytes_of(const std::vector<Number>& numbers) {
  std::string bytes(numbers.size() * sizeof(Number), '\0');
  std::memcpy(bytes.data(), numbers.data(), bytes.size());
  return bytes;
}

double volume_below(const Sandbox& box, const std::string& deck) {
  INFO(deck);
  return volumes_of(model_of(deck, box / "a.lgi"))["r"];
}

TEST_CASE("A sheet comes from any file that geologists have") {
  const auto [name, contents] = GENERATE(table<std::string, std::string>({
      {"h.inp", "4 1 0 0 0\n40 0 1 .3\n10 0 0 .2\n7 1 0 .6\n0 1 1 .7\n9 1 quad 10 7 0 40\n"},
      {"h.ts", "GOCAD TSurf 1\nHEADER {\nname:h\n}\nTFACE\n" + gocad_slope},
      {"h.ts",
       "GOCAD TSurf 1\nZPOSITIVE Depth\nVRTX 1 0 0 -.2\nVRTX 2 2 0 -1\nVRTX 3 0 2 -.4\nTRGL 1 2 "
       "3\n"},
      {"h.gmv",
       "gmvinput ascii\nnodes 4\n0 1 1\n0 0 0 1 1 .2 .6 .7 .3\ncells 1\nquad 4\n1 2 3 4\nendgmv\n"},
      {"h.gmv",
       "\xEF\xBB\xBF"
       "gmvinput ascii\nnodev 4\n" +
           slope_nodes + "cells 2\ntri 3 1 2 3\ntri 3 1 3 4\nendgmv\n"},
      {"h.gmv", "gmvinputieee    nodes   " + bytes_of<int>({4}) +
                    bytes_of<float>({0, 1, 1, 0, 0, 0, 1, 1, 0.2F, 0.6F, 0.7F, 0.3F}) + "cells   " +
                    bytes_of<int>({1}) + "quad    " + bytes_of<int>({4, 1, 2, 3, 4}) + "endgmv  "},
      {"h.zmap",
       "! a horizon\n@h, GRID, 4\n15, 1E+30, , 7, 1\n2, 3, 0, 2, 0, 1\n0, 0, 0\n@\n.3 .2\n.7 "
       ".6\n1.000000015E+30 5\n"},
      {"h.obj", "v 0 0 .2\nv 1 0 .6\nv 1 1 .7\nv 0 1 .3\nf 1 2 3 4\n"},
      {"h.off", "OFF\n4 2 0\n" + slope_nodes + "3 0 1 2\n3 0 2 3\n"},
  }));
  INFO(contents);
  const Sandbox box;
  box.write(name, contents);
  CHECK(volume_below(box, "read/" + name + "/m" + region_below) ==
        Approx(under_slope).epsilon(1e-6));
  std::string direct = region_below;
  direct.replace(direct.find("sheet/m"), 7, "sheet/" + name);
  CHECK(volume_below(box, direct) == Approx(under_slope).epsilon(1e-6));
}

TEST_CASE("read/sheetij takes a grid of heights in each of its forms") {
  const auto [options, contents] = GENERATE(table<std::string, std::string>({
      {"2,2/0.,0./1.,1./ascii", ".2 .6 .3\n.7"},
      {"2,2/0.,0./1.,1./skip 2", "a title\n\n.2 .6\n.3 .7\n"},
      {"-header-/ascii", "#2\n#  2\n# 0.\n# 0.\n# 1.\n# 1.\n#\n.2 .6\n.3 .7\n"},
      {"2,2/0.,0./1.,1./xflip", ".6 .2\n.7 .3\n"},
      {"3,3/-1.,0./1.,1./2,3,1,2/yflip", "9 .3 .7\n9 .2 .6\n9 9 9\n"},
      {"2,2/0.,0./1.,1./binary", bytes_of<float>({0.2F, 0.6F, 0.3F, 0.7F})},
      {"2,2/0.,0./1.,1./binary/double", bytes_of<double>({0.2, 0.6, 0.3, 0.7})},
  }));
  const Sandbox box;
  box.write("z.dat", contents);
  CHECK(volume_below(box, "cmo/create/m\nread/sheetij/z.dat/" + options + region_below) ==
        Approx(under_slope).epsilon(1e-6));
}

TEST_CASE("Commands build a sheet") {
  const std::string heights =
      "cmo/create/g\nread/sheetij/z.dat/2,2/0.,0./1.,1./ascii\ncmo/setatt/g/zic/0.\n";
  const std::string flat = "cmo/create/m\ncreatepts/brick/xyz/3,3,1/0,0,0/1,1,0/1,1,1\n";
  const std::string points =
      "cmo/create/m///triplane\ncmo/readatt/m/xic,yic,h/1,0,0/p.dat\nconnect\n";
  const auto [commands, volume] = GENERATE_COPY(table<std::string, double>({
      {points + "cmo/copyatt/m/m/zic/h", under_slope},
      // LaGriT's triangles face down, whichever way the outline runs.
      {"cmo/create/m///tri\ncmo/readatt/m/xic,yic,zic/add///p.dat\ntriangulate/counterclockwise",
       0.5 - under_slope},
      {"cmo/create/m\ncreatepts/brick/xyz/3,2,1/0,0,.25/1,1,.25/1,1,1", 0.125},
      {"cmo/create/m\ncreatepts/brick/xyz/1,2,3/.125,0,0/.125,1,1/1,1,1", 0.125},
      {"cmo/create/m\ncreatepts/brick/xyz/1,2,3/.125,0,0/.125,1,1/1,1,1\nrotatept/1,0,0/nocopy/"
       "0,0,0/0,90",
       0.0625},
      {heights + flat + "interpolate/continuous/m zic/1,0,0/g elev", under_slope},
      {points + "cmo/move/g/m\n" + flat + "interpolate/continuous/m zic/1,0,0/g h", under_slope},
      {heights + "cmo/create/m\ncreatepts/brick/xyz/2,2,1/0,0,5/1,1,5/1,1,1\ninterpolate/voronoi/m "
                 "zic/1,0,0/g elev",
       under_slope},
      {"cmo/create/a\ncreatepts/brick/xyz/2,2,1/0,0,.5/.25,1,.5/1,1,1\ncmo/create/c\ncreatepts/"
       "brick/xyz/1,2,2/.25,0,0/.25,1,.5/1,1,1\n"
       "addmesh/merge/m/a/c",
       0.125},
      {"cmo/create/v\ncreatepts/brick/xyz/3,4,3/.25,.25,.25/2,.75,.5/1,1,1\nextract/surfmesh/1,0,0/"
       "m/v",
       0.03125},
      {flat + "extrude/v/m/const/.5/volume/0,0,1\nextract/surfmesh/1,0,0/m/v/external", 0.25},
  }));
  const Sandbox box;
  box.write("z.dat", ".2 .6 .3 .7");
  box.write("p.dat", "x y z\n# corners\n" + slope_nodes);
  CHECK(volume_below(box, commands + region_below) == Approx(volume).epsilon(1e-9));
}

TEST_CASE("A sheet that cannot be built as the deck says is an error with its cause") {
  const auto [commands, cause] = GENERATE(table<std::string, std::string>({
      {"read/twice.inp/m", "twice.inp:3:1: error: there is a node 4 already"},
      {"read/lagrit/p.dat/m", "a.lgi:1:6: error: deckmesh does not read the format 'lagrit'"},
      {"read/gocad/p.dat/m", "p.dat:1:1: error: a GOCAD file starts with"},
      {"cmo/create/m\nread/sheetij/p.dat/4,4/0.,0./1.,1.", "the file ends sooner"},
      {"cmo/create/m///tri\ncmo/readatt/m/xic,yic,zic/1,0,0/p.dat\ntriangulate",
       "runs the other way round"},
      {"cmo/create/m\ncmo/readatt/m/xic,yic,zic/1,0,0/p.dat\nconnect", "this form of 'connect'"},
      {"cmo/create/g\ncreatepts/brick/xyz/2,2,1/0,0,0/1,1,0/1,1,1\ncmo/copy/m/g\ntrans/1,0,0/0,0,0/"
       ".5,0,0\n"
       "interpolate/continuous/m zic/1,0,0/g xic",
       "lies on no element"},
      {"cmo/create/v\ncreatepts/brick/xyz/3,3,3/0,0,0/1,1,1/1,1,1\nsettets\nextract/surfmesh/1,0,0/"
       "m/v",
       "only with 'external'"},
  }));
  const Sandbox box;
  box.write("p.dat", slope_nodes);
  box.write("twice.inp", "2 0 0 0 0\n4 0 0 0\n4 1 0 0\n");
  CHECK_THAT(read_deck(commands + region_below, box / "a.lgi").errors, Contains(cause));
}

TEST_CASE("Stacked layers set the extent") {
  const auto [options, top] = GENERATE(table<std::string, double>({{"", 9}, {"/trunc 3", 4}}));
  const Sandbox box;
  const Model model = model_of(
      "cmo/create/s\ncreatepts/brick/xyz/2,2,1/0,0,0/10,10,0/1,1,1\ndump/a.inp/s\ncmo/setatt/s/zic/"
      "9.\ndump/b.inp/s\n"
      "cmo/setatt/s/zic/4.\ndump/c.inp/s\ncmo/create/st\nstack/layers/avs/a.inp 1/b.inp 1 2/c.inp "
      "1" +
          options +
          "\nstack/fill/m/st\nsurface/p/intrface/plane/0,0,1/1,0,1/0,1,1\nregion/low/le "
          "p\nregion/high/gt p",
      box / "a.lgi");
  auto volumes = volumes_of(model);
  CHECK(volumes["low"] == Approx(100));
  CHECK(volumes["high"] == Approx(100 * (top - 1)));
}

TEST_CASE("A deck for the LaGriT program needs finish") {
  const std::string deck = "cmo/create/m\nsurface/o/reflect/box/0,0,0/1,1,1\nregion/a/le o\n";
  CHECK_THAT(read_deck(deck, "a.lgi").warnings, Contains("a.lgi:3:1: warning: no 'finish'"));
  CHECK(read_deck(deck + "finish", "a.lgi").warnings.empty());
}

}  // namespace
}  // namespace deckmesh::test
