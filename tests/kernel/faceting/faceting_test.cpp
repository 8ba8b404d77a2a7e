#include <catch2/catch.hpp>
#include <map>

#include "kernel/geometry/angles.h"
#include "tests/support/decks.h"

namespace deckmesh::test {
namespace {

Mesh mesh_of(const Shape& shape, double tolerance, double angle) {
  Model model;
  model.regions.push_back({"it", inside_or_on(model.add(shape))});
  return checked_assembly(model, {.tolerance = tolerance, .angle = angle}).parts.at(0).mesh;
}

Vec3 normal_of(const Mesh& mesh, const Triangle& triangle) {
  const auto [a, b, c] = mesh.corners(triangle);
  return normalized(cross(b - a, c - a));
}

/// In degrees, over the edges between triangles whose normals pass `counts`.
template <class Counts>
double largest_turn(const Mesh& mesh, Counts counts) {
  std::map<std::pair<Index, Index>, Vec3> normals;
  double largest = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = normal_of(mesh, triangle);
    for (std::size_t i = 0; i < 3 && counts(normal); ++i) {
      const Vec3 other =
          normals.try_emplace(std::minmax(triangle[i], triangle[(i + 1) % 3]), normal)
              .first->second;
      largest =
          std::max(largest, degrees(std::atan2(length(cross(normal, other)), dot(normal, other))));
    }
  }
  return largest;
}

Vec3 stretched(const Vec3& v, const Vec3& by) {
  return {v.x * by.x, v.y * by.y, v.z * by.z};
}

TEST_CASE("Ellipsoids keep both the tolerance and the angle") {
  const Vec3 radii = GENERATE(Vec3{1, 1, 1}, Vec3{1, 1.2, 1.5}, Vec3{1, 1, 1.6}, Vec3{6, 0.5, 5},
                              Vec3{0.01, 1, 0.1}, Vec3{0.001, 0.001, 1});
  const auto [tolerance, angle] =
      GENERATE(table<double, double>({{10, 15}, {10, 47}, {10, 90}, {0.2, 180}, {0.003, 30}}));
  CAPTURE(radii.x, radii.y, radii.z, tolerance, angle);
  const Frame frame = frame_along({1, 2, 3});
  const Mesh mesh = mesh_of(Ellipsoid{frame, radii}, tolerance, angle);
  CHECK(largest_turn(mesh, [](const Vec3&) { return true; }) <= angle + 1e-6);

  double furthest_off = 0;
  for (const Vec3& vertex : mesh.vertices) {
    const double level =
        length(stretched(frame.to_local(vertex), {1 / radii.x, 1 / radii.y, 1 / radii.z}));
    furthest_off = std::max(furthest_off, std::abs(level - 1));
  }
  CHECK(furthest_off < 1e-12);
  // The gap over a facet is at most the distance to the tangent plane that is parallel to it.
  double widest_gap = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = normal_of(mesh, triangle);
    widest_gap = std::max(widest_gap, length(stretched(frame.to_local(normal), radii)) -
                                          dot(normal, mesh.vertices[triangle[0]]));
  }
  CHECK(widest_gap <= tolerance);
}

TEST_CASE("Cylinders keep both the tolerance and the angle") {
  const double narrow = GENERATE(2.0, 1.7, 0.02);
  const auto [tolerance, angle] = GENERATE(table<double, double>({{10, 15}, {10, 7}, {1e-4, 90}}));
  const Mesh mesh = mesh_of(Cylinder{{}, 2, narrow, 3}, tolerance, angle);
  CHECK(largest_turn(mesh, [](const Vec3& normal) { return normal.z == 0; }) <= angle + 1e-6);
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = normal_of(mesh, triangle);
    CHECK(length(stretched(normal, {2, narrow, 1.5})) - dot(normal, mesh.vertices[triangle[0]]) <=
          tolerance);
  }
}

TEST_CASE("One surface written in two ways gets the same facets") {
  // Any difference would leave slivers of the first object, which the second covers.
  const std::string objects = GENERATE(
      "[Cylinder: x=.3 y=.7 z=.1 axis(3,7,1) l=2 r=.3] [Cylinder: axis(-.6,-1.4,-.2) l=9 r=.1+.2]",
      "[Ellipt_Cyl: dx=1 dy=2 l=1 axis(1,1,1) a_x(1,-1,0)] [Ellipt_Cyl: dx=2 dy=1 l=3 a_x(1,1,-2) "
      "a_y(1,-1,0)]",
      "[Cone: axis(1,2,2) r1=1 r2=2 l=3] [Cone: axis(-1,-2,-2) r1=3 r2=0 l=9]",
      "[Cone_z: r1=1 r2=1 l=1] [Cylinder_z: r=1 l=2]",
      "[Ellipsoid_free: dx=1 dy=1 dz=1 a_x(1,2,3) a_y(3,0,-1)] [Sphere: r=1]",
      "[Ellipsoid_free: dx=1 dy=2 dz=3 a_x(0,1,0) a_y(0,0,-1)] [Ellipsoid: dx=3 dy=1 dz=2]",
      "[Ellipsoid_free: dx=1 dy=1 dz=3 a_z(1,1,0) a_x(1,-1,5)] [Ellipsoid_free: dx=3 dy=1 dz=1 "
      "a_x(1,1,0) a_y(0,0,1)]",
      "[Tetrahedron: p2(.3,0,0) p3(0,.3,0) p4(.1,.1,.1)] [Box: dx=2 dy=2 dz=2 "
      "r(1,1,1)<.3/sqrt(3)]");
  INFO(objects);
  const Model model = model_of(objects);
  const auto volumes = volumes_of(model);
  REQUIRE(volumes.size() == 1);
  CHECK(volumes.begin()->first == model.regions[1].name);
}

TEST_CASE("Noise is removed and a real thin gap is kept") {
  const auto left_of_first = [](const std::string& shift) {
    return volumes_of(
        model_of("[Box: dx=1 dy=1 dz=1] [Box: dx=1 dy=1 dz=1 x=" + shift + "]"))["Box_1"];
  };
  CHECK(left_of_first("1e-13") == 0);
  CHECK(left_of_first("1e-10") == Approx(1e-10).epsilon(1e-5));
}

TEST_CASE("A tiny object keeps its shape beside a huge one") {
  auto volumes = volumes_of(
      model_of("[Box: x=1e6 dx=2e6 dy=2e6 dz=2e6] [Box: x=-5e-7 dx=1e-6 dy=1e-6 dz=1e-6]"));
  CHECK(volumes["Box_2"] == Approx(1e-18).epsilon(1e-9));
}

TEST_CASE("A polyhedron cut from a huge sphere needs no facets of the sphere") {
  const Model model = model_of("[Sphere: r=1e6 x>0 y>0 z>0 r(1,1,1)<sqrt(3)]");
  const Mesh mesh = checked_assembly(model).parts.at(0).mesh;
  CHECK(mesh.triangles.size() == 4);
  CHECK(volume(mesh) == Approx(4.5).epsilon(1e-9));
}

TEST_CASE("A tolerance that would need too many facets is refused") {
  CHECK_THROWS_WITH(volumes_of(model_of("[Sphere: r=1]"), {.tolerance = 1e-9}),
                    Catch::Contains("limit of 50 million"));
}

}  // namespace
}  // namespace deckmesh::test
