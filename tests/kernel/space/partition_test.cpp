#include <catch2/catch.hpp>

#include "kernel/analytic/analytic.h"
#include "tests/support/decks.h"
#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

/// Both engines must give these volumes, in the order of the regions.
void check_volumes(const Model& model, const std::vector<double>& expected,
                   MeshOptions options = {}) {
  for (const Engine engine : {Engine::arrangement, Engine::nef}) {
    options.engine = engine;
    auto volumes = volumes_of(model, options);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      CAPTURE(engine, i);
      CHECK(volumes[model.regions[i].name] == Approx(expected[i]).epsilon(1e-12));
    }
  }
}

Expression block(Model& model, const Vec3& low, const Vec3& high) {
  return inside_or_on(model.add(box_of({low, high})));
}

/// An L of three unit cubes, with edges between coplanar triangles in its top and bottom.
Polyhedron l_shape(const Vec3& shift) {
  Mesh mesh;
  for (const double z : {0, 1}) {
    for (const Vec3& p : {Vec3{0, 0, z}, {2, 0, z}, {2, 1, z}, {1, 1, z}, {1, 2, z}, {0, 2, z}}) {
      mesh.vertices.push_back(p + shift);
    }
  }
  for (Index i = 0; i < 6; ++i) {
    const Index j = (i + 1) % 6;
    mesh.triangles.insert(mesh.triangles.end(), {{i, j, j + 6}, {i, j + 6, i + 6}});
    if (i > 0 && i < 5) mesh.triangles.insert(mesh.triangles.end(), {{0, j, i}, {6, i + 6, j + 6}});
  }
  return {mesh};
}

TEST_CASE("Boxes in every degenerate position") {
  const auto [name, low, high, left] = GENERATE(table<std::string, Vec3, Vec3, double>({
      {"identical", {0, 0, 0}, {2, 2, 2}, 0},
      {"face to face", {2, 0, 0}, {4, 2, 2}, 8},
      {"part of a face", {2, 1, 1}, {4, 3, 3}, 8},
      {"edge to edge", {2, 2, 0}, {4, 4, 2}, 8},
      {"corner to corner", {2, 2, 2}, {4, 4, 4}, 8},
      {"flush in a corner", {1, 1, 1}, {2, 2, 2}, 7},
      {"flush through", {0.5, 0.5, 0}, {1.5, 1.5, 2}, 6},
      {"cutting in two", {0.5, -1, 0}, {1.5, 3, 2}, 4},
  }));
  INFO(name);
  Model model;
  model.regions = {{"a", block(model, {0, 0, 0}, {2, 2, 2})}, {"b", block(model, low, high)}};
  const Vec3 size = high - low;
  check_volumes(model, {left, size.x * size.y * size.z});
}

TEST_CASE("Neighbours that meet on part of a face share its triangles") {
  const Model model = model_of("[Box: dx=2 dy=2 dz=2] [Box: x=2 y=1 z=1 dx=2 dy=2 dz=2]");
  const Assembly assembly = checked_assembly(model);
  const Soup outside =
      unshared_triangles({soup_of(assembly.parts[0].mesh), soup_of(assembly.parts[1].mesh)});
  CHECK(area_of(outside) == Approx(2 * 24 - 2 * 1));
}

TEST_CASE("Six tetrahedra fill a cube whose corners are not binary fractions") {
  Model model;
  std::array axes{0, 1, 2};
  const Frame frame = frame_along({1, 2, 3}, {0.1, 0.2, 0.3});
  do {
    const Vec3 first = unit_vector(axes[0]);
    const Tetrahedron piece{{frame.origin, frame.to_world(first),
                             frame.to_world(first + unit_vector(axes[1])),
                             frame.to_world({1, 1, 1})}};
    model.regions.push_back({std::to_string(model.regions.size()), inside_or_on(model.add(piece))});
  } while (std::ranges::next_permutation(axes).found);
  check_volumes(model, std::vector(6, 1.0 / 6));
  const Mesh whole = checked_assembly(model, {.grouping = Grouping::all}).parts.at(0).mesh;
  CHECK(area(whole) == Approx(6).epsilon(1e-12));
}

TEST_CASE("Non-convex meshes overlap in common planes") {
  Model model;
  model.regions = {{"a", inside_or_on(model.add(l_shape({})))},
                   {"b", inside_or_on(model.add(l_shape({0.5, 0.25, 0})))}};
  // They share 1.5 by 0.75 of the foot and 0.5 by 1 of the leg.
  check_volumes(model, {3 - 1.125 - 0.5, 3});
  CHECK(owner_at(model, {0.25, 1.5, 0.5}) == "a");
  CHECK(owner_at(model, {1.75, 1.75, 0.5}).empty());
}

TEST_CASE("Regions may be any expression") {
  Model model;
  const Expression cube = block(model, {0, 0, 0}, {4, 4, 4});
  const Expression low = inside(model.add(HalfSpace{{0, 0, 1}, 1}));
  const Expression high = complement(inside_or_on(model.add(HalfSpace{{0, 0, 1}, 3})));
  const Expression bore = block(model, {1, 1, -9}, {2, 2, 9});
  model.regions = {{"plates", all_of({cube, any_of({low, high}), complement(bore)})},
                   {"middle", all_of({cube, complement(any_of({low, high}))})}};
  check_volumes(model, {30, 32});
  CHECK(owner_at(model, {3, 3, 1}) == "middle");
}

TEST_CASE("An unbounded region needs a crop") {
  Model model;
  model.regions = {{"around", complement(block(model, {0, 0, 0}, {1, 1, 1}))},
                   {"below", inside(model.add(HalfSpace{{0, 0, 1}, 0}))}};
  CHECK_THROWS_WITH(volumes_of(model),
                    Catch::Contains("'around' has no end; crop it with --bounds"));
  check_volumes(model, {17, 9}, {.crop = Bounds{{-1, -1, -1}, {2, 2, 2}}});
}

}  // namespace
}  // namespace deckmesh::test
