#include "kernel/arrangement/self_cut.h"

#include "kernel/arrangement/contacts.h"
#include "kernel/arrangement/cut_face.h"
#include "kernel/exact/point_set.h"
#include "kernel/support/buckets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// How many pairs, or faces, make one task.
constexpr std::size_t batch_size = 256;

std::size_t batch_count(std::size_t count) {
  return (count + batch_size - 1) / batch_size;
}

/// Some faces that were cut, on vertices of their own.
struct Batch {
  Pieces pieces;
  /// For each of those vertices, its place among all points.
  std::vector<Index> points;
  /// One past the last triangle of each face.
  std::vector<std::size_t> ends;
};

}  // namespace

struct SelfCut::Work {
  /// Has only the triangles that cross.
  Solid solid;
  std::vector<Index> face_of_triangle;
  std::vector<Index> mesh_vertices;
  std::vector<Touch> touches;
  std::vector<Batch> batches;
  /// The solid's vertices, then those of the touches, then the points where cuts cross.
  std::vector<const exact::Point*> points;
  /// For each, the first that is equal.
  std::vector<Index> firsts;

  void gather_faces(const Mesh& mesh, std::span<const std::array<Index, 2>> crossings) {
    face_of_triangle.assign(mesh.triangles.size(), no_index);
    for (const auto& [a, b] : crossings) face_of_triangle[a] = face_of_triangle[b] = 0;
    std::vector<Index> numbers(mesh.vertices.size(), no_index);
    for (Index i = 0; i < mesh.triangles.size(); ++i) {
      if (face_of_triangle[i] == no_index) continue;
      face_of_triangle[i] = static_cast<Index>(solid.faces.size());
      Triangle corners = mesh.triangles[i];
      const exact::Plane plane{exact::Plane::Kind::through_points, false,
                               &mesh.vertices[corners[0]], &mesh.vertices[corners[1]],
                               &mesh.vertices[corners[2]]};
      for (Index& vertex : corners) {
        if (numbers[vertex] == no_index) {
          numbers[vertex] = static_cast<Index>(solid.vertices.size());
          solid.vertices.push_back({mesh.vertices[vertex]});
          mesh_vertices.push_back(vertex);
        }
        vertex = numbers[vertex];
      }
      solid.add_face(plane, corners, {});
    }
    solid.find_bounds();
    for (const exact::Point& vertex : solid.vertices) points.push_back(&vertex);
  }

  void match_points() {
    firsts = exact::first_of_equals(points.size(),
                                    [&](Index i) -> const exact::Point& { return *points[i]; });
  }

  Buckets<Cut> find_cuts(std::span<const std::array<Index, 2>> crossings) {
    std::vector<std::array<Index, 2>> pairs;
    pairs.reserve(crossings.size());
    for (const auto& [a, b] : crossings)
      pairs.push_back({face_of_triangle[a], face_of_triangle[b]});
    touches.resize(batch_count(pairs.size()));
    parallel_for(touches.size(), [&](std::size_t i) {
      const auto rest = std::span(pairs).subspan(i * batch_size);
      touches[i] = find_own_contacts(solid, rest.first(std::min(rest.size(), batch_size)));
    });
    std::vector<std::size_t> starts;
    for (const Touch& touch : touches) {
      starts.push_back(points.size());
      for (const exact::Point& point : touch.points) points.push_back(&point);
    }
    match_points();
    return {solid.faces.size(), [&](auto add) {
              for (std::size_t i = 0; i < touches.size(); ++i) {
                for (const auto& [faces, from, to, across, safe_height] : touches[i].contacts) {
                  for (const int side : {0, 1}) {
                    const Index other = faces[1 - side];
                    add(faces[side],
                        Cut{{firsts[starts[i] + from.point], firsts[starts[i] + to.point]},
                            {from.edges[side], to.edges[side]},
                            across != nullptr ? across : &solid.faces[other].plane,
                            other});
                  }
                }
              }
            }};
  }

  void cut(Index face, std::span<const Cut> given, Batch& batch) const {
    std::vector<Corner> corners(solid.corners_of(face).begin(), solid.corners_of(face).end());
    std::vector<Cut> cuts(given.begin(), given.end());
    std::vector<Index> used;
    used.reserve(corners.size() + 2 * cuts.size());
    for (const Corner& corner : corners) used.push_back(corner.vertex);
    for (const Cut& one : cuts) used.insert(used.end(), one.ends.begin(), one.ends.end());
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    const auto renumber = [&, start = batch.points.size()](Index& point) {
      point = static_cast<Index>(start + (std::ranges::lower_bound(used, point) - used.begin()));
    };
    for (Corner& corner : corners) renumber(corner.vertex);
    for (Cut& one : cuts) std::ranges::for_each(one.ends, renumber);
    for (const Index point : used) {
      batch.points.push_back(point);
      batch.pieces.vertices.push_back(*points[point]);
    }
    cut_face(solid.faces[face].plane, corners, cuts, batch.pieces);
    batch.points.resize(batch.pieces.vertices.size(), no_index);
    batch.ends.push_back(batch.pieces.triangles.size());
  }

  void cut_all(const Buckets<Cut>& cuts) {
    batches.resize(batch_count(solid.faces.size()));
    parallel_for(batches.size(), [&](std::size_t i) {
      const std::size_t end = std::min(solid.faces.size(), (i + 1) * batch_size);
      for (std::size_t face = i * batch_size; face < end; ++face)
        cut(static_cast<Index>(face), cuts[face], batches[i]);
    });
    for (Batch& batch : batches) {
      for (std::size_t i = 0; i < batch.points.size(); ++i) {
        if (batch.points[i] != no_index) continue;
        batch.points[i] = static_cast<Index>(points.size());
        points.push_back(&batch.pieces.vertices[i]);
      }
    }
    match_points();
  }
};

SelfCut::SelfCut(const Mesh& mesh, std::span<const std::array<Index, 2>> crossings)
    : work_(std::make_unique<Work>()), result_{mesh.vertices, {}} {
  Work& work = *work_;
  work.gather_faces(mesh, crossings);
  work.cut_all(work.find_cuts(crossings));

  std::vector<Index> vertices = work.mesh_vertices;
  vertices.resize(work.points.size(), no_index);
  const auto vertex_of = [&](Index point) {
    Index& vertex = vertices[work.firsts[point]];
    if (vertex == no_index) {
      vertex = static_cast<Index>(result_.vertices.size());
      result_.vertices.push_back(new_points_.emplace_back(*work.points[point]).at);
    }
    return vertex;
  };
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    if (const Index face = work.face_of_triangle[i]; face == no_index) {
      result_.triangles.push_back(mesh.triangles[i]);
    } else {
      const auto& [pieces, points, ends] = work.batches[face / batch_size];
      const std::size_t place = face % batch_size;
      for (std::size_t k = place == 0 ? 0 : ends[place - 1]; k < ends[place]; ++k) {
        const auto [a, b, c] = pieces.triangles[k];
        result_.triangles.push_back(
            {vertex_of(points[a]), vertex_of(points[b]), vertex_of(points[c])});
      }
    }
    origins_.resize(result_.triangles.size(), i);
  }
}

SelfCut::~SelfCut() = default;

exact::Point SelfCut::point(Index vertex) const {
  const std::size_t given_count = result_.vertices.size() - new_points_.size();
  return vertex < given_count ? exact::Point{result_.vertices[vertex]}
                              : new_points_[vertex - given_count];
}

}  // namespace deckmesh
