#pragma once

#include <CGAL/Polygon_mesh_processing/orient_polygon_soup.h>
#include <CGAL/Polygon_mesh_processing/polygon_soup_to_polygon_mesh.h>
#include <CGAL/Surface_mesh.h>

#include "kernel/part.h"

// The one public header that needs CGAL.
namespace deckmesh {

/// A part from `assemble`, with the very same coordinates. A `Surface_mesh` must be a manifold, so
/// where the part touches itself, the vertices come more than once. `MeshOptions::manifold` opens a
/// gap there instead.
template <class Point>
CGAL::Surface_mesh<Point> to_surface_mesh(const Part& part) {
  std::vector<Point> points;
  points.reserve(part.mesh.vertices.size());
  for (const Vec3& vertex : part.mesh.vertices) points.emplace_back(vertex.x, vertex.y, vertex.z);
  std::vector<std::vector<std::size_t>> polygons;
  polygons.reserve(part.mesh.triangles.size());
  for (const auto& [a, b, c] : part.mesh.triangles) polygons.push_back({a, b, c});

  CGAL::Polygon_mesh_processing::orient_polygon_soup(points, polygons);
  CGAL::Surface_mesh<Point> mesh;
  CGAL::Polygon_mesh_processing::polygon_soup_to_polygon_mesh(points, polygons, mesh);
  return mesh;
}

}  // namespace deckmesh
