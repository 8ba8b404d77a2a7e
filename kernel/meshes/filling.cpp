#include "kernel/meshes/filling.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

namespace deckmesh {
namespace {

struct Number {
  Index value = no_index;
};
struct Visit {
  bool is_done = false;
};

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<Number, Kernel>,
        CGAL::Triangulation_face_base_with_info_2<
            Visit, Kernel, CGAL::Constrained_triangulation_face_base_2<Kernel>>>,
    CGAL::Exact_predicates_tag>;

/// 1 or -1, by its sense, if the loop is convex with no corner so flat that cutting it off would
/// leave a sliver. Otherwise 0.
int convex_sense(std::span<const Vec3> loop) {
  const std::size_t size = loop.size();
  int sum = 0;
  int peaks = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const Vec3 in = loop[(i + 1) % size] - loop[i];
    const Vec3 out = loop[(i + 2) % size] - loop[(i + 1) % size];
    const double turn = cross(in, out).z;
    if (turn * turn <= 1e-4 * dot(in, in) * dot(out, out)) return 0;
    sum += turn > 0 ? 1 : -1;
    peaks += in.y > 0 && out.y <= 0 ? 1 : 0;
  }
  // A star turns one way too, but has several peaks.
  return peaks == 1 ? sum / static_cast<int>(size) : 0;
}

void fill_convex(int sense, Mesh& mesh) {
  const std::vector<Vec3>& at = mesh.vertices;
  const std::size_t size = at.size();
  const std::size_t first = size == 4 && length(at[1] - at[3]) < length(at[0] - at[2]) ? 1 : 0;
  const auto vertex = [&](std::size_t i) { return static_cast<Index>((first + i) % size); };
  split_convex(size, [&](std::size_t a, std::size_t b, std::size_t c) {
    mesh.triangles.push_back({vertex(a), vertex(sense > 0 ? b : c), vertex(sense > 0 ? c : b)});
  });
}

std::vector<Triangulation::Vertex_handle> insert_points(std::span<const Vec3> points,
                                                        Triangulation& triangulation) {
  std::vector<Triangulation::Vertex_handle> handles;
  for (const Vec3& point : points) {
    const auto hint = handles.empty() ? Triangulation::Face_handle() : handles.back()->face();
    Index& number =
        handles.emplace_back(triangulation.insert({point.x, point.y}, hint))->info().value;
    if (number == no_index) number = static_cast<Index>(handles.size() - 1);
  }
  return handles;
}

bool is_filled(const Loops& loops, const Vec3& point) {
  for (std::size_t i = 0; i < loops.ends.size(); ++i) {
    if ((winding_number(loops.loop(i), point) != 0) != (i == 0)) return false;
  }
  return true;
}

/// Adds the triangles that no loop parts from `start`, if the largest of them is filled.
void add_piece(const Triangulation& triangulation, Triangulation::Face_handle start,
               const Loops& loops, Mesh& mesh) {
  const std::size_t count_before = mesh.triangles.size();
  std::pair<double, Vec3> largest{-1, {}};
  bool is_outside = false;
  std::vector<Triangulation::Face_handle> pending{start};
  start->info().is_done = true;
  while (!pending.empty()) {
    const auto face = pending.back();
    pending.pop_back();
    const auto vertex = [&](int i) { return face->vertex(i)->info().value; };
    mesh.triangles.push_back({vertex(0), vertex(1), vertex(2)});
    const auto [a, b, c] = mesh.corners(mesh.triangles.back());
    largest = std::max(largest, {cross(b - a, c - a).z, (a + b + c) / 3});
    for (int i = 0; i < 3; ++i) {
      const auto next = face->neighbor(i);
      if (face->is_constrained(i) || next->info().is_done) continue;
      if (triangulation.is_infinite(next)) {
        is_outside = true;
      } else {
        next->info().is_done = true;
        pending.push_back(next);
      }
    }
  }
  if (is_outside || !is_filled(loops, largest.second)) mesh.triangles.resize(count_before);
}

}  // namespace

int winding_number(std::span<const Vec3> loop, const Vec3& point) {
  int result = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vec3& a = loop[i];
    const Vec3& b = loop[i + 1 == loop.size() ? 0 : i + 1];
    const int rising = a.y <= point.y ? 1 : -1;
    if ((a.y <= point.y) != (b.y <= point.y) && rising * cross(b - a, point - a).z > 0)
      result += rising;
  }
  return result;
}

Mesh fill(const Loops& loops) {
  Mesh mesh{loops.points, {}};
  if (const int sense = loops.ends.size() == 1 ? convex_sense(loops.points) : 0; sense != 0) {
    fill_convex(sense, mesh);
    return mesh;
  }

  Triangulation triangulation;
  const auto handles = insert_points(loops.points, triangulation);
  if (triangulation.dimension() < 2) return mesh;
  for (std::size_t loop = 0; loop < loops.ends.size(); ++loop) {
    for (Index i = loops.start_of(loop); i < loops.ends[loop]; ++i) {
      const auto next = handles[i + 1 == loops.ends[loop] ? loops.start_of(loop) : i + 1];
      if (next != handles[i]) triangulation.insert_constraint(handles[i], next);
    }
  }
  for (const auto vertex : triangulation.finite_vertex_handles()) {
    if (vertex->info().value != no_index) continue;
    vertex->info().value = static_cast<Index>(mesh.vertices.size());
    mesh.vertices.push_back({vertex->point().x(), vertex->point().y(), 0});
  }
  for (const auto face : triangulation.finite_face_handles()) {
    if (!face->info().is_done) add_piece(triangulation, face, loops, mesh);
  }
  return mesh;
}

std::vector<Triangle> triangulate(std::span<const Vec3> points,
                                  std::span<const std::pair<Index, Index>> edges) {
  Triangulation triangulation;
  const auto handles = insert_points(points, triangulation);
  for (const auto& [from, to] : edges) triangulation.insert_constraint(handles[from], handles[to]);
  std::vector<Triangle> triangles;
  for (const auto face : triangulation.finite_face_handles())
    triangles.push_back({face->vertex(0)->info().value, face->vertex(1)->info().value,
                         face->vertex(2)->info().value});
  return triangles;
}

Mesh fill_face(const Loops& loops) {
  const std::span<const Vec3> outline = loops.loop(0);
  Vec3 normal;
  for (std::size_t i = 2; i < outline.size(); ++i)
    normal = normal + cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
  Mesh mesh;
  const int axis = dominant_axis(normal);
  // Swapping the other two axes mirrors the view, so the outline is always seen from its front.
  const int u = (axis + (normal[axis] > 0 ? 1 : 2)) % 3;
  const int v = 3 - axis - u;
  if (normal != Vec3{} && loops.points.size() > 3) {
    Loops seen = loops;
    for (Vec3& point : seen.points) point = {point[u], point[v], 0};
    mesh = fill(seen);
  }
  for (std::size_t i = loops.points.size(); i < mesh.vertices.size(); ++i) {
    Vec3 crossing = outline[0];
    crossing[u] = mesh.vertices[i].x;
    crossing[v] = mesh.vertices[i].y;
    crossing[axis] -= dot(normal, crossing - outline[0]) / normal[axis];
    mesh.vertices[i] = crossing;
  }
  mesh.vertices.resize(std::max(mesh.vertices.size(), loops.points.size()));
  std::ranges::copy(loops.points, mesh.vertices.begin());
  if (mesh.triangles.empty() && loops.ends.size() == 1) {
    for (Index i = 2; i < outline.size(); ++i) mesh.triangles.push_back({0, i - 1, i});
  }
  return mesh;
}

}  // namespace deckmesh
