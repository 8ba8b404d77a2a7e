#include "kernel/space/true_mesh.h"

#include <map>

#include "kernel/exact/predicates.h"
#include "kernel/meshes/edges.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// The chords around a ring leave it sideways, which no step along its normal undoes. This mixes
/// points by their distance from its axis instead.
Vec3 mixed_around(const TrueFace& ring, std::span<const Vec3> points,
                  std::span<const double> shares) {
  Vec3 mixed;
  double from_axis = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    mixed = mixed + shares[i] * (points[i] - points[0]);
    from_axis += shares[i] * length(away_from(ring.frame.z, points[i] - ring.frame.origin));
  }
  const Vec3 arm = away_from(ring.frame.z, points[0] + mixed - ring.frame.origin);
  return points[0] + mixed + (arm == Vec3{} ? arm : (from_axis / length(arm) - 1) * arm);
}

/// For a point of one of the ring's facets.
Vec3 around_ring(const TrueFace& ring, const Solid& solid, Index facet, const Vec3& point) {
  std::array<Vec3, 3> at;
  for (std::size_t i = 0; i < 3; ++i) at[i] = solid.vertices[solid.corners_of(facet)[i].vertex].at;
  const Vec3 normal = cross(at[1] - at[0], at[2] - at[0]);
  const double second = dot(cross(point - at[0], at[2] - at[0]), normal) / dot(normal, normal);
  const double third = dot(cross(at[1] - at[0], point - at[0]), normal) / dot(normal, normal);
  return mixed_around(ring, at, std::array{1 - second - third, second, third});
}

/// Joins the short edges of a curve into wires along which no normal turns far, as they would all
/// lead to the same approaches.
class WireBundles {
 public:
  void add(const Wire& edge) {
    constexpr double steps_per_radian = 5;
    std::array<std::pair<const TrueFace*, Vec3>, 2> key;
    for (std::size_t i = 0; i < 2; ++i) {
      const Vec3 normal =
          steps_per_radian * edge.faces[i]->surface.level_at(0.5 * (edge.from + edge.to)).normal;
      key[i] = {edge.faces[i], {std::round(normal.x), std::round(normal.y), std::round(normal.z)}};
    }
    if (key[1] < key[0]) std::swap(key[0], key[1]);
    const auto [entry, is_new] = numbers_.try_emplace(key, wires_.size());
    if (is_new) wires_.push_back(edge);
    Wire& wire = wires_[entry->second];
    for (const Vec3& end : {edge.from, edge.to}) {
      Vec3& nearer = length(end - wire.from) < length(end - wire.to) ? wire.from : wire.to;
      if (std::max(length(end - wire.from), length(end - wire.to)) > length(wire.to - wire.from))
        nearer = end;
    }
  }

  const std::vector<Wire>& wires() const { return wires_; }

 private:
  std::map<std::array<std::pair<const TrueFace*, Vec3>, 2>, std::size_t> numbers_;
  std::vector<Wire> wires_;
};

}  // namespace

TrueMesh::TrueMesh(const Scene& scene, const Arrangement& arrangement)
    : scene_(scene),
      arrangement_(arrangement),
      starts_(
          running_totals(arrangement.patches.size(),
                         [&](std::size_t i) { return arrangement.patches[i].triangles.size(); })),
      is_on_curve_(arrangement.vertices.size()),
      vertices_(arrangement.vertices) {
  find_faces();
  find_creases(lay_vertices());
}

void TrueMesh::find_faces() {
  for (const Patch& patch : arrangement_.patches) {
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
      triangles_.push_back(&patch.triangles[i]);
      faces_.push_back(scene_.true_face(patch.solid, patch.faces[i]));
      if (faces_.back() == nullptr || !faces_.back()->is_curved()) continue;
      for (const Index vertex : patch.triangles[i]) is_on_curve_[vertex] = true;
    }
  }
  std::map<std::pair<Index, Index>, const TrueFace*> known;
  auto face = faces_.begin();
  for (const Patch& patch : arrangement_.patches) {
    for (std::size_t i = 0; i < patch.triangles.size(); ++i, ++face) {
      if (*face != nullptr || std::ranges::none_of(patch.triangles[i], [&](Index vertex) {
            return is_on_curve_[vertex];
          }))
        continue;
      const TrueFace*& plane = known[{patch.solid, patch.faces[i]}];
      if (plane == nullptr) {
        const Vec3 normal =
            exact::SideTest(scene_.solids[patch.solid].faces[patch.faces[i]].plane).normal();
        plane =
            &planes_.emplace_back(flat_face(normalized(normal), vertices_[patch.triangles[i][0]]));
        const Index shape = scene_.shape_of_solid[patch.solid];
        if (!scene_.is_clipped[patch.solid] && shape < scene_.solid_of_shape.size())
          planes_.back().shape = shape;
      }
      *face = plane;
    }
  }
}

std::vector<char> TrueMesh::lay_vertices() {
  const Buckets<const TrueFace*> faces_at(vertices_.size(), [&](auto add) {
    for (std::size_t i = 0; i < triangles_.size(); ++i) {
      for (const Index vertex : *triangles_[i]) {
        if (is_on_curve_[vertex]) add(vertex, faces_[i]);
      }
    }
  });
  for (const Patch& patch : arrangement_.patches) {
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
      const TrueFace* face = scene_.true_face(patch.solid, patch.faces[i]);
      if (!is_ring(face)) continue;
      for (const Index vertex : patch.triangles[i])
        vertices_[vertex] = around_ring(*face, scene_.solids[patch.solid], patch.faces[i],
                                        arrangement_.vertices[vertex]);
    }
  }
  std::vector<Seat> seats(vertices_.size());
  std::vector<char> is_inner(vertices_.size());
  parallel_for_many(vertices_.size(), [&](std::size_t i) {
    if (!is_on_curve_[i]) return;
    is_inner[i] =
        std::ranges::count(faces_at[i], faces_at[i][0]) == std::ssize(faces_at[i]) ? 1 : 0;
    seats[i] = seat_among(faces_at[i], vertices_[i], 3);
    vertices_[i] = laid_on(seats[i], vertices_[i]);
  });
  for (std::size_t i = 0; i < seats.size(); ++i) {
    if (seats[i][2] != nullptr) wires_.push_back({vertices_[i], vertices_[i], seats[i]});
  }
  return is_inner;
}

void TrueMesh::find_creases(std::span<const char> is_inner) {
  const auto patch_of = [&](Index triangle) {
    return std::ranges::upper_bound(starts_, triangle) - starts_.begin() - 1;
  };
  std::vector<const TrueFace*> faces;
  std::map<Index, Basis> directions_at;
  WireBundles bundles;
  for_each_edge(
      vertices_.size(), triangles_.size(),
      [&](Index i) {
        // No edge that has an inner end is a crease.
        const auto [a, b, c] = *triangles_[i];
        return is_inner[a] + is_inner[b] + is_inner[c] >= 2 ? nullptr : triangles_[i];
      },
      [&](std::span<const EdgeUse> uses) {
        stop_if_asked();
        const auto [from, to] = uses[0].ends;
        faces.clear();
        for (const EdgeUse& use : uses) faces.push_back(faces_[use.triangle]);
        if (std::ranges::any_of(
                faces, [](const TrueFace* face) { return face != nullptr && face->is_curved(); })) {
          if (std::ranges::count(faces, faces[0]) == std::ssize(faces)) return;
          const Seat seat = seat_among(faces, 0.5 * (vertices_[from] + vertices_[to]), 2);
          creases_.emplace(key_of(from, to), seat);
          if (seat[1] != nullptr) bundles.add({vertices_[from], vertices_[to], seat});
          return;
        }
        // The edges of a shape itself have been looked along already, but not those that clips
        // make.
        const Patch& patch = arrangement_.patches[patch_of(uses[0].triangle)];
        const auto face_at = [&](const EdgeUse& use) {
          return patch.faces[use.triangle - starts_[patch_of(uses[0].triangle)]];
        };
        const bool is_in_patch =
            uses.size() == 2 && patch_of(uses[1].triangle) == patch_of(uses[0].triangle);
        if (vertices_[from] == vertices_[to] ||
            (is_in_patch &&
             (!scene_.is_clipped[patch.solid] || face_at(uses[0]) == face_at(uses[1]))))
          return;
        wires_.push_back({vertices_[from], vertices_[to]});
        for (const Index end : {from, to}) {
          Basis& directions = directions_at[end];
          if (!is_on_curve_[end] &&
              directions.add(normalized(vertices_[to] - vertices_[from]), 1e-6) &&
              directions.size() == 2)
            wires_.push_back({vertices_[end], vertices_[end]});
        }
      });
  wires_.insert(wires_.end(), bundles.wires().begin(), bundles.wires().end());
}

void TrueMesh::trace(Index from, Index to, const TrueFace* face, std::span<Vec3> points) const {
  const auto crease = creases_.find(key_of(from, to));
  const Seat seat = crease != creases_.end()
                        ? crease->second
                        : Seat{face != nullptr && face->is_curved() ? face : nullptr};
  const Vec3& low = vertices_[std::min(from, to)];
  const Vec3& high = vertices_[std::max(from, to)];
  const auto steps = static_cast<double>(points.size() - 1);
  points.front() = low;
  points.back() = high;
  const auto* const ring = std::ranges::find_if(seat, is_ring);
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const double share = static_cast<double>(i) / steps;
    points[i] = laid_on(seat, ring == seat.end() ? low + share * (high - low)
                                                 : mixed_around(**ring, std::array{low, high},
                                                                std::array{1 - share, share}));
  }
  if (from > to) std::ranges::reverse(points);
}

}  // namespace deckmesh
