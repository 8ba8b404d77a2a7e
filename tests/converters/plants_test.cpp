#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>

#include "converters/check.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

Model plant_of(const std::vector<std::string>& entities) {
  return model_of(dump_of(entities), "a.3dd");
}

std::vector<std::string> rules_of(const Model& model) {
  std::vector<std::string> rules;
  for (const Finding& finding : findings_of(model)) rules.push_back(finding.rule);
  return rules;
}

Soup fused(const Model& model, MeshOptions options = {}) {
  options.grouping = Grouping::all;
  const Assembly assembly = checked_assembly(model, options);
  REQUIRE(assembly.parts.size() == 1);
  return soup_of(assembly.parts[0].mesh);
}

using Rules = std::vector<std::string>;

TEST_CASE("A run of pipe with six digits has matching rings, no clash, and fuses to one solid") {
  for (unsigned seed = 0; seed < random_runs(24); ++seed) {
    std::mt19937 random(seed);
    const PipeRun run = random_pipe_run(random, std::array{1e2, 3e4, 4e5}[seed % 3], 10);
    INFO("seed " << seed << "\n" << dump_of(run.entities));
    const Model model = plant_of(run.entities);
    const MeshOptions options{.tolerance = seed % 2 == 0 ? 0.3 : 3};

    std::vector<Soup> parts;
    for (const Part& part : checked_assembly(model, options).parts)
      parts.push_back(soup_of(part.mesh));
    // The two caps at a joint are the same triangles, so none of them is left.
    const Soup outside = unshared_triangles(parts);
    for (const Vec3& joint : run.joints) CHECK_FALSE(PointJudge(outside).is_within(25, joint));

    const Soup whole = fused(model, options);
    CHECK(piece_count(whole) == 1);
    CHECK(volume_of(whole) == Approx(run.volume).epsilon(0.015));
    CHECK(area_of(whole) == Approx(run.area).epsilon(0.006));
    CHECK(rules_of(model).empty());
  }
}

TEST_CASE("A rod through a run of pipe is the one clash") {
  for (unsigned seed = 0; seed < random_runs(9); ++seed) {
    std::mt19937 random(seed);
    PipeRun run = random_pipe_run(random, std::array{1e2, 3e4, 4e5}[seed % 3], 6);
    run.entities.push_back(fmt::format("cyl 5 240 {} {}",
                                       numbers(run.middle.to_world({-120, 0, 0}), 6),
                                       numbers(run.middle.x, 6)));
    INFO("seed " << seed);
    const std::vector<Finding> findings = findings_of(plant_of(run.entities));
    REQUIRE(findings.size() == 1);
    CHECK(findings[0].rule == "overlap");
    CHECK(findings[0].severity == Severity::error);
    const Vec3 local = run.middle.to_local(findings[0].point.value());
    CHECK(std::hypot(local.y, local.z) < 6.5);
  }
}

TEST_CASE("A closed loop of pipe fuses to a ring") {
  const Model model =
      plant_of({"cyl 10 100 0 0 0 1 0 0", "tor 30 10 3.14159 100 0 0 1 0 0 0 0.6 0.8",
                "cyl 10 100 100 36 48 -1 0 0", "tor 30 10 3.14159 0 36 48 -1 0 0 0 -0.6 -0.8"});
  CHECK(area_of(fused(model, {.tolerance = 0.02})) ==
        Approx(20 * pi * (200 + 60 * pi)).epsilon(0.001));
  CHECK(rules_of(model).empty());
}

TEST_CASE("Placed elbows join each other and their pipes, however they are turned") {
  for (unsigned seed = 0; seed < random_runs(6); ++seed) {
    std::mt19937 random(seed);
    std::string text = "T elbow\n;\n1 tor 150 50 0.523599 0 0 0 0 0 1 1 0 0\n#\n";
    Frame at = random_frame(random, 1e4);
    for (int i = 0; i < 4; ++i) {
      at = at.spun(std::uniform_real_distribution(0.0, 2 * pi)(random));
      text += fmt::format("C elbow\n{} {} {}\n;\n#\n", numbers(at.origin, 6), numbers(at.x, 6),
                          numbers(at.y, 6));
      const double c = std::sqrt(0.75);
      at = at.place({{150 * (1 - c), 0, 75}, {c, 0, -0.5}, {0, 1, 0}, {0.5, 0, c}});
      if (i % 2 == 0) continue;
      text += fmt::format("I;\n1 cyl 50 300 {} {}\n#\n", numbers(at.origin, 6), numbers(at.z, 6));
      at.origin = at.to_world({0, 0, 300});
    }
    INFO(text);
    const Model model = model_of(text, "a.3dd");
    const Soup whole = fused(model);
    CHECK(piece_count(whole) == 1);
    CHECK(area_of(whole) == Approx(100 * pi * (600 + 100 * pi) + 5000 * pi).epsilon(0.006));
    CHECK(rules_of(model).empty());
  }
}

TEST_CASE("Tight bends fuse with their pipes") {
  std::mt19937 random(5);
  for (unsigned run = 0; run < random_runs(8); ++run) {
    const double bend = run % 2 == 0 ? 20 : 12;
    const Frame frame = run < 2 ? Frame{} : random_frame(random, 1000);
    const auto text = [&](const Vec3& at, const Vec3& way) {
      return numbers(frame.to_world(at), 6) + " " + numbers(frame.turn(way), 6);
    };
    const std::vector<std::string> entities{
        "cyl 20 100 " + text({-100, 0, 0}, {1, 0, 0}),
        "cyl 20 100 " + text({bend, bend, 0}, {0, 1, 0}),
        fmt::format("tor {} 20 1.5708 {} {}", bend, text({}, {1, 0, 0}), numbers(frame.y, 6))};
    INFO(dump_of(entities));
    const Soup whole = fused(plant_of(entities));
    CHECK(piece_count(whole) == 1);
    CHECK_FALSE(PointJudge(whole).is_within(5, frame.origin));
    CHECK_FALSE(PointJudge(whole).is_within(5, frame.to_world({bend, bend, 0})));
    // The pipes at a bend that is tighter than they are really do meet on its inner side.
    CHECK(rules_of(plant_of(entities)) == (bend == 20 ? Rules{} : Rules{"overlap"}));
  }
}

TEST_CASE("Contact is an overlap no deeper than the digits of the file allow") {
  const auto two_boxes = [](const std::string& first, const std::string& second) {
    return plant_of({"box 100 100 100 " + first + " 1 0 0 0 1 0",
                     "box 100 100 100 " + second + " 1 0 0 0 1 0"});
  };
  CHECK(rules_of(two_boxes("0 0 0", "100 0 0")).empty());
  CHECK(rules_of(two_boxes("0 0 0", "99.9999 0 0")).empty());
  CHECK(rules_of(two_boxes("0 0 0", "99.999 0 0")) == Rules{"overlap"});
  CHECK(rules_of(two_boxes("0 0 0", "99.9999999 0 0")).empty());
  CHECK(rules_of(two_boxes("0 0 0.123456789012", "99.9999999 0 0")) == Rules{"overlap"});
  CHECK(rules_of(two_boxes("300001 0 0", "300100 0 0")).empty());
  CHECK(rules_of(two_boxes("300002 0 0", "300100 0 0")) == Rules{"overlap"});
  CHECK(rules_of(two_boxes("300001.001 0 0", "300100.901 0 0")) == Rules{"overlap"});
  // Being far out along x leaves no doubt about z.
  CHECK(rules_of(two_boxes("300001 0 0", "300001 0 99.9")) == Rules{"overlap"});
  CHECK(rules_of(two_boxes("0 0 0", "101 0 0")) == Rules{"disconnected"});

  LoadOptions lenient;
  lenient.reading.rounding = 0.2;
  const std::string text =
      dump_of({"box 1 1 1 0 0 0 1 0 0 0 1 0", "box 1 1 1 0.9 0 0 1 0 0 0 1 0"});
  CHECK(rules_of(read_deck(text, "a.3dd", lenient).model).empty());
}

TEST_CASE("A sheet thinner than the rounding still clashes with what it runs through") {
  const auto findings = findings_of(plant_of(
      {"box 100 100 100 300001 0 0 1 0 0 0 1 0", "box 0.25 200 200 300051 -50 -50 1 0 0 0 1 0"}));
  REQUIRE(findings.size() == 1);
  CHECK(findings[0].volume.value() == Approx(2500));
}

TEST_CASE("A pipe in a clamp of its own radius is no clash, whatever their facets do") {
  const Model model = plant_of({"cyl 50 300 0 0 -100 0 0 1",
                                "sweep 40 0 0 0 0 0 1 0.991445 0.130526 0 0 0 1 0 0 1 1 4 50 0 0 "
                                "56 0 1 0 0 3.14159 0 -50 0 1 0 0 -3.14159"});
  CHECK(std::ranges::count(rules_of(model), "overlap") == 0);
}

TEST_CASE("Objects take nothing from each other, and entities of one object do not clash") {
  const std::string first = "box 2 2 2 0 0 0 1 0 0 0 1 0";
  const std::string second = "box 2 2 2 1 1 1 1 0 0 0 1 0";
  const Model two = plant_of({first, second, first});
  CHECK(volumes_of(two) == std::map<std::string, double>{{"box_1", 8}, {"box_2", 8}, {"box_3", 8}});
  CHECK(volume_of(fused(two)) == 15);
  CHECK(volume_of(fused(two, {.engine = Engine::nef})) == Approx(15));
  const std::vector<Finding> findings = findings_of(two);
  REQUIRE(findings.size() == 3);
  CHECK(findings[0].parts == std::vector<std::string>{"box_1", "box_3"});
  CHECK(findings[0].volume.value() == Approx(8));
  CHECK(findings[1].volume.value() == Approx(1));
  CHECK(findings_of(two, {.exclude = {"box_1"}}).size() == 1);
  CHECK(findings_of(two, {.only = {"box_2"}}).size() == 2);
  CHECK(rules_of(model_of("I;\n2\n" + first + "\n" + second + "\n#", "a.3dd")).empty());
}

TEST_CASE("Each system fuses by itself, and a crop closes what it cuts") {
  const auto block = [](int system, int x) {
    return fmt::format("I sid {};pli line {};;\n1 box 2 2 2 {} 0 0 1 0 0 0 1 0\n#\n", system, x, x);
  };
  const Model model = model_of(block(1, 0) + block(1, 1) + block(2, 2) + block(2, 9), "a.3dd");
  using Volumes = std::map<std::string, double>;
  CHECK(volumes_of(model, {.grouping = Grouping::material}) ==
        Volumes{{"system_1", 12}, {"system_2", 16}});
  CHECK(volumes_of(model, {.merge = true}) == Volumes{{"system_1", 16}, {"system_2", 16}});
  CHECK(volumes_of(model, {.only = {"line 9"}}) == Volumes{{"line 9_4", 8}});
  CHECK(volumes_of(model, {.crop = Bounds{{-1, -1, -1}, {2.5, 5, 5}}}) ==
        Volumes{{"line 0_1", 8}, {"line 1_2", 6}, {"line 2_3", 2}});
}

TEST_CASE("Plates that enclose a space make a void") {
  const std::vector<Finding> findings = findings_of(plant_of(
      {"box 4 4 1 0 0 -1 1 0 0 0 1 0", "box 4 4 1 0 0 3 1 0 0 0 1 0",
       "sweep 3 0 0 0 0 0 1 1 0 0 0 0 1 0 0 1 2 3 0 0 0 4 0 0 4 4 0 0 4 3 1 1 0 3 1 0 3 3 0 1 3"}));
  REQUIRE(findings.size() == 1);
  CHECK(findings[0].rule == "void");
  CHECK(findings[0].severity == Severity::note);
  CHECK(findings[0].volume == Approx(12));
}

TEST_CASE("A face set that crosses itself is reported, and kept whole beside the fused solid") {
  // An octahedron with its top pushed down through one of its lower faces.
  const Model model =
      plant_of({"fs 6 8  9 0 0  0 9 0  -9 0 0  0 -9 0  12 12 -6  0 0 -9  3 0 V 1 V 4 V 3 1 V 2 V 4 "
                "V 3 2 V 3 V 4 V "
                "3 3 V 0 V 4 V 3 1 V 0 V 5 V 3 2 V 1 V 5 V 3 3 V 2 V 5 V 3 0 V 3 V 5 V",
                "box 1 1 1 50 0 0 1 0 0 0 1 0"});
  CHECK(rules_of(model) == Rules{"self-intersection"});
  Diagnostics diagnostics;
  const Assembly assembly = assemble(model, {.grouping = Grouping::all}, diagnostics);
  REQUIRE(assembly.parts.size() == 2);
  CHECK(assembly.parts[1].name == "fs_1_as_given");
  CHECK_THAT(diagnostics.at(0).message, Catch::Contains("crosses itself"));
}

}  // namespace
}  // namespace deckmesh::test
