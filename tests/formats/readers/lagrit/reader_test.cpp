#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using std::numbers::pi;

const LoadOptions as_lagrit{.reading = {.lagrit = {.as_lagrit = true}}};

double volume_in(const Reading& reading) {
  double sum = 0;
  for (const auto& entry : volumes_of(reading.model, {.tolerance = 3e-4})) sum += entry.second;
  return sum;
}

TEST_CASE("Each bounded LaGriT surface has its volume") {
  const auto [surface, volume] = GENERATE(table<std::string, double>({
      {"box/1,1,1/2,3,4", 6},
      {"parallel/1,1,1/3,1,1/2,4,1/5,5,2", 6},
      {"sphere/1,2,3/1", 4 * pi / 3},
      {"cylinder/0,0,0/1,2,2/1", 3 * pi},
      {"cone/1,2,2/0,0,0/1", pi},
      {"ellipse/0,0,0/1,1,0/0,0,7/1,.5,1.5", pi},
      {"tabular/0,0,0/0,3,4/rz/1,0/1,2/end", 2 * pi},
      {"tabular/0,0,0/0,0,-1/zr/2,1/0,0/end", 2 * pi / 3},
      {"tabular/0,0,0/1,0,0/rt/1,0/1,90/1,180/end", 2 * pi / 3},
      {"tabular/0,0,0/0,0,1/rz/1,0/2,0/2,1/1,1/1,0/end", 3 * pi},
      {"tabular/0,0,0/0,0,1/rz/2,0/1,0/1,1/.5,1/end", pi},
  }));
  INFO(surface);
  const Reading reading = read_deck("surface/s/reflect/" + surface + "\nregion/r/le s", "a.lgi");
  CHECK_THAT(reading.errors + reading.warnings, Catch::Equals(""));
  CHECK(volume_in(reading) == Approx(volume).epsilon(2e-3));
}

TEST_CASE("The many ways to write a command mean the same") {
  const std::string text = GENERATE(
      "surface s reflect box 0 0 0 1 2 3 ; region r le/s\nbegin compare here\nrmregion/r",
      "* note ; & \n# note\n\nsurface = s , free\tbox / 0,0,0 / &\n   1.d0, +.2E+1, 30-1 "
      "/\r\nregion/r/ ( le s )",
      "surface/s/reflect/box/0,0,0/1,2,0&\n3.  # the block\nregion/r/not ( not le s )",
      "define/B/A\ndefine/A/2\ndefine/KIND/box\nsurface/s/reflect/KIND/0,0,0/1,B,3\nregion/r/le s",
      "loop/do/N/1,3,1/loop_end/surface/N/reflect/box/0,0,0/1,2,N\nregion/r/le 1 or le 3",
      "loop/foreach/Z/3/loop_end loop/foreach/Y/2/loop_end &\n "
      "surface/s/free/box/0,0,0/1,Y,Z\nregion/r/le s",
      "coordsys/define/0,0,3/0,1,3/0,0,0\nsurface/s/free/box/0,0,0/2,1,3\ncoordsys/normal\nregion/"
      "r/le s",
      "surface/s/free/box/0,0,0/9,9,9\nregion/r/le "
      "s\nsurface/s/release\nsurface/s/free/box/0,0,0/1,2,3",
      "surface/s/free/box/0,0,0/1,2,3\nmregion/r/le "
      "s\nmregion/r/release\nsurface/s/release\nfinish\nmregion/q/le s");
  INFO(text);
  for (const LoadOptions& options : {LoadOptions{}, as_lagrit}) {
    const Reading reading = read_deck(text, "a.lgi", options);
    CHECK_THAT(reading.errors + reading.warnings, !Contains("warning") && !Contains("error"));
    CHECK(volume_in(reading) == Approx(6));
    CHECK(owner_at(reading.model, {0.9, 1.9, 2.9}) == "r");
  }
}

TEST_CASE("Where the program would misread a deck there is a warning and a choice") {
  const auto [text, warning, meant, read] =
      GENERATE(table<std::string, std::string, double, double>({
          {"surface/s/free/box/0,0,0/1,1,1\nsurface/s/free/box/0,0,0/2,1,1", "defined again", 2, 1},
          {"surface/s/free/box/0,0,0/1,1," + std::string(50, ' ') + "12", "columns 1 to 80", 12, 1},
          {"define/A/1\ndefine/B/A\nsurface/s/free/box/B,0,0/3,1,1", "leaves 'B' as the word 'A'",
           2, 3},
          {"define/A/1\nsurface/s/free/box/-A,0,0/3,1,1", "'-A' is not a number", 4, 3},
          {"surface/s/free/box/0,0,0/1,1,1&\n  2", "over the first &", 1, 12},
          {"surface/s/free/box/-1\t/-1,-1/1,1,1", "tab before a separator", 8, 0},
          {"surface/s/free/box/2,0,0/0,1,1", "takes this box as empty", 2, 0},
          {"surface/s/free/parallel/0,0,0/0,1,0/1,0,0/0,0,1", "left-handed", 1, 0},
          {"surface/s/free/ellipse/0,0,0/1,0,0/1,1,0/1,.5,.5", "not at right angles", pi / 3,
           2 * pi / 3},
          {"surface/s/free/tabular/0,0,0/0,0,1/rz/1,0/1,1/1,2", "no 'end'", 2 * pi, pi},
          {"surface/s/free/box/0,0,0/1,1,1\nSURFACE/s/free/box/0,0,0/2,1,1", "lower case", 2, 1},
      }));
  INFO(text);
  const Reading as_meant = read_deck(text + "\nregion/r/le s", "a.lgi");
  CHECK_THAT(as_meant.warnings, Contains(warning));
  CHECK(volume_in(as_meant) == Approx(meant).epsilon(2e-3));
  CHECK(volume_in(read_deck(text + "\nregion/r/le s", "a.lgi", as_lagrit)) ==
        Approx(read).epsilon(2e-3));
}

TEST_CASE("A region that the program rejects is read as meant or else skipped") {
  const std::string line =
      GENERATE("region/b/(le s)", "region/b/le s # all of it", "region/b/le S", "region/b/LE s");
  const std::string text = "surface/s/free/box/0,0,0/1,1,1\nregion/a/le s\n" + line;
  CHECK(read_deck(text, "a.lgi").model.regions.size() == 2);
  CHECK_THAT(read_deck(text, "a.lgi").warnings, Contains("a.lgi:3:") && Contains("LaGriT"));
  CHECK(read_deck(text, "a.lgi", as_lagrit).model.regions.size() == 1);
}

TEST_CASE("Faulty LaGriT lines are refused") {
  const auto [line, error] = GENERATE(table<std::string, std::string>({
      {"region/b/le t", "3:13: error: no surface 't'"},
      {"region/b/s", "3:10: error: 's' is a surface"},
      {"region/b/gt a", "3:13: error: 'a' is a region"},
      {"region/b/not not a", "3:10: error: LaGriT reads 'not not' as 'not'"},
      {"region/b/( le s", "3:10: error: this '(' is not closed"},
      {"region/b/le s and", "error: expected lt, le"},
      {"regoin/b/le s", "3:1: error: unknown command 'regoin'; did you mean 'region'?"},
      {"surface/s/free/sphere/0,0,0/R", "3:29: error: 'R' is not a number"},
      {"surface/s/free/sphere/0,0,0", "error: a number is missing"},
      {"surface/s/free/sphere/0,0,0/-1", "3:29: error: a radius cannot be negative"},
      {"surface/s/free/spere/0,0,0/1", "did you mean 'sphere'?"},
      {"surface/s/wall/sphere/0,0,0/1", "3:11: error: the kind of boundary"},
      {"surface/s/free/plane/0,0,0/1,1,1/2,2,2", "lie on one line"},
      {"surface/s/free/tabular/0,0,0/0,0,1/rz/1,0/2,1/1,1/2,0/1,0/end",
       "crosses or touches itself"},
      {"surface/s/release\nsurface/t/free/sphere/0,0,0/1",
       "needs the surface 's', which was released"},
      {"infile/absent.mlgi", "3:8: error: cannot find the file"},
      {"loop/do/I/1,1e9,1/loop_end/quality", "beyond the limit"},
  }));
  CHECK_THAT(read_deck("surface/s/free/box/0,0,0/1,1,1\nregion/a/le s\n" + line, "a.lgi").errors,
             Contains(error));
}

TEST_CASE("A fault in what the parts do not need is only a warning") {
  const std::string text = "surface/s/free/box/0,0,0/1,1,1\nregion/a/le s\nmregion/m/le in=side";
  CHECK_THAT(read_deck(text, "a.lgi").warnings, Contains("a.lgi:3:14: warning: no surface 'in'"));
  CHECK_THAT(
      read_deck(text, "a.lgi", {.reading = {.lagrit = {.use = RegionKind::mregions}}}).errors,
      Contains("a.lgi:3:14: error"));
}

TEST_CASE("And binds tighter than or and a region is copied when it is named") {
  const Model model = model_of(
      "surface/a/free/box/0,0,0/2,1,1\nsurface/b/free/box/1,0,0/4,1,1\nsurface/c/free/box/3,0,0/"
      "9,1,1\n"
      "region/first/le a\nregion/r/first or le b and not le "
      "c\nregion/first/release\nsurface/d/free/box/0,0,0/1,1,1",
      "a.lgi");
  CHECK(volumes_of(model).size() == 1);
  CHECK(volumes_of(model)["r"] == Approx(3));
}

TEST_CASE("The last geometry is used unless another is named") {
  const Sandbox box;
  box.write("cube.mlgi", "surface/s/free/box/0,0,0/SIZE,SIZE,SIZE\nregion/r/le s\nfinish");
  const std::string text =
      "geometry/create/small\ndefine/SIZE/1\ninfile/cube.mlgi\ngeometry/create/large\ndefine/SIZE/"
      "2\ninfile/cube.mlgi\n"
      "cmo/geometry//small\ngeometry/release/large";
  CHECK(volume_in(read_deck(text, box / "a.lgi")) == Approx(8));
  CHECK(volume_in(read_deck(text, box / "a.lgi", {.reading = {.lagrit = {.geometry = "small"}}})) ==
        Approx(1));
  CHECK_THAT(read_deck(text, box / "a.lgi", {.reading = {.lagrit = {.geometry = "x"}}}).errors,
             Contains("large or small"));
}

TEST_CASE("Only unbounded regions are cropped to the deck's mesh") {
  const std::string planes =
      "surface/x/free/plane/0,0,0/0,0,1/0,1,0\nsurface/y/free/plane/0,0,0/1,0,0/0,0,1\n"
      "surface/z/free/plane/0,0,0/0,1,0/1,0,0\nsurface/p/free/plane/6,0,0/0,6,0/0,0,6\n"
      "region/corner/le x and le y and le z and le p\nregion/below/gt z\n";
  auto volumes = volumes_of(
      model_of("cmo/create/m\n" + planes + "createpts/xyz/3,3,3/0,0,-2/1,1,1/1,1,1", "a.lgi"));
  CHECK(volumes["corner"] == Approx(36));
  CHECK(volumes["below"] == Approx(2));

  Diagnostics diagnostics;
  assemble(model_of(planes, "a.lgi"), {}, diagnostics);
  CHECK(diagnostics.at(0).severity == Severity::warning);
  CHECK_THAT(diagnostics.at(0).message, Contains("below has no end"));
}

}  // namespace
}  // namespace deckmesh::test
