// The published phantoms, as files that the program wrote, against answers that no mesh had a part
// in.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <numbers>
#include <regex>
#include <sstream>

#include "tests/support/files.h"
#include "tests/support/meta_image.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;

constexpr double tolerance = 0.01;

std::string deck(const std::string& name) {
  return shared_folder() / "forbild/decks" / name;
}
fs::path expected(const std::string& name) {
  return shared_folder() / "forbild/expected" / name;
}

Vec3 point_in(const std::vector<std::string>& row) {
  return {std::stod(row[0]), std::stod(row[1]), std::stod(row[2])};
}

std::vector<std::vector<std::string>> probe(const Sandbox& box, const std::string& phantom,
                                            const fs::path& points) {
  const Outcome outcome = box.deckmesh({"probe", deck(phantom), "--points", points});
  REQUIRE(outcome.status == 0);
  return read_table(box.write("probed.csv", outcome.out));
}

class ConvertedPhantom {
 public:
  ConvertedPhantom(std::string answers, std::string file)
      : answers_(std::move(answers)), file_(std::move(file)) {
    REQUIRE(run({"convert", "-o", "parts.obj"}).status == 0);
    parts_ = read_obj(box_ / "parts.obj");
    listed_ = nlohmann::json::parse(run({"info", "--json"}).out)["parts"];
    REQUIRE(listed_.size() == parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      REQUIRE(listed_[i]["name"] == parts_[i].name);
      part_of_object_[listed_[i]["object"]] = i;
    }
  }

  void check_all() const {
    check_solids(parts_);
    REQUIRE(run({"convert", "-o", "parts.stl", "--ascii"}).status == 0);
    const std::vector<Soup> single = read_stl(box_ / "parts.stl");
    CHECK(single.size() == parts_.size());
    check_solids(single);
    check_volumes();
    check_owners();
    check_probe();
  }

 private:
  Outcome run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {deck(file_), "--tolerance", "0.01", "--keep-air"});
    return box_.deckmesh(arguments);
  }

  /// If neighbours share their triangles, those that nobody shares are the outside of the whole.
  void check_solids(const std::vector<Soup>& parts) const {
    for (const Soup& part : parts) {
      INFO(part.name);
      CHECK(open_edges(part) == 0);
      CHECK(flat_triangles(part) == 0);
      CHECK(volume_of(part) > 0);
    }
    REQUIRE(run({"convert", "-o", "whole.obj", "--by", "all"}).status == 0);
    const Soup whole = read_obj(box_ / "whole.obj").at(0);
    const Soup outside = unshared_triangles(parts);
    CHECK(open_edges(outside) == 0);
    CHECK(area_of(outside) == Approx(area_of(whole)).epsilon(1e-6));
    CHECK(volume_of(outside) == Approx(volume_of(whole)).epsilon(1e-6));
  }

  void check_volumes() const {
    const auto rows = read_table(expected(answers_ + ".volumes.csv"));
    CHECK(part_of_object_.rbegin()->first <= rows.size());
    for (const auto& row : rows) {
      INFO("object " << row[0]);
      const auto found = part_of_object_.find(std::stoul(row[0]));
      REQUIRE((found != part_of_object_.end()) == (std::stod(row[2]) > 0));
      if (found == part_of_object_.end()) continue;
      const Soup& part = parts_[found->second];
      // On small objects it is the 15° between facets that limits the gap, to 2.3% of the radius.
      const double gap = std::min(tolerance, 0.023 * extent_of(part).diagonal() / 2);
      CHECK(std::abs(volume_of(part) - std::stod(row[2])) <=
            4 * std::stod(row[3]) + gap * area_of(part));
      // The table has seven digits.
      CHECK(listed_[found->second]["true_volume"].get<double>() ==
            Approx(std::stod(row[2])).margin(4 * std::stod(row[3])).epsilon(1e-6));
      CHECK(listed_[found->second]["density"].get<double>() == Approx(std::stod(row[1])));
    }
  }

  void check_owners() const {
    const std::vector<PointJudge> judges(parts_.begin(), parts_.end());
    for (const auto& row : read_table(expected(answers_ + ".points.csv"))) {
      INFO(row[0] << ',' << row[1] << ',' << row[2]);
      const Vec3 point = point_in(row);
      const std::size_t owner = std::stoul(row[3]);
      int windings = 0;
      for (const auto& entry : part_of_object_) {
        const PointJudge& judge = judges[entry.second];
        const int winding = judge.winding(point);
        windings += std::abs(winding);
        if (winding != (entry.first == owner ? 1 : 0)) CHECK(judge.is_within(tolerance, point));
      }
      CHECK(windings <= 1);
    }
  }

  void check_probe() const {
    const auto truth = read_table(expected(answers_ + ".points.csv"));
    const auto probed = probe(box_, file_, expected(answers_ + ".points.csv"));
    REQUIRE(probed.size() == truth.size());
    for (std::size_t i = 0; i < truth.size(); ++i) {
      CHECK(probed[i][3] == truth[i][3]);
      CHECK(std::stod(probed[i][4]) == Approx(std::stod(truth[i][4])));
    }
  }

  std::string answers_;
  std::string file_;
  Sandbox box_;
  std::vector<Soup> parts_;
  nlohmann::json listed_;
  std::map<std::size_t, std::size_t> part_of_object_;
};

void check_phantom(const std::string& answers, const std::string& file) {
  if (has_shared_folder()) ConvertedPhantom(answers, file).check_all();
}

TEST_CASE("The head phantom") {
  check_phantom("head", "original/HeadPhantom.pha");
}
TEST_CASE("The thorax phantom") {
  check_phantom("thorax", "original/ThoraxPhantom.pha");
}
TEST_CASE("The abdomen phantom") {
  check_phantom("abdomen", "aprict/AbdomenPhantom_fixed.pha");
}
TEST_CASE("The hip phantom") {
  check_phantom("hip", "aprict/HipPhantom.pha");
}
TEST_CASE("The jaw phantom") {
  check_phantom("jaw", "aprict/JawPhantom.pha");
}
TEST_CASE("The lung phantom") {
  check_phantom("lung", "aprict/LungPhantom3Generations.pha");
}

/// A row of the table by Yu, Noo and others: an ellipse, perhaps clipped, that adds to the density.
class SliceEllipse {
 public:
  explicit SliceEllipse(const std::vector<std::string>& row) {
    for (std::size_t i = 0; i < 6; ++i) numbers_[i] = std::stod(row[i]);
    std::istringstream clips(std::regex_replace(row[6], std::regex("[:;]"), " "));
    for (double offset = 0, angle = 0; clips >> offset >> angle;)
      clips_.emplace_back(offset, heading(angle));
  }

  double density_at(const Vec3& point) const {
    const auto [x, y, a, b, angle, density] = numbers_;
    const Vec3 arm = point - Vec3{x, y, 0};
    if (std::hypot(dot(arm, heading(angle)) / a, dot(arm, heading(angle + 90)) / b) > 1) return 0;
    for (const auto& [offset, direction] : clips_) {
      if (dot(arm, direction) >= offset) return 0;
    }
    return density;
  }

 private:
  static Vec3 heading(double degrees) {
    return {std::cos(degrees * std::numbers::pi / 180), std::sin(degrees * std::numbers::pi / 180),
            0};
  }

  std::array<double, 6> numbers_{};
  std::vector<std::pair<double, Vec3>> clips_;
};

TEST_CASE("Probing or voxelising the head gives the slice that Yu and Noo published") {
  if (!has_shared_folder()) return;
  const auto table = read_table(expected("head.yu-noo-z0.csv"));
  const std::vector<SliceEllipse> ellipses(table.begin(), table.end());
  const Sandbox box;
  REQUIRE(box.deckmesh({"voxelize", deck("original/HeadPhantom.pha"), "--spacing", "0.1",
                        "--bounds=-12.7999,-12.7999,-0.05,12.8001,12.8001,0.05", "-o", "head.mha"})
              .status == 0);
  const MetaImage image(box / "head.mha");
  REQUIRE(image.values.size() == 256 * 256);
  std::ostringstream grid;
  for (int i = 0; i < 256; ++i) {
    for (int j = 0; j < 256; ++j)
      grid << (j - 127.5) / 10 + 1e-4 << ',' << (i - 127.5) / 10 + 1e-4 << ",0\n";
  }
  const auto probed = probe(box, "original/HeadPhantom.pha", box.write("grid.csv", grid.str()));
  REQUIRE(probed.size() == 256 * 256);
  for (std::size_t i = 0; i < probed.size(); ++i) {
    const Vec3 point = point_in(probed[i]);
    REQUIRE(length(image.centre_of(i) - 10 * point) < 1e-9);
    double density = 0;
    for (const SliceEllipse& ellipse : ellipses) density += ellipse.density_at(point);
    if (std::max(std::abs(density - std::stod(probed[i][4])), std::abs(density - image.values[i])) <
        1e-6)
      continue;
    // The table only approximates the outline of the two cones at the back of the skull.
    INFO(point.x << ',' << point.y);
    CHECK(length(point - Vec3{0, -10.9, 0}) < 0.7);
  }
}

TEST_CASE("The other whole phantoms convert") {
  if (!has_shared_folder()) return;
  const auto [file, objects] = GENERATE(table<std::string, std::size_t>({
      {"rtk-flat/Head", 482},
      {"rtk-flat/Thorax", 271},
      {"rtk-flat/Abdomen", 154},
      {"conrad/HeadPhantom.pha", 479},
      {"conrad/ThoraxPhantom.pha", 271},
      {"conrad/Ribs.pha", 180},
      {"conrad/Shoulders.pha", 16},
      {"original/Ribs.pha", 180},
      {"original/Shoulders.pha", 16},
      {"aprict/part_02_abdomen.pha", 154},
      {"aprict/part_05_jaw.pha", 46},
      {"aprict/unit_Cyl_z.pha", 1},
  }));
  INFO(file);
  const Sandbox box;
  REQUIRE(box.deckmesh({"convert", deck(file), "-o", "out.stl", "--ascii"}).status == 0);
  for (const Soup& part : read_stl(box / "out.stl")) {
    CHECK(open_edges(part) == 0);
    CHECK(volume_of(part) > 0);
  }
  const auto info =
      nlohmann::json::parse(box.deckmesh({"info", deck(file), "--json", "--keep-air"}).out);
  CHECK(info["parts"].back()["object"] == objects);
}

TEST_CASE("Other dialects of a phantom give the same answers") {
  if (!has_shared_folder()) return;
  constexpr std::size_t object = 3;
  constexpr std::size_t density = 4;
  const auto [file, answers, column] = GENERATE_COPY(table<std::string, std::string, std::size_t>({
      {"conrad/HeadPhantom.pha", "head", object},
      {"rtk-flat/Abdomen", "abdomen", density},
  }));
  INFO(file);
  const Sandbox box;
  const auto truth = read_table(expected(answers + ".points.csv"));
  const auto probed = probe(box, file, expected(answers + ".points.csv"));
  REQUIRE(probed.size() == truth.size());
  for (std::size_t i = 0; i < truth.size(); ++i)
    CHECK(std::stod(probed[i][column]) == std::stod(truth[i][column]));
}

TEST_CASE("Files that are no whole phantom get an error that is true of them") {
  if (!has_shared_folder()) return;
  const auto [file, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"original/AbdomenPhantom.pha", "AbdomenPhantom.pha:23:1: error: too many arguments",
       "macro 'Wirbelkoerper' is called with 6 arguments, but takes 4"},
      {"original/Vertebra.pha", "Vertebra.pha: error:", "has no objects"},
      {"conrad/Vertebra.pha", "Vertebra.pha:5:20: error:", "'X' is not a number"},
  }));
  const Sandbox box;
  const Outcome outcome = box.deckmesh({"convert", deck(file), "-o", "out.stl"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(place) && Contains(cause));
  CHECK(box.files().empty());
}

void check_with_admesh(const std::string& file) {
  const Sandbox box;
  for (const bool ascii : {false, true}) {
    std::vector<std::string> arguments{"convert", file,  "-o",          "a.stl",
                                       "--by",    "all", "--tolerance", "0.01"};
    if (ascii) arguments.emplace_back("--ascii");
    REQUIRE(box.deckmesh(arguments).status == 0);
    const Outcome outcome = box.run("admesh", {"a.stl"});
    REQUIRE(outcome.status == 0);
    INFO(outcome.out);
    for (const std::string line :
         {"Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed",
          "Facets added", "Facets reversed", "Backwards edges", "Normals fixed"}) {
      CHECK(std::regex_search(outcome.out, std::regex(line + " *: +0\\s")));
    }
  }
}

TEST_CASE("admesh finds nothing to repair in the fused hip") {
  if (has_shared_folder()) check_with_admesh(deck("aprict/HipPhantom.pha"));
}

TEST_CASE("admesh finds nothing to repair in the fused example") {
  check_with_admesh(project_folder() / "corpus/forbild/torso.pha");
}

}  // namespace
}  // namespace deckmesh::test
