#include "kernel/faceting/round_outlines.h"

#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

/// Each vertex moves by the mean sag of the facets around it, so that any part keeps its volume
/// too.
void swell(UnitSphere& sphere) {
  Mesh mesh{std::move(sphere.vertices), sphere.triangles};
  for (const auto& [a, b, c, d] : sphere.quads)
    mesh.triangles.insert(mesh.triangles.end(), {{a, b, c}, {a, c, d}});
  std::vector<double> areas(mesh.vertices.size());
  std::vector<Vec3> steps(mesh.vertices.size());
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    const double area = length(cross(b - a, c - a));
    const double sag = (dot(b - a, b - a) + dot(c - b, c - b) + dot(a - c, a - c)) / 24;
    for (const Index vertex : triangle) {
      areas[vertex] += area;
      steps[vertex] = steps[vertex] + area * sag * mesh.vertices[vertex];
    }
  }
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = steps[i] / areas[i];
  deckmesh::swell(mesh, steps, 2 * full_turn / 3);
  sphere.vertices = std::move(mesh.vertices);
}

}  // namespace

std::vector<CirclePoint> circle_for(const Spokes* spokes, const Frame& frame,
                                    std::vector<CirclePoint> ordinary, const Fineness& fineness) {
  std::vector<CirclePoint> circle =
      spokes != nullptr ? circle_of(spokes->seen_from(frame)) : std::move(ordinary);
  if (fineness.keeps_volume) swell(circle);
  return circle;
}

UnitSphere sphere_for(const Frame& frame, const Vec3& radii, const Fineness& fineness,
                      const Detail& detail) {
  UnitSphere sphere = detail.sphere ? *detail.sphere : facet_unit_sphere(radii, fineness);
  if (fineness.keeps_volume) swell(sphere);
  if (detail.sphere) {
    for (Vec3& p : sphere.vertices) p = {dot(p, frame.x), dot(p, frame.y), dot(p, frame.z)};
  }
  return sphere;
}

void swell(std::vector<CirclePoint>& circle) {
  const std::size_t size = circle.size();
  const auto sine_after = [&](std::size_t i) {
    const CirclePoint& from = circle[i % size];
    const CirclePoint& to = circle[(i + 1) % size];
    return from.cos * to.sin - from.sin * to.cos;
  };
  // The product of the two steps keeps it convex, however unequal they are.
  const auto weight = [&](std::size_t i) { return sine_after(i + size - 1) * sine_after(i); };
  std::vector<double> weights(size);
  double constant = -full_turn;
  double linear = 0;
  double square = 0;
  for (std::size_t i = 0; i < size; ++i) {
    weights[i] = weight(i);
    constant += sine_after(i);
    linear += sine_after(i) * (weight(i) + weight(i + 1));
    square += sine_after(i) * weight(i) * weight(i + 1);
  }
  const double factor =
      -2 * constant / (linear + std::sqrt(linear * linear - 4 * square * constant));
  for (std::size_t i = 0; i < size; ++i)
    circle[i] = {(1 + factor * weights[i]) * circle[i].cos,
                 (1 + factor * weights[i]) * circle[i].sin};
}

void swell(Mesh& mesh, std::span<const Vec3> steps, double wanted_volume) {
  double rate = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    rate +=
        dot(steps[triangle[0]] + steps[triangle[1]] + steps[triangle[2]], cross(b - a, c - a)) / 6;
  }
  for (int round = 0; rate > 0 && round < 4; ++round) {
    const double factor = (wanted_volume - volume(mesh)) / rate;
    for (std::size_t i = 0; i < steps.size(); ++i)
      mesh.vertices[i] = mesh.vertices[i] + factor * steps[i];
  }
}

}  // namespace deckmesh
