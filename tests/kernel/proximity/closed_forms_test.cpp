// Depths and distances between entities, against closed forms.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/dumps.h"

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

std::vector<Finding> errors_in(const std::string& dump, const CheckOptions& options = {}) {
  Diagnostics diagnostics;
  std::vector<Finding> findings = check(model_of(dump, "a.3dd"), {}, options, diagnostics).findings;
  std::erase_if(findings, [](const Finding& own) { return own.severity != Severity::error; });
  return findings;
}

/// A prism over an anticlockwise outline in the frame, as a face set.
std::string prism(const Frame& frame, const std::vector<Vec3>& outline, double height) {
  const std::size_t count = outline.size();
  std::string text = fmt::format("fs {} {}\n", 2 * count, count + 2);
  for (const double z : {0.0, height}) {
    for (const Vec3& corner : outline)
      text += numbers(frame.to_world({corner.x, corner.y, z})) + '\n';
  }
  std::string bottom;
  std::string top;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    text += fmt::format("4 {} V {} V {} V {} V\n", i, next, count + next, count + i);
    bottom += fmt::format(" {} V", count - 1 - i);
    top += fmt::format(" {} V", count + i);
  }
  return text + fmt::format("{0}{1}\n{0}{2}", count, bottom, top);
}

const std::vector<Vec3> channel{{-50, 0, 0}, {50, 0, 0},   {50, 60, 0},  {40, 60, 0},
                                {40, 10, 0}, {-40, 10, 0}, {-40, 60, 0}, {-50, 60, 0}};

/// It has too many triangles to be cut into convex cells. Its back is y = 0.
std::vector<Vec3> comb() {
  std::vector<Vec3> outline{{-60, 0, 0}, {60, 0, 0}};
  for (int i = 0; i <= 60; ++i) outline.push_back({60.0 - 2 * i, i % 2 == 0 ? 30.0 : 20.0, 0});
  return outline;
}

std::string sweep(const Frame& frame, double length, std::string_view curves) {
  return fmt::format("sweep {} {} {} {} {} {}\n{}", length, numbers(frame.origin), numbers(frame.z),
                     numbers(frame.x), numbers(-frame.z), numbers(frame.z), curves);
}

std::string ball(double radius, const Vec3& centre) {
  return fmt::format("sph {} {}", radius, numbers(centre));
}

std::string rod(double radius, double length, const Vec3& start, const Vec3& axis) {
  return fmt::format("cyl {} {} {} {}", radius, length, numbers(start), numbers(axis));
}

/// An entity, and a smooth place on it beyond whose tangent plane it has no point.
struct Summit {
  std::function<std::string(const Frame&)> text;
  Vec3 point;
  Vec3 normal;
};

/// `u` and `v` choose the place, and run from 0 to 1.
std::vector<Summit> summits(double u, double v) {
  const auto known = [](const std::string& name) {
    return [name](const Frame& frame) {
      const std::vector<KnownEntity> all = known_entities(frame);
      return std::ranges::find(all, name, &KnownEntity::name)->text;
    };
  };
  const Vec3 around{std::cos(2 * pi * u), std::sin(2 * pi * u), 0};
  const double share = 0.3 + 0.4 * v;
  const auto on_cone = [&](const std::string& name, double start, double end, double offset) {
    const Vec3 run = (end - start) * around + Vec3{offset, 0, 90};
    return Summit{known(name), start * around + share * run,
                  normalized(cross(cross({0, 0, 1}, around), run))};
  };
  const auto on_ball = [&](const std::string& name, double latitude) {
    const Vec3 normal = std::cos(latitude) * around + Vec3{0, 0, std::sin(latitude)};
    return Summit{known(name), 50 * normal, normal};
  };
  const auto on_bend = [&](const std::string& name, double angle) {
    const Vec3 arm{-std::cos(angle), 0, std::sin(angle)};
    const Vec3 normal = std::cos(2 * v - 1) * arm + Vec3{0, std::sin(2 * v - 1), 0};
    return Summit{known(name), Vec3{80, 0, 0} + 80 * arm + 30 * normal, normal};
  };
  const double t = 0.2 + 0.6 * u;
  const Vec3 on_arch{100 * (1 - t) * (1 - t) * (1 + 2 * t), 150 * t * (1 - t), 200 * share};
  return {on_cone("rod", 20, 20, 0),
          on_cone("reducer", 40, 25, 0),
          on_cone("spike", 40, 0, 0),
          on_cone("eccentric", 40, 25, 15),
          on_cone("leaning", 40, 40, 30),
          on_ball("ball", 3 * v - 1.5),
          on_ball("shallow", 0.9 + 0.6 * v),
          on_ball("deep", 1.5 * v),
          on_bend("bend", 0.4 + 0.4 * u),
          on_bend("ring", 2 * pi * u),
          {known("block"), {15, 0, 10}, {0, -1, 0}},
          {known("mitred"), {40, 20 * u - 10, 200 * share}, {1, 0, 0}},
          {known("arch"), on_arch, normalized({150 * (1 - 2 * t), 600 * t * (1 - t), 0})},
          {[](const Frame& frame) { return prism(frame, channel, 100); },
           {40 * u - 20, 0, 50},
           {0, -1, 0}},
          {[](const Frame& frame) { return prism(frame, comb(), 100); },
           {40 * u - 20, 0, 50},
           {0, -1, 0}}};
}

TEST_CASE("Depths and distances meet closed forms for every two kinds of entity") {
  const std::size_t kinds = summits(0, 0).size();
  for (unsigned seed = 0; seed < random_runs(1) * kinds * kinds; ++seed) {
    std::mt19937 random(seed);
    const auto any = [&] { return std::uniform_real_distribution(0.0, 1.0)(random); };
    const std::array places{any(), any(), any(), any()};
    const Summit first = summits(places[0], places[1])[seed % kinds];
    const Summit second = summits(places[2], places[3])[seed / kinds % kinds];
    const Frame frame = random_frame(random, 1e4);
    const Vec3 normal = frame.turn(first.normal);
    const double spin = 2 * pi * any();
    const auto with_gap = [&](double gap) {
      const Frame facing =
          frame_along(-normal, frame.to_world(first.point) + gap * normal).spun(spin);
      return dump_of({first.text(frame), second.text(facing.place(
                                             frame_along(second.normal, second.point).inverse()))});
    };

    const double depth = 2 * std::pow(0.001, any());
    INFO("seed " << seed << ", depth " << depth << '\n' << with_gap(-depth));
    const std::vector<Finding> clashes = errors_in(with_gap(-depth));
    REQUIRE(clashes.size() == 1);
    CHECK(clashes[0].depth.value() == Approx(depth).epsilon(0.01));
    CHECK(dot(clashes[0].move.value(), normal) == Approx(depth).epsilon(0.02));
    CHECK_FALSE(clashes[0].is_through);
    CHECK(volume(clashes[0].mesh) > 0);

    const double gap = 200 * std::pow(1e-4, any());
    const std::vector<Finding> near = errors_in(with_gap(gap), {.clearance = 1.01 * gap});
    REQUIRE(near.size() == 1);
    CHECK(near[0].distance.value() == Approx(gap).epsilon(0.001));
    const auto [mine, theirs] = near[0].nearest.value();
    CHECK(length(theirs - mine) == Approx(gap).epsilon(0.001));
    CHECK(std::abs(dot(mine - frame.to_world(first.point), normal)) < gap / 500);
    CHECK(errors_in(with_gap(gap), {.clearance = 0.99 * gap}).empty());
  }
}

TEST_CASE("The depth in a hollow is that of the true shape, not of its hull") {
  for (unsigned seed = 0; seed < random_runs(72); ++seed) {
    std::mt19937 random(seed);
    const Frame frame = seed == 0 ? Frame{} : random_frame(random, 1e4);
    const double depth = std::uniform_real_distribution(0.1, 3.0)(random);
    const Frame turned = frame.spun(seed);
    const std::string sleeve =
        sweep(frame, 100, "2\n1 60 0\n1 0 0 6.283185307179586\n1 50 0\n1 0 0 6.283185307179586");
    const std::string ring =
        fmt::format("tor 80 30 6.283185307179586 {} {} {}", numbers(frame.to_world({80, 0, 0})),
                    numbers(frame.y), numbers(-frame.x));
    const std::vector<std::tuple<std::string, std::string, double>> cases{
        {sleeve, ball(20, turned.to_world({30 + depth, 0, 50})), depth},
        // A rod that is off the middle of a bore which is a hair wider.
        {sleeve, rod(49.9, 300, turned.to_world({0.1 + depth, 0, -100}), frame.z), depth},
        // One that is too thick must be drawn out.
        {sleeve, rod(50 + depth, 300, frame.to_world({0, 0, 70}), frame.z), 30},
        {ring, rod(20, 400, turned.to_world({30 + depth, 0, -200}), frame.z), depth},
        // In the corner of a channel, two walls push it out.
        {prism(frame, channel, 300),
         fmt::format("box 20 20 100 {} {} {}", numbers(frame.to_world({20 + depth, 6, 100})),
                     numbers(frame.x), numbers(frame.y)),
         std::hypot(depth, 4)},
        // A pipe of two lengths is in the way of a rod at its joint.
        {rod(20, 500, frame.origin, frame.z) + '\n' + rod(20, 500, frame.origin, -frame.z),
         rod(5, 200, frame.to_world({-100, 0, 3}), frame.x), 25}};
    for (const auto& [first, second, wanted] : cases) {
      const std::string dump = fmt::format("I;\n{}\n{}\n#\nI;\n1\n{}\n#\n",
                                           first.starts_with("cyl") ? 2 : 1, first, second);
      INFO(dump);
      const std::vector<Finding> clashes = errors_in(dump);
      REQUIRE(clashes.size() == 1);
      CHECK(clashes[0].depth.value() == Approx(wanted).epsilon(0.01));
    }
    INFO("seed " << seed);
    const auto near =
        errors_in(dump_of({sleeve, rod(40, 300, turned.to_world({depth, 0, -100}), frame.z)}),
                  {.clearance = 50});
    CHECK(near.at(0).distance.value() == Approx(10 - depth).epsilon(0.001));
  }
}

TEST_CASE("Each place has its own depth and volume") {
  // A ring that dents both walls of a channel.
  const auto clashes = errors_in(
      dump_of({prism({}, channel, 300), "tor 33 8 3.141592653589793 -32.5 40 150 0 0 1 1 0 0"}));
  REQUIRE(clashes.size() == 2);
  CHECK(clashes[0].depth.value() == Approx(1.5).epsilon(0.01));
  CHECK(clashes[1].depth.value() == Approx(0.5).epsilon(0.01));
  CHECK(clashes[0].point.value().x > 40);
  CHECK(clashes[1].point.value().x < -40);
  CHECK(clashes[0].id != clashes[1].id);

  const auto caps = errors_in(dump_of({prism({}, channel, 300), ball(42, {1, 52.5, 150})}));
  REQUIRE(caps.size() == 2);
  CHECK(caps[0].volume.value() > 3 * caps[1].volume.value());
  const auto cap = errors_in(dump_of({prism({}, channel, 300), ball(20, {0, 27, 150})}));
  CHECK(cap.at(0).volume.value() == Approx(pi * 9 * (60 - 3) / 3).epsilon(1e-3));
}

TEST_CASE("What passes right through is kept, however shallow") {
  std::mt19937 random(1);
  const Frame frame = random_frame(random, 1e3);
  const CheckOptions lenient{.min_depth = 500};
  const std::string sheet =
      fmt::format("fs 4 1 {} {} {} {} 4 0 V 1 V 2 V 3 V", numbers(frame.to_world({-50, 5, 0})),
                  numbers(frame.to_world({50, 5, 0})), numbers(frame.to_world({50, 5, 100})),
                  numbers(frame.to_world({-50, 5, 100})));
  for (const std::string& wall : {prism(frame, channel, 100), prism(frame, comb(), 100), sheet}) {
    INFO(wall);
    const auto pin = [&](double length) {
      return rod(2, length, frame.to_world({3, -10, 6}), frame.y);
    };
    const std::vector<Finding> through = errors_in(dump_of({wall, pin(60)}), lenient);
    REQUIRE(through.size() == 1);
    CHECK(through[0].is_through);
    CHECK(through[0].depth.value() == Approx(8).epsilon(0.01));
    if (wall == sheet) continue;
    CHECK(errors_in(dump_of({wall, pin(14)})).at(0).depth.value() == Approx(4).epsilon(0.01));
    CHECK(errors_in(dump_of({wall, pin(14)}), lenient).empty());
  }
}

TEST_CASE("An open surface is pierced by what crosses it, and not by what rests on it") {
  const std::string deck = "fs 4 1 -500 -500 0 500 -500 0 500 500 0 -500 500 0 4 0 V 1 V 2 V 3 V";
  const auto count = [&](const std::string& other) {
    return errors_in(dump_of({deck, other})).size();
  };
  CHECK(count("cyl 50 300 0 0 0 0 0 1") == 0);
  CHECK(count("cyl 50 300 0 0 50 1 0 0") == 0);
  CHECK(count("box 100 100 100 500 0 -50 1 0 0 0 1 0") == 0);
  CHECK(count("cyl 50 300 0 0 49 1 0 0") == 1);
  // The deck lies just where a ring is cut into its chunks.
  CHECK(count("tor 100 10 6.283185307179586 100 0 0 0 0 1 -1 0 0") == 2);
  CHECK(count("fs 4 1 0 -9 -9 0 9 -9 0 9 9 0 -9 9 4 0 V 1 V 2 V 3 V") == 1);
  CHECK(count("fs 4 1 0 -9 0 0 9 0 0 9 9 0 -9 9 4 0 V 1 V 2 V 3 V") == 0);
  const auto rim = errors_in(dump_of({deck, "box 100 2000 100 498 -1000 -50 1 0 0 0 1 0"}));
  CHECK(rim.at(0).depth.value() == Approx(2).epsilon(0.01));
  CHECK_FALSE(rim[0].is_through);
  CHECK(errors_in(dump_of({deck, "sph 10 0 0 35"}), {.clearance = 30}).at(0).distance.value() ==
        Approx(25));
}

TEST_CASE("A void is found among entities that overlap, whatever lies in it") {
  std::mt19937 random(2);
  const Frame frame = random_frame(random, 1e3);
  const std::string tube =
      sweep(frame, 100, "2\n1 60 0\n1 0 0 6.283185307179586\n1 50 0\n1 0 0 6.283185307179586");
  const auto lid = [&](double z) { return rod(70, 10, frame.to_world({0, 0, z}), frame.z); };
  const auto void_among = [](const std::vector<std::string>& entities) {
    const std::vector<Finding> findings = findings_of(model_of(dump_of(entities), "a.3dd"));
    const auto found = std::ranges::find(findings, "void", &Finding::rule);
    return found == findings.end() ? 0 : found->volume.value();
  };
  CHECK(void_among({tube, lid(-5), lid(95)}) == Approx(pi * 2500 * 90).epsilon(1e-3));
  CHECK(void_among({tube, lid(-5), lid(101)}) == 0);
  CHECK(
      void_among({tube, lid(-5), lid(95), rod(49.5, 300, frame.to_world({0, 0, -100}), frame.z)}) ==
      Approx(pi * (2500 - 49.5 * 49.5) * 90).epsilon(0.02));
  CHECK(void_among({tube, lid(-5), lid(95), rod(10, 50, frame.to_world({0, 0, -20}), frame.z)}) ==
        Approx(pi * (2500 * 90 - 100 * 25)).epsilon(1e-3));
}

}  // namespace
}  // namespace deckmesh::test
