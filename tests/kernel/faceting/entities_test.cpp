#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>

#include "kernel/analytic/analytic.h"
#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

/// In the text, {o} stands for the origin of a frame, {x}, {y} and {z} for its axes, and {a} and
/// {b} for two slanted normals.
struct Sample {
  std::string text;
  double volume;
  /// In the frame.
  Vec3 inside;
  Vec3 outside;
};

/// Of the part of a disc of radius r that is less than d beyond its centre, turned about that edge.
double tight_bend_volume(double d, double r, double angle) {
  const double half_chord = std::sqrt(r * r - d * d);
  const double area = r * r * (pi - std::acos(d / r)) + d * half_chord;
  return angle * (d * area + 2 * std::pow(half_chord, 3) / 3);
}

std::vector<Sample> samples() {
  const std::string square = " 4 -5 -5 0 15 -5 0 15 5 0 -5 5 0 -5 -5";
  return {
      {"cyl 10 30 {o} {z}", pi * 3000, {9, 0, 29}, {0, 0, -1}},
      {"cyl 10 -30 {o} {z}", pi * 3000, {9, 0, -29}, {0, 0, 1}},
      {"cone 10 4 30 {o} {z}", pi * 10 * (100 + 40 + 16), {9, 0, 1}, {5, 0, 29}},
      {"cone 0 10 30 {o} {z}", pi * 1000, {9, 0, 29}, {1, 0, 1}},
      {"tor 30 10 1.2 {o} {x} {y}", pi * 100 * 36, {27, 19, 0}, {27, -19, 0}},
      {"tor 30 10 5 {o} {x} {y}", pi * 100 * 150, {-30, 30, 0}, {-10, 2, 0}},
      {"tor 30 10 -1.2 {o} {x} {y}", pi * 100 * 36, {-27, 19, 0}, {27, 19, 0}},
      {"tor 30 10 6.28319 {o} {x} {y}", 2 * pi * pi * 3000, {0, 69, 0}, {0, 30, 0}},
      {"tor 10 10 2 {o} {x} {y}", pi * 2000, {1, 10, 0}, {-1, 10, 0}},
      {"tor 10 10 6.28319 {o} {x} {y}", 2 * pi * pi * 1000, {-1, 10, 0}, {0, 10, 1}},
      {"tor 4 10 2 {o} {x} {y}", tight_bend_volume(4, 10, 2), {1, 4, 8}, {-1, 5, 0}},
      {"tor 4 10 4 {o} {x} {y}", tight_bend_volume(4, 10, 4), {-1, 7, 0}, {-3, 2, 0}},
      {"tor 4 10 6.28319 {o} {x} {y}", tight_bend_volume(4, 10, 2 * pi), {0, 4, 9}, {0, 4, 9.5}},
      {"tor 0 10 1 {o} {x} {y}", 2000.0 / 3, {3, -5, 0}, {3, 5, 0}},
      {"box 10 20 30 {o} {x} {y}", 6000, {9, 19, 29}, {9, 19, -1}},
      {"box -10 20 -30 {o} {x} {y}", 6000, {-9, 19, -29}, {1, 1, 1}},
      {"sph 10 {o}", 4000 * pi / 3, {0, 9.9, 0}, {6, 6, 6}},
      {"dish 10 0 {o} {z}", 2000 * pi / 3, {9, 0, 1}, {0, 0, -1}},
      {"dish 10 6 {o} {z}", pi * 16 * 26 / 3, {0, 0, 7}, {0, 0, 5}},
      {"dish 10 -9 {o} {z}", pi * 361 * 11 / 3, {0, 0, -8}, {0, 0, -9.5}},
      {"econe 10 4 30 15 {o} {z} {x}", pi * 10 * (100 + 40 + 16), {17, 0, 29}, {0, 0, 29}},
      {"econe 0 10 30 -8 {o} {z} {x}", pi * 1000, {-16, 0, 29}, {3, 0, 29}},
      // The ends are z = -x/2 and z = 30 + y/4, and the middle of the section is at (5, 0).
      {"sweep 30 {o} {z} {x} {a} {b} 1" + square, 200 * 32.5, {14, 0, -6}, {-4, 0, 1}},
      {"sweep 30 {o} {z} {x} {z} {z} 2" + square + " 1 3 0 1 0 0 6.28319",
       30 * (200 - 9 * pi),
       {4, 0, 1},
       {2, 0, 1}},
      {"sweep 30 {o} {z} {x} {z} {z} 1 4 10 0 1 0 0 1.5708 0 0 8 1 0 0 -1.5708 0 10 0",
       30 * 9 * pi,
       {6.4, 6.4, 1},
       {5, 5, 1}},
      // The area under this curve is 3/5 of its box.
      {"sweep 30 {o} {z} {x} {z} {z} 1 1 0 0 2 0 10 10 10 10 0", 30 * 60, {5, 7.4, 1}, {5, 7.6, 1}},
      // The first end, z = -x/2, passes the second at x = -2.
      {"sweep 1 {o} {z} {x} {a} {z} 1" + square, 10 * 17 * 8.5 / 2, {14, 0, -6}, {-4, 0, 1.5}},
      {"sweep 2.5 {o} {z} {x} {a} {z} 1" + square, 10 * 20 * 10 / 2.0, {-4, 0, 2.4}, {-4, 0, 1.9}},
  };
}

std::string in_frame(const std::string& text, const Frame& frame) {
  return fmt::format(fmt::runtime(text), fmt::arg("o", numbers(frame.origin)),
                     fmt::arg("x", numbers(frame.x)), fmt::arg("y", numbers(frame.y)),
                     fmt::arg("z", numbers(frame.z)), fmt::arg("a", numbers(frame.turn({1, 0, 2}))),
                     fmt::arg("b", numbers(frame.turn({0, -1, 4}))));
}

TEST_CASE("Each entity has its closed-form volume and its place, however it is turned") {
  std::mt19937 random(1);
  for (const Sample& sample : samples()) {
    for (unsigned run = 0; run < random_runs(3); ++run) {
      const Frame frame = run == 0 ? Frame{} : random_frame(random, 1e5);
      const std::string text = in_frame(sample.text, frame);
      INFO(text);
      const Model model = model_of(dump_of({text}), "a.3dd");
      const Assembly assembly = checked_assembly(model, {.tolerance = 0.004});
      REQUIRE(assembly.parts.size() == 1);
      const Soup soup = soup_of(assembly.parts[0].mesh);
      CHECK(volume_of(soup) == Approx(sample.volume).epsilon(0.002));
      CHECK(PointJudge(soup).winding(frame.to_world(sample.inside)) == 1);
      CHECK(PointJudge(soup).winding(frame.to_world(sample.outside)) == 0);
      CHECK_FALSE(owner_at(model, frame.to_world(sample.inside)).empty());
      CHECK(owner_at(model, frame.to_world(sample.outside)).empty());
    }
  }
}

TEST_CASE("The facets of each entity keep to its true surface, and the exact kernel takes them") {
  std::mt19937 random(2);
  constexpr double tolerance = 0.1;
  for (const Sample& sample : samples()) {
    const std::string text = in_frame(sample.text, random_frame(random, 100));
    INFO(text);
    const Model model = model_of(dump_of({text}), "a.3dd");
    MeshOptions options{.tolerance = tolerance, .angle = 60};
    const Soup soup = soup_of(checked_assembly(model, options).parts.at(0).mesh);
    const PointJudge judge(soup);
    const Bounds box = extent_of(soup).padded(3 * tolerance);
    CHECK(bounds_of(model.shapes[0]).padded(1e-9).holds(extent_of(soup)));
    std::uniform_real_distribution<double> share(0, 1);
    int strays = 0;
    for (int i = 0; i < 3000; ++i) {
      Vec3 point;
      for (int axis = 0; axis < 3; ++axis)
        point[axis] = std::lerp(box.low[axis], box.high[axis], share(random));
      const bool agrees =
          (judge.winding(point) == 1) == (side_of(model.shapes[0], point) == Side::inside);
      strays += agrees || judge.is_within(tolerance, point) ? 0 : 1;
    }
    CHECK(strays == 0);

    options.grouping = Grouping::all;
    CHECK(volumes_of(model, options).at("all") == Approx(volume_of(soup)).epsilon(1e-9));
    Model replacing = model;
    replacing.has_independent_objects = false;
    CHECK(volumes_of(replacing, {.tolerance = 0.02}).begin()->second ==
          Approx(sample.volume).epsilon(0.01));
  }
}

TEST_CASE("A face set keeps its volume however it is turned, with a concave face and a hole") {
  std::mt19937 random(3);
  const std::vector<Vec3> outline{{0, 0}, {9, 0}, {9, 3}, {3, 3}, {3, 7},
                                  {0, 7}, {1, 1}, {1, 2}, {2, 2}, {2, 1}};
  for (unsigned run = 0; run < random_runs(10); ++run) {
    const Frame frame = random_frame(random, 1e5);
    std::string text = "fs 20 14\n";
    for (const double z : {0.0, 2.0}) {
      for (const Vec3& point : outline)
        text += numbers(frame.to_world({point.x, point.y, z})) + "\n";
    }
    text +=
        "6 5 V 4 V 3 V 2 V 1 V 0 V 4 9 i 8 V 7 V 6 V 6 10 V 11 V 12 V 13 V 14 V 15 V 4 16 i 17 V "
        "18 V 19 V\n";
    for (int i = 0; i < 10; ++i) {
      const int next = i < 6 ? (i + 1) % 6 : 6 + (i - 5) % 4;
      text += fmt::format("4 {} V {} V {} V {} V\n", i, next, next + 10, i + 10);
    }
    CHECK(volumes_of(model_of(dump_of({text}), "a.3dd")).at("fs_1") ==
          Approx(2 * (27 + 12 - 1)).epsilon(1e-9));
  }
}

TEST_CASE("A wall thinner than the tolerance is faceted finely enough not to cross itself") {
  const Reading reading = read_deck(
      "1 sweep 10 0 0 0 0 0 1 1 0 0 0 0 1 0 0 1 2 "
      "1 500 0 1 0 0 6.28319 1 494.732 65.1326 1 0 0 6.28319",
      "a.3dd");
  CHECK(reading.warnings.empty());
  const double inner = 499;
  const Soup soup = soup_of(checked_assembly(reading.model, {.tolerance = 20}).parts.at(0).mesh);
  CHECK(piece_count(soup) == 1);
  CHECK(volume_of(soup) == Approx(10 * pi * (500 * 500 - inner * inner)).epsilon(0.02));
}

}  // namespace
}  // namespace deckmesh::test
