#include "kernel/detail/unit_sphere.h"

#include "kernel/geometry/angles.h"
#include "kernel/support/lazy.h"

namespace deckmesh {
namespace {

/// An octahedron with each edge cut into `steps` equal arcs. It needs the fewest facets for shapes
/// that are nearly round, and its three equators are the rings that cylinders have.
UnitSphere subdivided_octahedron(int steps) {
  check_facet_count(8.0 * steps * steps);
  std::vector<double> sines(steps + 1);
  for (int i = 0; i <= steps; ++i) sines[i] = sin_degrees(90.0 * i / steps);

  UnitSphere sphere;
  // Level 0 is the north pole. A level that is `ring` steps from a pole has 4 * ring vertices.
  std::vector<Index> first_of_level;
  for (int level = 0; level <= 2 * steps; ++level) {
    first_of_level.push_back(static_cast<Index>(sphere.vertices.size()));
    const int ring = steps - std::abs(steps - level);
    const double z = std::copysign(sines[steps - ring], steps - level);
    if (ring == 0) sphere.vertices.push_back({0, 0, z});
    for (int place = 0; place < 4 * ring; ++place) {
      const int along = place % ring;
      Vec3 p{sines[ring - along], sines[along], z};
      if (along != 0 && level != steps) p = p / length(p);
      for (int quadrant = 0; quadrant < place / ring; ++quadrant) p = {-p.y, p.x, p.z};
      sphere.vertices.push_back(p);
    }
  }

  for (const bool north : {true, false}) {
    const auto vertex = [&](int ring, int quadrant, int along) {
      const int place = ring == 0 ? 0 : (quadrant * ring + along) % (4 * ring);
      return first_of_level[north ? ring : 2 * steps - ring] + static_cast<Index>(place);
    };
    const auto add = [&](Index a, Index b, Index c) {
      sphere.triangles.push_back(north ? Triangle{a, b, c} : Triangle{a, c, b});
    };
    for (int ring = 0; ring < steps; ++ring) {
      for (int quadrant = 0; quadrant < 4; ++quadrant) {
        for (int along = 0; along <= ring; ++along) {
          const Index inner = vertex(ring, quadrant, along);
          const Index outer = vertex(ring + 1, quadrant, along + 1);
          add(inner, vertex(ring + 1, quadrant, along), outer);
          if (along < ring) add(inner, outer, vertex(ring, quadrant, along + 1));
        }
      }
    }
  }
  return sphere;
}

/// Parallels and meridians. They can crowd at the rim of a flat ellipsoid and nowhere else.
UnitSphere globe(const std::vector<CirclePoint>& meridians,
                 const std::vector<CirclePoint>& northern_parallels) {
  const auto around = static_cast<Index>(meridians.size());
  const int top = static_cast<int>(northern_parallels.size()) - 2;
  check_facet_count(4.0 * around * top);

  UnitSphere sphere;
  for (int row = -top; row <= top; ++row) {
    const CirclePoint& latitude = northern_parallels[std::abs(row)];
    for (const CirclePoint& longitude : meridians) {
      sphere.vertices.push_back({latitude.cos * longitude.cos, latitude.cos * longitude.sin,
                                 std::copysign(latitude.sin, row)});
    }
  }
  const auto south_pole = static_cast<Index>(sphere.vertices.size());
  const Index last_row = south_pole - around;
  sphere.vertices.push_back({0, 0, -1});
  sphere.vertices.push_back({0, 0, 1});
  for (Index i = 0; i < around; ++i) {
    const Index j = (i + 1) % around;
    sphere.triangles.push_back({south_pole, j, i});
    sphere.triangles.push_back({south_pole + 1, last_row + i, last_row + j});
    for (Index row = 0; row < last_row; row += around) {
      sphere.quads.push_back({row + i, row + j, row + around + j, row + around + i});
    }
  }
  return sphere;
}

}  // namespace

double likely_facet_count(const Vec3& radii, const Fineness& fineness) {
  return 12 * std::pow(90 / fineness.widest_arc(magnitude(radii)), 2);
}

UnitSphere facet_unit_sphere(const Vec3& radii, const Fineness& fineness) {
  const double largest = magnitude(radii);
  const double aspect = largest / std::min({radii.x, radii.y, radii.z});
  if (aspect <= 1.5) {
    // The widest gap is at the middle of an octant: a third of the step's square, in radians.
    const double step = degrees(std::sqrt(3 * fineness.tolerance / largest));
    // Stretching magnifies the turn between facets by at most the aspect.
    const int steps = steps_across(90, std::min(step, fineness.angle / aspect));
    constexpr int most_to_keep = 32;
    if (steps > most_to_keep) return subdivided_octahedron(steps);
    static const std::array<Lazy<UnitSphere>, most_to_keep + 1> known;
    return known[steps].get([&] { return subdivided_octahedron(steps); });
  }
  // The gaps along a meridian and along a parallel add up. Facets of unequal width tilt a little
  // against each other, which the margin on the angle covers.
  const Fineness each{fineness.tolerance / 2, 0.95 * std::min(fineness.angle, 45.0)};
  const double step = each.widest_arc(largest);
  const double across = radii.x / radii.y;
  return globe(whole_circle(divide_quarter(step, each.angle, across, across)),
               divide_quarter(step, each.angle, std::min(radii.x, radii.y) / radii.z,
                              std::max(radii.x, radii.y) / radii.z));
}

}  // namespace deckmesh
