#include "kernel/faceting/close_sheet.h"

#include <fmt/format.h>

#include <set>

#include "kernel/analytic/analytic.h"
#include "kernel/arrangement/cut_solid.h"
#include "kernel/faceting/facet_shape.h"
#include "kernel/faceting/skirts.h"
#include "kernel/geometry/point_text.h"
#include "kernel/meshes/crossings.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

Solid solid_of(const SettledShape& shape) {
  Solid solid = facet_shape(shape, {});
  solid.find_bounds();
  return solid;
}

SettledBlock block_of(const Bounds& box) {
  const auto side = [&](int axis, bool is_low) {
    return Flat{unit_vector(axis), is_low ? box.low[axis] : box.high[axis], {}, is_low};
  };
  return {{side(0, false), side(1, false), side(0, true), side(1, true)},
          side(2, true),
          side(2, false)};
}

/// Slivers a little wider than noise go too, since settling the vertices could flatten them.
Mesh without_noise(const Mesh& mesh, const Bounds& box) {
  return rounded(mesh, 10 * box.magnitude(), Precision::float64, 0);
}

/// What the box leaves of each triangle, in their order.
Mesh within(const Bounds& box, const Mesh& mesh) {
  const auto sides = sides_of(box_of(box));
  Mesh soup;
  for (const Triangle& triangle : mesh.triangles) {
    const std::array<Vec3, 3> corners = mesh.corners(triangle);
    std::vector<Vec3> polygon(corners.begin(), corners.end());
    for (const HalfSpace& side : sides) polygon = clip_polygon(polygon, side);
    const auto first = static_cast<Index>(soup.vertices.size());
    soup.vertices.insert(soup.vertices.end(), polygon.begin(), polygon.end());
    for (Index k = 2; k < polygon.size(); ++k)
      soup.triangles.push_back({first, first + k - 1, first + k});
  }
  return without_noise(welded(soup), box);
}

/// Joins what lies inside the box of a surface that leaves it to the walls behind that surface.
Mesh capped(const Mesh& surface, const Bounds& box, const SheetSurface& sheet) {
  std::vector<Solid> solids(2);
  solids[0] = solid_of(SettledMesh{surface.vertices, surface.triangles});
  solids[1] = solid_of(block_of(box));
  const Touch shared = find_touch(solids, {0, 1});
  const std::vector<const Touch*> touch(shared.contacts.empty() ? 0 : 1, &shared);

  Mesh result;
  const auto add = [&](const CutSolid& cut, const auto& keeps) {
    const auto first = static_cast<Index>(result.vertices.size());
    for (const exact::Point& vertex : cut.vertices) result.vertices.push_back(vertex.at);
    for (const SurfacePatch& patch : cut.patches) {
      if (!keeps(patch)) continue;
      for (const auto& [a, b, c] : patch.triangles)
        result.triangles.push_back({first + a, first + b, first + c});
    }
  };
  const CutSolid inner = cut_solid(solids, 0, touch);
  add(inner, [&](const SurfacePatch& patch) {
    const auto [a, b, c] = patch.sample;
    const Vec3 middle = (inner.vertices[a].at + inner.vertices[b].at + inner.vertices[c].at) / 3;
    return box.meets({middle, middle});
  });
  std::set<std::pair<Vec3, Vec3>> rim;
  for (const Triangle& triangle : result.triangles) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Index from = triangle[i];
      const Index to = triangle[(i + 1) % 3];
      if (inner.shared[from] && inner.shared[to])
        rim.emplace(result.vertices[from], result.vertices[to]);
    }
  }

  const CutSolid walls = cut_solid(solids, 1, touch);
  add(walls, [&](const SurfacePatch& patch) {
    if (touch.empty()) return sheet.signed_distance(box.low) < 0;
    // A wall behind the surface runs against its rim. Lengths vote, as rounding can confuse tiny
    // edges.
    double against = 0;
    for (const Triangle& triangle : patch.triangles) {
      for (std::size_t i = 0; i < 3; ++i) {
        const Vec3& from = walls.vertices[triangle[i]].at;
        const Vec3& to = walls.vertices[triangle[(i + 1) % 3]].at;
        if (rim.contains({to, from})) against += length(to - from);
        if (rim.contains({from, to})) against -= length(to - from);
      }
    }
    return against > 0;
  });
  return without_noise(result, box);
}

/// How far the mesh is at worst from a sample point that it has on the wrong side, and that point.
struct Stray {
  double distance = 0;
  Vec3 point;
};

Stray find_stray(const Mesh& closed, Index first_skirt, const Mesh& skirted,
                 const SheetSurface& sheet, const Bounds& used, double tolerance) {
  std::vector<Vec3> samples;
  // Powers of this number spread points evenly through a cube.
  constexpr double spread = 1.2207440846057595;
  for (int i = 1; i <= 500; ++i) {
    Vec3& point = samples.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = std::lerp(used.low[axis], used.high[axis],
                              std::fmod(0.5 + i / std::pow(spread, axis + 1), 1));
    }
  }
  const std::size_t stride =
      1 + (std::max<std::size_t>(skirted.triangles.size(), first_skirt) - first_skirt) / 1000;
  for (std::size_t i = first_skirt; i < skirted.triangles.size(); i += stride) {
    const auto [a, b, c] = skirted.corners(skirted.triangles[i]);
    for (const double side : {-1.5, 1.5}) {
      const Vec3 point = (a + b + c) / 3 + side * tolerance * normalized(cross(b - a, c - a));
      if (used.meets({point, point})) samples.push_back(point);
    }
  }

  const std::optional<SheetSurface> judge =
      closed.triangles.empty() ? std::nullopt : std::optional(SheetSurface(closed));
  Stray worst;
  for (const Vec3& point : samples) {
    const double distance = judge ? judge->signed_distance(point) : used.diagonal();
    if ((distance < 0) != (sheet.signed_distance(point) < 0) &&
        std::abs(distance) > worst.distance) {
      worst = {std::abs(distance), point};
    }
  }
  return worst;
}

}  // namespace

ClosedSheet close_sheet(const SheetSurface& sheet, const Bounds& used, const Bounds& box,
                        double tolerance) {
  const std::optional<RimLoops> rim = rim_of(sheet);
  if (!rim) {
    return {{},
            "has neighbouring elements that face opposite ways, or three on one edge, so it has no "
            "two sides"};
  }
  if (const auto triangle = find_crossing(sheet.mesh())) {
    return {{},
            "crosses itself near " +
                point_text(sheet.mesh().corners(sheet.mesh().triangles[*triangle])[0], tolerance)};
  }

  const Bounds wider = box.padded(box.diagonal() / 997);
  const auto first_skirt = static_cast<Index>(within(wider, sheet.mesh()).triangles.size());
  std::optional<Mesh> best;
  Stray least{Bounds::infinity, {}};
  for (const auto& with_skirt : {with_tangent_skirt, with_radial_skirt}) {
    const Mesh skirted = within(wider, with_skirt(sheet, *rim, box));
    if (find_crossing(skirted, first_skirt)) continue;
    Mesh closed = capped(skirted, box, sheet);
    if (!is_closed(closed)) continue;
    const Stray stray = find_stray(closed, first_skirt, skirted, sheet, used, tolerance);
    if (stray.distance <= tolerance) return {std::move(closed), {}};
    if (stray.distance >= least.distance) continue;
    least = stray;
    best = std::move(closed);
  }
  constexpr std::string_view advice = "make the sheet larger, or crop to it with --bounds";
  if (!best)
    return {{},
            fmt::format("cannot be carried on past its rim without crossing itself; {}", advice)};
  return {std::move(best), fmt::format("has sides that jump past its rim, which a mesh follows "
                                       "only roughly: {} is on the wrong side by {:.2g}; {}",
                                       point_text(least.point, tolerance), least.distance, advice)};
}

}  // namespace deckmesh
