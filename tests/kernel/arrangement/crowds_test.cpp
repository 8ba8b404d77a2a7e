// Models that take the arrangement's short cuts: waves, burial, and few tests after rounding.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>

#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/files.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

std::vector<Soup> soups_of(const Assembly& assembly) {
  std::vector<Soup> soups;
  soups.reserve(assembly.parts.size());
  for (const Part& part : assembly.parts) soups.push_back(soup_of(part.mesh));
  return soups;
}

TEST_CASE("A model of over a million facets is whole, and the same on any number of threads") {
  // Each ball loses a cap to the next, and a bar passes through them all.
  constexpr int count = 300;
  constexpr double pi = std::numbers::pi;
  std::string deck = fmt::format("{{ [Box: x={} dx={} dy=4 dz=4] rho=1 }}\n", 0.75 * count, 500);
  for (int i = 0; i < count; ++i) deck += fmt::format("{{ [Sphere: x={} r=1] rho=2 }}\n", 1.5 * i);
  deck += fmt::format("{{ [Box: x={} dx=600 dy=0.01 dz=0.01] rho=3 }}\n", 0.75 * count);
  const Assembly assembly =
      checked_assembly(model_of(deck), {.tolerance = 0.002}, Precision::float32);
  REQUIRE(assembly.parts.size() == count + 2);
  std::size_t triangles = 0;
  double sum = 0;
  for (std::size_t i = 0; i < assembly.parts.size(); ++i) {
    const double volume = volume_of(soup_of(assembly.parts[i].mesh));
    sum += volume;
    if (i == 0 || i >= count) continue;
    triangles += assembly.parts[i].mesh.triangles.size();
    CHECK(volume == Approx(4 * pi / 3 - 2 * pi / 16 * (1 - 0.25 / 3)).margin(0.002 * 4 * pi));
  }
  CHECK(triangles > 1'000'000);
  CHECK(sum == Approx(500 * 16 + 100 * 0.01 * 0.01).epsilon(1e-8));

  const Sandbox box;
  box.write("a.pha", deck);
  CHECK(box.shell("for n in 1 2; do deckmesh convert a.pha --tolerance 0.002 -o $n.stl --threads "
                  "$n; done; cmp 1.stl 2.stl")
            .status == 0);
}

/// Shapes around the origin that all overlap. Every other seed has them on a grid, moved off it by
/// `jitter`.
Model crowd(unsigned seed, int count, double jitter) {
  std::mt19937 random(seed);
  const auto whole = [&](int low, int high) {
    return 1.0 * low + static_cast<double>(random() % (high - low + 1));
  };
  const auto near = [&](double value) { return value + jitter * whole(-9, 9) / 9; };
  const auto size = [&] { return near(whole(2, 4) / 2); };
  const auto grid = [&] {
    return Vec3{near(whole(-1, 1)), near(whole(-1, 1)), near(whole(-1, 1))};
  };
  Model model;
  for (int i = 0; i < count; ++i) {
    const Vec3 axis = unit_vector(static_cast<int>(whole(0, 2))) + jitter * grid();
    const Frame frame = seed % 2 == 0 ? frame_along(axis, grid()) : random_frame(random, 1);
    const std::array<Shape, 4> shapes{
        Box{frame, {size(), size(), size()}}, Ellipsoid{frame, size() * Vec3{1, 1, 1}},
        Cylinder{frame, 1, size(), 2 * size()}, Cone{frame, size(), whole(0, 1), 2 * size()}};
    model.regions.push_back({std::to_string(i), inside_or_on(model.add(shapes[random() % 4]))});
  }
  return model;
}

TEST_CASE("Shapes that all overlap fuse to the sum of their parts") {
  const unsigned seed = GENERATE(range(0U, random_runs(8)));
  CAPTURE(seed);
  Model model = crowd(seed, 18, 0);
  // With a part for each region, some would be empty, and the search for them can change the
  // facets.
  model.materials = {{"even", 1.0}, {"odd", 2.0}};
  for (Index i = 0; i < model.regions.size(); ++i) model.regions[i].material = i % 2;
  MeshOptions options{.tolerance = 0.2, .angle = 45, .grouping = Grouping::material};
  double sum = 0;
  for (const auto& [name, volume] : volumes_of(model, options)) sum += volume;
  options.grouping = Grouping::all;
  const std::vector<Soup> fused = soups_of(checked_assembly(model, options, Precision::float32));
  CHECK(volume_of(fused.at(0)) == Approx(sum).epsilon(1e-6));
  CHECK(bad_triangles(fused) == 0);
}

TEST_CASE("Shapes that miss each other by about the steps of single precision are not tangled") {
  const unsigned seed = GENERATE(range(0U, random_runs(60)));
  CAPTURE(seed);
  const Model model = crowd(seed, 4, std::pow(10.0, -3.0 - seed / 2 % 6));
  CHECK(bad_triangles(soups_of(
            checked_assembly(model, {.tolerance = 0.05, .angle = 30}, Precision::float32))) == 0);
}

TEST_CASE("Among plates that overlap in numbers, the void and the pieces are found") {
  // Five plates of rising size on each side of a cube of 10, a pin within them, and a box apart.
  std::string dump;
  const auto add = [&](const std::string& name, const Vec3& low, const Vec3& high) {
    dump += fmt::format("I\nnam {};;\n1\nbox {} {} 1 0 0 0 1 0\n#\n", name, numbers(high - low),
                        numbers(low));
  };
  for (int i = 0; i < 30; ++i) {
    const int axis = i % 3;
    const int layer = i / 6;
    Bounds plate = Bounds{{-5, -5, -5}, {5, 5, 5}}.padded(1 + layer);
    (i % 2 == 0 ? plate.low : plate.high)[axis] = (i % 2 == 0 ? 1 : -1) * (5 + 0.1 * layer);
    add(fmt::format("p{}", i), plate.low, plate.high);
  }
  add("pin", {7, 0, 0}, {8, 1, 1});
  add("apart", {30, 0, 0}, {32, 2, 2});
  std::map<std::string, Finding> found;
  for (const Finding& finding : findings_of(model_of(dump, "a.3dd"))) {
    if (finding.severity == Severity::note) REQUIRE(found.emplace(finding.rule, finding).second);
  }
  CHECK(found.at("void").volume == Approx(1000));
  CHECK(found.at("void").parts == std::vector<std::string>{"p0", "p1", "p2", "p3", "p4", "p5"});
  CHECK(found.at("disconnected").volume == Approx(8));
  CHECK(found.at("disconnected").parts.size() == 32);
}

TEST_CASE("The fan of 70 boxes is fused to the volume that Manifold gives, and has no void") {
  if (!has_shared_folder()) return;
  const Model model = model_of(read_file(shared_folder() / "faults/growth/fan70.obj"), "a.obj");
  CHECK(volumes_of(model, {.grouping = Grouping::all}).begin()->second ==
        Approx(54915.27).margin(0.01));
  const std::vector<Finding> findings = findings_of(model);
  CHECK(!findings.empty());
  for (const Finding& finding : findings) CHECK(finding.rule == "overlap");
}

}  // namespace
}  // namespace deckmesh::test
