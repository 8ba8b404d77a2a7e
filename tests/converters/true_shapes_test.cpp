// Faults, parts and sizes that ordinary facets would hide or get wrong. All answers are closed
// forms.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>
#include <set>

#include "converters/convert.h"
#include "converters/describe.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

Model stored(const std::string& name) {
  return model_of(read_file(project_folder() / "tests/cases/true-shapes" / name), name);
}

std::map<std::string, PartDescription> described(const Model& model,
                                                 const MeshOptions& options = {}) {
  Diagnostics diagnostics;
  std::map<std::string, PartDescription> parts;
  for (PartDescription& part : describe(model, options, diagnostics).parts) parts[part.name] = part;
  for (const Diagnostic& diagnostic : diagnostics)
    CHECK_THAT(diagnostic.message, !Catch::Contains("true volume"));
  return parts;
}

double ball(double radius) {
  return 4 * pi / 3 * std::pow(radius, 3);
}

double cap(double radius, double height) {
  return pi * height * height * (3 * radius - height) / 3;
}

TEST_CASE("Faults thinner than the tolerance are found with their size, at any tolerance") {
  using Found = std::map<std::string, double>;
  const auto [file, wanted] = GENERATE(table<std::string, Found>(
      {{"rods-overlap.lgi", {{"overlap", 1.56367e-3}}},
       {"rod-too-thick-for-its-hole.lgi", {{"overlap", 0.0376426}}},
       {"gap-around-a-ball.lgi", {{"void", 0.0375861}, {"disconnected", ball(0.997)}}},
       {"gap-around-a-well.lgi", {{"void", 0.505168}}},
       {"balls-overlap.lgi", {{"overlap", 9.91011e-6}}},
       {"rod-dents-a-plane.lgi", {{"overlap", 1.19299e-4}}},
       {"ball-in-a-wall.lgi", {{"overlap", 4.18879e-6}, {"hidden", 4.18879e-6}}},
       {"balls-joined.lgi", {}},
       {"thin-shell.lgi", {}},
       {"well-near-the-rim.lgi", {}},
       {"long-ellipsoid.lgi", {}},
       {"rods-touch.lgi", {{"pinched", 0}}},
       // 100 by 100 by 30, less what the wall curves away over half the width.
       {"beam-in-a-tank.3dd", {{"overlap", 1e4 * (30 - 1e4 / 12 / 1e4)}, {"disconnected", 1e6}}}}));
  const MeshOptions options =
      GENERATE(MeshOptions{}, MeshOptions{.tolerance = 1000, .angle = 90}, MeshOptions{.angle = 7});
  CAPTURE(file, options.angle);
  Found found;
  for (const Finding& finding : findings_of(stored(file), options))
    CHECK(found.emplace(finding.rule, finding.volume.value()).second);
  REQUIRE(found.size() == wanted.size());
  for (const auto& [rule, volume] : wanted)
    CHECK(found.at(rule) == Approx(volume).epsilon(file.ends_with("3dd") ? 0.02 : 2e-4));
}

TEST_CASE("Shapes that meet along a circle overlap, touch or part as the true ones do") {
  const double depth = GENERATE(1e-3, 1e-6, 1e-9, 0.0, -1e-9);
  std::mt19937 random(5);
  const Frame frame = random_frame(random, 1);
  const auto at = [&](double x, double y, double z) { return numbers(frame.to_world({x, y, z})); };
  const std::string flat = numbers(frame.x) + " " + numbers(frame.y);
  const std::string ring = fmt::format("tor 3 1 {} {} {}", 2 * pi, at(0, -3, 0), flat);
  // A circle of this radius, times a sliver between curves whose curvatures differ by so much.
  const auto around = [&](double radius, double curvature) {
    return 2 * pi * radius * 4 / 3 * std::sqrt(2 / curvature) * std::pow(std::abs(depth), 1.5);
  };
  const std::vector<std::pair<std::string, double>> others{
      {fmt::format("box 10 10 1 {} {}", at(-5, -5, 1 - depth), flat), around(3, 1)},
      {fmt::format("cyl {} 4 {} {}", 2 + depth, at(0, 0, -2), numbers(frame.z)), around(2, 1)},
      {fmt::format("tor 3 1 {} {} {} {}", 2 * pi, at(3, 0, 2 - depth), numbers(frame.y),
                   numbers(-frame.x)),
       around(3, 2)},
      {fmt::format("sph {} {}", 4 + depth, at(0, 0, 4)), around(2.4, 1.25)},
      {fmt::format("cone 0 4.5 6 {} {}", at(0, 0, -7.0 / 3 - depth / 0.6), numbers(frame.z)),
       around(2.2, 1)}};
  for (const auto& [other, volume] : others) {
    CAPTURE(depth, other);
    const std::vector<Finding> findings = findings_of(model_of(dump_of({ring, other}), "a.3dd"));
    // One object may rest on another along a line.
    REQUIRE(findings.size() == (depth == 0 ? 0 : 1));
    if (depth < 0) CHECK(findings[0].rule == "disconnected");
    if (depth <= 0) continue;
    CHECK(findings[0].rule == "overlap");
    CHECK(findings[0].volume.value() / volume == Approx(1).epsilon(0.02));
    CHECK(findings[0].depth.value() >= 0.99 * depth);
  }
}

TEST_CASE("A line of contact closes a void, and parts the pieces beside it") {
  const auto rules_in = [](const std::string& deck) {
    std::multiset<std::string> rules;
    for (const Finding& finding : findings_of(model_of(deck, "a.lgi"))) rules.insert(finding.rule);
    return rules;
  };
  using Rules = std::multiset<std::string>;
  // A ball plugs a cup.
  CHECK(
      rules_in("surface/a/intrface/cylinder/0 0 0/0 3 4/1\nsurface/b/intrface/sphere/0 1.2 1.6/1\n"
               "surface/o/intrface/cylinder/0 -.6 -.8/0 2.4 3.2/2\nregion/ball/le b\nregion/cup/le "
               "o and gt a") == Rules{"pinched", "void"});
  // A bore leaves the four corners of a turned block.
  CHECK(
      rules_in("surface/o/reflect/parallel/0 0 0/1.2 1.6 0/-1.6 1.2 0/0 0 1\n"
               "surface/c/reflect/cylinder/-.2 1.4 -1/-.2 1.4 2/1\nregion/corners/le o and gt c") ==
      Rules{"pinched", "pinched", "pinched"});
}

TEST_CASE("What the facets cannot follow is undecided, and never passed in silence") {
  // A slanted ellipsoid whose shadow is the very circle of the bore that it lies in.
  const std::vector<Finding> findings = findings_of(
      model_of(fmt::format("surface/a/intrface/cylinder/0 0 -4/0 0 "
                           "4/1\nsurface/b/intrface/ellipse/0 0 0/1 0 0/0 .8 .6/1 {} {}\n"
                           "surface/o/reflect/box/-9 -9 -9/9 9 9\nregion/b/le b\nregion/f/le a and "
                           "gt b\nregion/r/le o and gt a",
                           std::sqrt(1.5), 1.0 / 3),
               "a.lgi"));
  REQUIRE(findings.size() == 1);
  CHECK(findings[0].rule == "undecided");
  CHECK(findings[0].severity == Severity::warning);
  CHECK(std::hypot(findings[0].point.value().x, findings[0].point.value().y) ==
        Approx(1).margin(0.01));
}

TEST_CASE("No part is lost, however thin or near a wall") {
  CHECK(volumes_of(stored("well-near-the-rim.lgi")).at("well") == Approx(pi).epsilon(0.02));
  CHECK(volumes_of(stored("thin-shell.lgi")).at("shell") == Approx(0.0375861).epsilon(0.02));
  const double depth = GENERATE(1e-3, 1e-6, 1e-9);
  CAPTURE(depth);
  const auto only_part = [](const std::string& deck) {
    const auto parts = described(model_of("surface/s/intrface/sphere/0 0 0/1\n" + deck, "a.lgi"));
    REQUIRE(parts.size() == 1);
    CHECK(parts.begin()->second.volume > 0);
    return parts.begin()->second.true_volume;
  };
  const Frame frame = frame_along({3, 5, 7});
  const auto plane = [&](const Vec3& a, const Vec3& b, const Vec3& c) {
    return fmt::format("intrface/plane/{}/{}/{}\n", numbers(frame.to_world(a)),
                       numbers(frame.to_world(b)), numbers(frame.to_world(c)));
  };
  const double z = 1 - depth;
  CHECK(only_part("surface/p/" + plane({0, 0, z}, {1, 0, z}, {0, 1, z}) +
                  "region/cap/le s and ge p") /
            cap(1, depth) ==
        Approx(1).epsilon(2e-6));
  // The edge where two planes meet at a right angle just enters the ball. Across it the sliver is a
  // triangle, whose height falls off as a parabola.
  const double wedge =
      only_part("surface/p/" + plane({0, 0, z}, {1, 0, z}, {0, 1, z + 1}) + "surface/q/" +
                plane({0, 0, z}, {1, 0, z}, {0, 1, z - 1}) + "region/wedge/le s and ge p and ge q");
  CHECK(wedge / (16 * std::sqrt(2.0) / 15 * std::pow(depth, 2.5)) ==
        Approx(1).epsilon(2 * depth + 2e-6));
}

TEST_CASE("Only what lies in the box gets fine facets") {
  const PartDescription part = described(stored("long-ellipsoid.lgi")).at("a");
  CHECK(part.true_volume == Approx(2 * pi).epsilon(1e-6));
  CHECK(part.volume == Approx(2 * pi).margin(0.0023 * part.area));
  const std::string huge = GENERATE("sphere/0 0 -1e6/1e6", "cylinder/-1e3 0 -1e9/1e3 0 -1e9/1e9");
  const auto cropped =
      described(model_of("surface/s/intrface/" + huge + "\nregion/a/le s", "a.lgi"),
                {.tolerance = 1e-6, .crop = Bounds{{-1, -1, -1}, {1, 1, 1}}});
  CHECK(cropped.at("a").volume == Approx(4).epsilon(1e-5));
}

/// One part with a closed form, which {o}, {x}, {y} and {z} set down in a frame. {p} and {q} are
/// the ends of a rod along z, and {r} and {s} those of one along x.
struct Sample {
  std::string text;
  double volume;
  bool is_cut = false;
};

Model in_frame(const std::string& text, const Frame& frame) {
  const auto at = [&](const Vec3& point) { return numbers(frame.to_world(point)); };
  const std::string placed = fmt::format(
      fmt::runtime(text), fmt::arg("o", at({})), fmt::arg("x", numbers(frame.x)),
      fmt::arg("y", numbers(frame.y)), fmt::arg("z", numbers(frame.z)),
      fmt::arg("p", at({0, 0, -3})), fmt::arg("q", at({0, 0, 3})), fmt::arg("r", at({-3, 0, 0})),
      fmt::arg("s", at({3, 0, 0})), fmt::arg("a", numbers(frame.turn({1, 0, 2}))));
  return model_of(placed, text.starts_with("surface") ? "a.lgi" : "a.3dd");
}

std::vector<Sample> samples() {
  const auto both = [](const std::string& a, const std::string& b, const std::string& region) {
    return "surface/a/intrface/" + a + "\nsurface/b/intrface/" + b + "\nregion/r/" + region;
  };
  const auto object = [](const std::vector<std::string>& entities) {
    return "I\nnam a;;\n" + dump_of(entities) + "#\n";
  };
  return {
      {both("sphere/{o}/2", "sphere/{o}/1", "le a"), ball(2)},
      {both("ellipse/{o}/{s}/{q}/3 .2 1", "sphere/{o}/1", "le a"), 0.6 * ball(1)},
      {both("cone/{p}/{q}/2", "sphere/{o}/1", "le a"), 8 * pi},
      {both("tabular/{o}/{q}/rz/1 0/2 1/2 2/end", "sphere/{o}/1", "le a"), 7 * pi / 3 + 4 * pi},
      {both("sphere/{o}/2", "sphere/{q}/2", "le a and le b"), 2 * cap(2, 0.5), true},
      {both("cylinder/{p}/{q}/1", "cylinder/{r}/{s}/1", "le a and le b"), 16.0 / 3, true},
      {both("cylinder/{p}/{q}/1", "cylinder/{r}/{s}/1", "le a or le b"), 12 * pi - 16.0 / 3, true},
      {both("sphere/{o}/2", "cylinder/{p}/{q}/1", "le a and gt b"), ball(std::sqrt(3.0)), true},
      {both("sphere/{o}/2", "cylinder/{o}/{q}/2", "le a or le b"), ball(2) / 2 + 12 * pi, true},
      {both("sphere/{o}/2", "cone/{o}/{q}/3", "le a and le b"), ball(2) * (1 - std::sqrt(0.5)) / 2,
       true},
      {both("sphere/{o}/2", "plane/{o}/{s}/{q}", "le a and le b"), ball(2) / 2, true},
      {both("sphere/{o}/2", "sphere/{o}/1.9999", "le a and gt b"), ball(2) - ball(1.9999), true},
      {object({"cyl 1 5 {o} {z}"}), 5 * pi},
      {object({"econe 2 1 3 1 {o} {z} {x}"}), 7 * pi},
      {object({"tor 3 1 1.2 {o} {x} {y}"}), 3.6 * pi},
      {object({"tor 3 1 6.283185307179586 {o} {x} {y}"}), 6 * pi * pi},
      {object({"tor 0 1 1 {o} {x} {y}"}), 2.0 / 3},
      {object({"dish 2 .5 {o} {z}"}), cap(2, 1.5)},
      {object({"sweep 3 {o} {z} {x} {z} {z} 1 1 0 0 2 0 1 1 1 1 0"}), 1.8},
      {object({"sweep 3 {o} {z} {x} {a} {z} 2 1 3 0 1 1 0 6.283185307179586 1 2 0 1 1 0 "
               "6.283185307179586"}),
       3 * pi * 3.5},
      {object({"cyl 1 6 {p} {z}", "cyl 1 6 {r} {x}"}), 12 * pi - 16.0 / 3, true},
      {object({"cyl 1 4 {p} {z}", "cyl 1 3 {o} {z}", "sph 1 {q}"}), 6 * pi + ball(1) / 2, true},
      {object({"tor 3 1 2 {o} {x} {y}", "tor 3 1 1 {o} {x} {y}", "tor 3 .5 3 {o} {x} {y}"}),
       6 * pi + 0.75 * pi, true},
      {object({"dish 2 0 {o} {z}", "cyl 1 3 {o} {z}"}), ball(std::sqrt(3.0)) / 2 + 3 * pi, true},
  };
}

TEST_CASE("True volumes meet closed forms, whatever the facets") {
  std::mt19937 random(3);
  for (const Sample& sample : samples()) {
    for (unsigned run = 0; run <= random_runs(2); ++run) {
      CAPTURE(sample.text, run);
      const auto parts =
          described(in_frame(sample.text, run == 0 ? Frame{} : random_frame(random, 50)),
                    {.angle = run == 1 ? 50.0 : 15.0});
      CHECK(parts.begin()->second.true_volume / sample.volume == Approx(1).epsilon(1e-6));
    }
  }
}

TEST_CASE("A small cap of a huge ball has its true volume") {
  const double radius = GENERATE(10.0, 1e3, 1e5);
  const double height = 8 / radius;
  INFO("radius " << radius);
  const auto parts = described(model_of(fmt::format("{{ \"cap\" [Sphere: z={} r={} z>{}] rho=1 }}",
                                                    -radius, radius, -height)),
                               {});
  CHECK(parts.at("cap").true_volume == Approx(cap(radius, height)).epsilon(1e-6));
}

TEST_CASE("The true volumes of a deck that is measured in several blocks add up") {
  // Each ball loses a lens to the next, so wherever the blocks part, they part a ball.
  constexpr int count = 3200;
  std::string deck = fmt::format("{{ \"rock\" [Box: dx={} dy=4 dz=4] rho=1 }}\n", 4 * count);
  for (int i = 0; i < count; ++i)
    deck += fmt::format("{{ \"b{}\" [Sphere: x={} r=1] rho=2 }}\n", i, 1.5 * i);
  const auto parts = described(model_of(deck), {.angle = 45});
  const double cut = ball(1) - 2 * cap(1, 0.25);
  for (int i = 0; i + 1 < count; ++i)
    REQUIRE(parts.at(fmt::format("b{}", i)).true_volume == Approx(cut).epsilon(1e-6));
  CHECK(64 * count - parts.at("rock").true_volume ==
        Approx((count - 1) * cut + ball(1)).epsilon(1e-6));
}

TEST_CASE("A mesh that is fitted to the volume has it") {
  std::mt19937 random(4);
  for (const Sample& sample : samples()) {
    for (unsigned run = 0; run <= random_runs(1); ++run) {
      CAPTURE(sample.text, run);
      const Model model = in_frame(sample.text, run == 0 ? Frame{} : random_frame(random, 50));
      const Assembly assembly = checked_assembly(
          model,
          {.grouping = sample.is_cut ? Grouping::all : Grouping::part, .fit = FacetFit::volume});
      CHECK(volume(assembly.parts.at(0).mesh) / sample.volume ==
            Approx(1).epsilon(sample.is_cut ? 1e-3 : 1e-4));
      CHECK_FALSE(assembly.misfit);
    }
  }
}

TEST_CASE("Small inserts have their true mass, and the summary names the lightest mesh") {
  const auto parts = described(stored("small-inserts.pha"), {.unit = millimetre});
  CHECK(parts.at("ball").true_volume == Approx(ball(5)).epsilon(1e-6));
  CHECK(parts.at("ball").true_mass.value() == Approx(2 * ball(0.5)).epsilon(1e-6));
  CHECK(parts.at("rod").true_mass.value() == Approx(3 * 0.4 * pi).epsilon(1e-6));

  const Sandbox box;
  const std::string deck = project_folder() / "tests/cases/true-shapes/small-inserts.pha";
  CHECK_THAT(
      box.deckmesh({"convert", deck, "-o", "a.stl"}).err,
      Catch::Contains("the mesh of ball is 3.9% too small") && Catch::Contains("--fit volume"));
  CHECK_THAT(box.deckmesh({"convert", deck, "-o", "a.stl", "--fit", "volume"}).err,
             Catch::Contains("wrote") && !Catch::Contains("too small"));
  CHECK_THAT(box.deckmesh({"info", deck}).out,
             Catch::Contains("true volume") && Catch::Contains("0.523599"));
  box.write("a.3dd", dump_of({"sph 1 0 0 0", "box 9 9 9 900 0 0 1 0 0 0 1 0"}));
  for (const char* output : {"a.stl", "a.glb"})
    CHECK_THAT(box.deckmesh({"convert", "a.3dd", "-o", output}).err,
               Catch::Contains("is 3.9% too small"));
}

}  // namespace
}  // namespace deckmesh::test
