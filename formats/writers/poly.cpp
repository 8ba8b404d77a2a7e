#include "formats/writers/poly.h"

#include <map>

#include "formats/common/output/interfaces.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/cells.h"
#include "kernel/meshes/subsets.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// How far a point can go from a triangle's middle, and still have no other triangle nearer.
double room_beside(const Mesh& mesh, const BoxTree& tree, Index triangle, const Vec3& way) {
  const Vec3 middle = middle_of(mesh, triangle);
  double step = least_height(mesh.corners(mesh.triangles[triangle]));
  for (; step > 10 * noise * magnitude(middle); step /= 2) {
    const Vec3 point = middle + step * way;
    double reach = 0.999 * step;
    tree.for_each_within(point, reach, [&](Index other) {
      if (other != triangle && distance_to(mesh.corners(mesh.triangles[other]), point) < reach)
        reach = -1;
    });
    if (reach > 0) break;
  }
  return step;
}

/// One in each cell, with as much room around it as a few tries find.
std::vector<Vec3> points_in(const Cells& cells) {
  Mesh mesh{cells.partition.vertices, {}};
  std::vector<std::vector<Index>> walls(cells.parts.size());
  for (const Facet& facet : cells.partition.facets) {
    for (const Index cell : {facet.front, facet.back})
      walls[cell].push_back(static_cast<Index>(mesh.triangles.size()));
    mesh.triangles.push_back(facet.corners);
  }
  const BoxTree tree(mesh);
  std::vector<Vec3> points(walls.size());
  parallel_for(walls.size(), [&](std::size_t cell) {
    double best = 0;
    for (const SurfacePoint& start : spread_over(mesh, walls[cell], 16)) {
      const double sense = cells.partition.facets[start.triangle].front == cell ? 1 : -1;
      const Vec3 way = sense * normalized(normal_of(mesh, start.triangle));
      const double room = room_beside(mesh, tree, start.triangle, way);
      if (room <= best) continue;
      best = room;
      points[cell] = middle_of(mesh, start.triangle) + room * way;
    }
  });
  return points;
}

}  // namespace

void write_poly(const WriteJob& job, OutputFiles& files) {
  const Partition mesh = interfaces_of(job.parts);
  const Cells cells = find_cells(mesh);
  const std::vector<Vec3> points = points_in(cells);
  std::map<std::pair<Index, Index>, std::size_t> markers;
  for (const Facet& facet : mesh.facets)
    markers.try_emplace({facet.back, facet.front}, markers.size() + 1);

  files.write(job.path, [&](Output& out) {
    for (Index part = 0; part < job.parts.size(); ++part)
      out.print(FMT_COMPILE("# region {} {}\n"), region_number(part),
                start_of(job.parts[part].name, 200));
    for (const auto& [sides, marker] : markers)
      out.print(FMT_COMPILE("# marker {} between regions {} and {}\n"), marker,
                region_number(sides.first), region_number(sides.second));
    out.print(FMT_COMPILE("{} 3 0 0\n"), mesh.vertices.size());
    for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
      const auto [x, y, z] = mesh.vertices[i];
      out.print(FMT_COMPILE("{} {} {} {}\n"), i + 1, x, y, z);
    }
    out.print(FMT_COMPILE("{} 1\n"), mesh.facets.size());
    for (const Facet& facet : mesh.facets) {
      const auto [a, b, c] = facet.corners;
      out.print(FMT_COMPILE("1 0 {}\n3 {} {} {}\n"), markers.at({facet.back, facet.front}), a + 1,
                b + 1, c + 1);
    }
    // Cell 0 is the outside, which TetGen finds by itself.
    for (const bool are_holes : {true, false}) {
      const std::vector<Index> chosen = indices_where(points.size(), [&](Index cell) {
        return cell > 0 && (cells.parts[cell] == no_index) == are_holes;
      });
      out.print(FMT_COMPILE("{}\n"), chosen.size());
      for (std::size_t i = 0; i < chosen.size(); ++i) {
        const auto [x, y, z] = points[chosen[i]];
        out.print(FMT_COMPILE("{} {} {} {}{}\n"), i + 1, x, y, z,
                  are_holes ? "" : fmt::format(" {} -1", region_number(cells.parts[chosen[i]])));
      }
    }
  });
}

}  // namespace deckmesh
