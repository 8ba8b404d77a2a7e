#include <catch2/catch.hpp>

#include "tests/support/decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

const std::string cube_points = "0 0 0  2 0 0  2 2 0  0 2 0  0 0 2  2 0 2  2 2 2  0 2 2\n";
const std::string cube_walls =
    "4 0 V 1 V 5 V 4 V  4 1 V 2 V 6 V 5 V  4 2 V 3 V 7 V 6 V  4 3 V 0 V 4 V 7 V\n";

Reading read(const std::string& text) {
  return read_deck(text, "a.3dd");
}

std::vector<Part> parts_of(const std::string& text) {
  return checked_assembly(model_of(text, "a.3dd")).parts;
}

TEST_CASE("Blocks give names, tags, groups and templates") {
  const Model model = model_of(
      "T long bar\nmas 4;.k5 1;NOD 1;nam port;\nNOD 2;;\n 1\nbox 1 2 3 0 0 0 1 0 0 0 1 0\n#\n"
      "C long bar\n10 0 0 0 1 0 -1 0 0\nsid 12;pli Steam #3;;\n#\n"
      "C long bar 0 0 5 1 0 0 0 1 0 nam Left\n hand;;#\n"
      "I; 1 SPH 1 0 0 0 #\n"
      "i /* a remark */ nam Left  hand;;.k5 1;; 1 sph 1 9 9 9#",
      "a.txt");
  REQUIRE(model.regions.size() == 4);
  CHECK(model.language == "3dd");
  CHECK(model.regions[0].name == "long bar_1");
  CHECK(model.regions[0].source.line == 7);
  CHECK(model.regions[0].attributes->groups == std::vector<std::string>{"system_12", "Steam #3"});
  CHECK(model.regions[0].attributes->tags.size() == 7);
  CHECK(model.regions[1].name == "Left  hand");
  CHECK(model.regions[2].name == "sph_3");
  CHECK(model.regions[3].name == "Left  hand_4");
  CHECK(model.templates.size() == 1);
  CHECK(owner_at(model, {8.5, 0.5, 2.5}) == "long bar_1");
}

TEST_CASE("A template that is defined again applies from there on") {
  const std::string place = "C a\n0 0 0 1 0 0 0 1 0\n;\n#\n";
  const Reading reading = read("T a\n;\n1 box 1 1 1 0 0 0 1 0 0 0 1 0\n#\n" + place +
                               "T a\n;\n1 box 2 1 1 0 0 0 1 0 0 0 1 0\n#\n" + place);
  CHECK_THAT(reading.warnings, Contains("a.3dd:9:3: warning: this template is defined again"));
  CHECK(volumes_of(reading.model) == std::map<std::string, double>{{"a_1", 1}, {"a_2", 2}});
}

TEST_CASE("Face sets are mended into solids where they bound one") {
  const auto volume = [](const std::string& text) {
    return volumes_of(model_of("1 " + text, "a.3dd")).at("fs_1");
  };
  const std::string bottom = "4 3 V 2 V 1 V 0 V\n";
  SECTION("one face looks inward") {
    CHECK(volume("fs 8 6\n" + cube_points + cube_walls + bottom + "4 7 V 6 V 5 V 4 V") == 8);
  }
  SECTION("all faces look inward") {
    CHECK(volume("fs 4 4 0 0 0 3 0 0 0 3 0 0 0 3  3 0 V 1 V 2 V 3 0 V 3 V 1 V 3 1 V 3 V 2 V 3 0 V "
                 "2 V 3 V") == 4.5);
  }
  SECTION("a face is split where its neighbours are not") {
    CHECK(volume("fs 10 7\n" + cube_points + "1 0 2 1 2 2\n" + cube_walls + bottom +
                 "4 4 V 8 V 9 V 7 V 4 8 V 5 V 6 V 9 V") == 8);
  }
  SECTION("points are repeated, and a face has no area") {
    CHECK(volume("fs 10 7\n" + cube_points + "0 0 2 1 0 2\n" + cube_walls + bottom +
                 "5 8 V 9 V 5 V 6 V 7 V 3 4 V 5 V 9 V") == 8);
  }
  SECTION("a face is warped") {
    const double found = volume("fs 8 6 0 0 0 2 0 0 2 2 0 0 2 0 0 0 2 2 0 2 2 2 3 0 2 2\n" +
                                cube_walls + bottom + "4 4 V 5 V 6 V 7 V");
    CHECK((found == Approx(8 + 2.0 / 3) || found == Approx(8 + 4.0 / 3)));
  }
  SECTION("a cavity stays one") {
    CHECK(
        volume("fs 12 10\n" + cube_points + "0.5 0.5 0.5 1.5 0.5 0.5 0.5 1.5 0.5 0.5 0.5 1.5\n" +
               cube_walls + bottom +
               "4 4 V 5 V 6 V 7 V 3 8 V 9 V 10 V 3 8 V 11 V 9 V 3 9 V 11 V 10 V 3 8 V 10 V 11 V") ==
        Approx(8 - 1.0 / 6));
  }
}

TEST_CASE("An open or flat face set stays a surface") {
  const std::string open = "1 fs 8 4\n" + cube_points + cube_walls;
  CHECK_THAT(read(open).warnings, Contains("is open"));
  CHECK_FALSE(parts_of(open).at(0).is_solid);
  CHECK(area(parts_of(open).at(0).mesh) == 16);

  const std::string flat = "1 fs 8 2\n" + cube_points + "4 0 V 1 V 2 V 3 V 4 2 V 1 V 0 V 3 V";
  CHECK_THAT(read(flat).warnings, Contains("is flat"));
  CHECK_FALSE(parts_of(flat).at(0).is_solid);
  CHECK(area(parts_of(flat).at(0).mesh) == 4);
}

TEST_CASE("Polylines keep their widths, open or closed") {
  const std::vector<Part> parts = parts_of(
      "4\npl 3 0 0 0 0 1 0 0 1 1 0 5 6\npl 4 1 0 0 0 1 0 0 1 1 0 0 0 0 5 6 7\n"
      "pl 3 1 0 0 0 1 0 0 1 1 0 5 6 7\npl 4 1 0 0 0 1 0 0 1 1 0 0 0 0 5 6 7 8");
  REQUIRE(parts.size() == 4);
  CHECK(parts[0].lines.at(0).widths == std::vector<double>{5, 6});
  for (std::size_t i = 1; i < 4; ++i) {
    CHECK(parts[i].lines.at(0).points ==
          std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 0, 0}});
    CHECK(parts[i].lines.at(0).widths == std::vector<double>{5, 6, 7});
  }
  const Model model = model_of("1 pl 4 0 0 0 0 4 0 0 4 1 0 0 1 0 5 6 7", "a.3dd");
  const std::vector<Polyline> cropped =
      checked_assembly(model, {.crop = Bounds{{-1, -1, -1}, {2, 2, 2}}}).parts.at(0).lines;
  REQUIRE(cropped.size() == 2);
  CHECK(cropped[1].points == std::vector<Vec3>{{2, 1, 0}, {0, 1, 0}});
  CHECK(cropped[1].widths == std::vector<double>{7});
}

TEST_CASE("A block with a solid, a surface and a line gives three parts of one object") {
  const std::vector<Part> parts = parts_of(
      "I nam a;; 3 sph 1 0 0 0 fs 3 1 0 0 0 1 0 0 0 1 0 3 0 V 1 V 2 V pl 2 0 0 0 0 1 1 1 1 #");
  REQUIRE(parts.size() == 3);
  CHECK(parts[1].name == "a_surface");
  CHECK(parts[2].name == "a_lines");
  CHECK(parts[2].object == 1);
}

TEST_CASE("Doubtful entities earn a warning") {
  const std::string sweep = "1\nsweep 9 0 0 0 0 0 1 1 0 0 ";
  const auto [text, warning] = GENERATE_COPY(table<std::string, std::string>({
      {"1\ncyl 0 5 0 0 0 0 0 0", "2:1: warning: this cyl is empty"},
      {"1\ntor 5 1 0 0 0 0 1 0 0 0 1 0", "this tor is empty"},
      {"1\ntor 5 1 90 0 0 0 1 0 0 0 1 0", "angles are in radians"},
      {"1\ntor 1 5 1 0 0 0 1 0 0 0 1 0", "tighter than its pipe"},
      {"1\nbox 1 1 1 0 0 0 1 0 0 0.01 1 0", "not quite square"},
      {"1\nfs 0 0", "this fs is empty"},
      {"1\npl 1 0 1 2 3", "this pl is empty"},
      {sweep + "0 0 1 0 0 1 1 2 0 0 0 1 0 0 2 0", "this sweep is empty"},
      {sweep + "0 0 0 0 0 1 1 2 0 0 0 1 0 0 0 1", "cut square"},
      {sweep + "0 0 1 1 0 1 1 2 0 0 0 20 0 0 0 1", "the two ends of this sweep cross"},
      {sweep + "0 0 1 0 0 1 1 3 0 0 0 2 2 0 2 0 0 0 2", "curves of this section cross"},
      {"I;\n1 sph 1 0 0 0", "no closing #"},
  }));
  const Reading reading = read(text);
  CHECK(reading.errors.empty());
  CHECK_THAT(reading.warnings, Contains(warning));
  checked_assembly(reading.model);
}

TEST_CASE("Bad dumps are refused with the place and the cause") {
  const auto [text, error] = GENERATE(table<std::string, std::string>({
      {"", "1:1: error: the file ends here"},
      {"1\ncly 1 2 0 0 0 0 0 1", "2:1: error: unknown entity 'cly'; did you mean 'cyl'?"},
      {"1\nsph -1 0 0 0", "2:5: error: the radius cannot be negative"},
      {"1\nsph 1,5 0 0 0", "decimal point"},
      {"1\nsph nan 0 0 0", "2:5: error: expected the radius"},
      {"1\nsph 1e300 0 0 0", "beyond the limit"},
      {"1\nsph 1 0 0 0 0", "2:13: error: expected an entity, not a number"},
      {"1\nsph 1 0 0", "2:9: error: the file ends here"},
      {"1\nsph 1 0 0 0\nsph 1 5 0 0", "3:1: error: this is one entity more"},
      {"1\ncyl 1 2 0 0 0 0 0 0", "2:15: error: a direction cannot be 0 0 0"},
      {"1\nbox 1 1 1 0 0 0 1 0 0 1 1 0", "2:23: error: this direction must be square"},
      {"1\nsweep 9 0 0 0 0 0 1 1 0 0 1 0 0 0 0 1 1 1 1 0 1 0 0 6.28319", "cut along the sweep"},
      {"1\nsweep 9 0 0 0 0 0 1 1 0 0 0 0 1 0 0 1 1 1 1 0 3 0 0", "the type of a segment"},
      {"1\nfs 4000000000 1", "more than the rest of the file can hold"},
      {"1\nfs 3 1 0 0 0 1 0 0 0 1 0\n3 0 i 1 V 2 V",
       "3:5: error: a small letter makes this a hole"},
      {"1\nfs 3 1 0 0 0 1 0 0 0 1 0\n3 0 X 1 V 2 V", "the type of an edge"},
      {"T valve\n;\n0\n#\nC valv\n0 0 0 1 0 0 0 1 0\n;\n#",
       "5:3: error: no T block before this defines 'valv'; did you mean 'valve'?"},
      {"I\nsid 1\n1\nsph 1 0 0 0\n#\nI\nsid 2;;\n1\nsph 1 0 0 0\n#",
       "2:1: error: this tag has no closing ;"},
      {"I;\n2\nsph 1 0 0 0\n#", "after 1 of the 2 entities"},
      {"I;\nsph 1 0 0 0\n#", "2:1: error: the number of entities must come before the first"},
  }));
  INFO(text);
  CHECK_THAT(read(text).errors, Contains(error));
}

TEST_CASE("Several errors in a dump are found in one run") {
  const std::string errors = read("3\nsph x 0 0 0\nsph 1 0 0 0\ncyl 1 2 0 0 0 0 0 0").errors;
  CHECK_THAT(errors, Contains("a.3dd:2:") && Contains("a.3dd:4:"));
}

}  // namespace
}  // namespace deckmesh::test
