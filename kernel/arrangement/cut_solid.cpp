#include "kernel/arrangement/cut_solid.h"

#include "kernel/arrangement/cut_face.h"
#include "kernel/exact/point_set.h"
#include "kernel/support/buckets.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/prefetch.h"

namespace deckmesh {
namespace {

class SolidCutter {
 public:
  SolidCutter(std::span<const Solid> solids, Index number, std::span<const Touch* const> touches)
      : solids_(solids), solid_(solids[number]), number_(number), touches_(touches) {
    prefetch(solid_.faces);
    prefetch(solid_.corners);
    for (const Touch* touch : touches.first(std::min<std::size_t>(touches.size(), 16))) {
      prefetch(touch->contacts);
      prefetch(touch->points);
    }
    std::size_t count = solid_.vertices.size();
    for (const Touch* touch : touches) count += touch->points.size() + touch->points.size() / 8;
    pieces_.vertices.reserve(count);
    pieces_.vertices = solid_.vertices;
    // Piece i is face i if that is not cut.
    pieces_.piece_count = static_cast<Index>(solid_.faces.size());
    shared_.resize(solid_.vertices.size());
    is_cut_.resize(solid_.faces.size());
  }

  CutSolid run() {
    const Buckets<Cut> cuts = gather_cuts();
    const std::size_t likely_count = solid_.corners.size() - 2 * solid_.faces.size() +
                                     4 * (pieces_.vertices.size() - solid_.vertices.size());
    std::vector<Index> face_of_triangle;
    face_of_triangle.reserve(likely_count);
    pieces_.triangles.reserve(likely_count);
    if (!touches_.empty())
      pieces_.seams.reserve(7 * (pieces_.vertices.size() - solid_.vertices.size()));
    pieces_.piece_of_triangle.reserve(likely_count);
    for (Index face = 0; face < solid_.faces.size(); ++face) {
      if (cuts[face].empty()) {
        add_whole_face(face);
      } else {
        cut_face(solid_.faces[face].plane, solid_.corners_of(face), cuts[face], pieces_);
      }
      while (face_of_triangle.size() < pieces_.triangles.size()) face_of_triangle.push_back(face);
    }
    std::vector<SurfacePatch> patches;
    if (touches_.empty() && solid_.is_convex && !solid_.faces.empty() &&
        std::ranges::none_of(solid_.faces, &Face::is_end)) {
      patches.push_back(
          {std::move(pieces_.triangles), {}, no_index, {}, std::move(face_of_triangle)});
    } else {
      patches = sort_into_patches(join_pieces(face_of_triangle), face_of_triangle);
    }
    for (SurfacePatch& patch : patches) finish(patch);
    shared_.resize(pieces_.vertices.size(), true);
    return {std::move(pieces_.vertices), std::move(pieces_.factory), std::move(shared_),
            std::move(patches)};
  }

 private:
  int side_in(const Touch& touch) const { return touch.solids[0] == number_ ? 0 : 1; }

  /// For each touch, the vertex here of each of its points.
  std::vector<std::vector<Index>> merge_points() {
    std::size_t capacity = 0;
    std::vector<char> is_met(solid_.vertices.size());
    for (const Touch* touch : touches_) {
      capacity += touch->points.size();
      for (const Contact& contact : touch->contacts) {
        const Index face = contact.faces[side_in(*touch)];
        if (std::exchange(is_cut_[face], 1) != 0) continue;
        for (const Corner& corner : solid_.corners_of(face))
          capacity += std::exchange(is_met[corner.vertex], 1) == 0 ? 1 : 0;
      }
    }
    auto& vertices = pieces_.vertices;
    const auto vertex_at = [&](Index i) -> const exact::Point& { return vertices[i]; };
    exact::PointSet known(capacity);
    for (Index i = 0; i < vertices.size(); ++i) {
      if (is_met[i] != 0) known.find_or_add(vertices[i], i, vertex_at);
    }
    std::vector<std::vector<Index>> result;
    for (const Touch* touch : touches_) {
      std::vector<Index>& numbers = result.emplace_back();
      numbers.reserve(touch->points.size());
      for (const exact::Point& point : touch->points) {
        numbers.push_back(known.find_or_add(point, static_cast<Index>(vertices.size()), vertex_at));
        if (numbers.back() == vertices.size()) vertices.push_back(point);
        if (numbers.back() < shared_.size()) shared_[numbers.back()] = true;
      }
    }
    return result;
  }

  Buckets<Cut> gather_cuts() {
    const std::vector<std::vector<Index>> vertex_of = merge_points();
    return {solid_.faces.size(), [&](auto add) {
              for (std::size_t i = 0; i < touches_.size(); ++i) {
                const int side = side_in(*touches_[i]);
                const Index other = touches_[i]->solids[1 - side];
                for (const auto& [faces, from, to, across, safe_height] : touches_[i]->contacts) {
                  add(faces[side],
                      Cut{{vertex_of[i][from.point], vertex_of[i][to.point]},
                          {from.edges[side], to.edges[side]},
                          across != nullptr ? across : &solids_[other].faces[faces[1 - side]].plane,
                          other});
                }
              }
            }};
  }

  void add_whole_face(Index face) {
    const auto polygon = solid_.corners_of(face);
    const auto add = [&](std::size_t a, std::size_t b, std::size_t c) {
      pieces_.triangles.push_back({polygon[a].vertex, polygon[b].vertex, polygon[c].vertex});
      pieces_.piece_of_triangle.push_back(face);
    };
    if (polygon.size() == 3) return add(0, 1, 2);
    split_convex(polygon.size(), add);
  }

  /// The surfaces of different solids are numbered far apart.
  Finish finish_of(Index face) const {
    const Finish own = solid_.faces[face].finish;
    return own.is_known != 0 ? Finish::of(own.surface + number_ * 0x9E3779B1U) : own;
  }

  /// The faces at such an edge need not look into the same space, so no patch runs across it.
  bool is_pinched(const std::array<Index, 2>& ends) const {
    return !solid_.pinched_edges.empty() && std::ranges::binary_search(solid_.pinched_edges, ends);
  }

  /// Of the stretches that have just two.
  template <class Visit>
  void for_each_pair_of_seams(const Visit& visit) const {
    const std::vector<Seam>& seams = pieces_.seams;
    NumberTable known(seams.size());
    // For the first seam of each stretch, the second, or itself if there are more.
    std::vector<Index> seconds(seams.size(), no_index);
    for (Index i = 0; i < seams.size(); ++i) {
      const auto key = std::bit_cast<std::uint64_t>(seams[i].ends);
      const Index first = known.find_or_add(key * 0x9E3779B97F4A7C15U >> 36U, i, [&](Index other) {
        return std::bit_cast<std::uint64_t>(seams[other].ends) == key;
      });
      seconds[first] = first == i ? no_index : (seconds[first] == no_index ? i : first);
    }
    for (Index i = 0; i < seams.size(); ++i) {
      if (seconds[i] != no_index && seconds[i] != i) visit(seams[i], seams[seconds[i]]);
    }
  }

  DisjointSets join_pieces(const std::vector<Index>& face_of_triangle) {
    std::vector<char> is_end(pieces_.piece_count);
    if (std::ranges::any_of(solid_.faces, &Face::is_end)) {
      for (std::size_t i = 0; i < face_of_triangle.size(); ++i)
        is_end[pieces_.piece_of_triangle[i]] = solid_.faces[face_of_triangle[i]].is_end ? 1 : 0;
    }
    DisjointSets sets(pieces_.piece_count);
    const auto join = [&](Index a, Index b) {
      if (is_end[a] == is_end[b]) sets.join(a, b);
    };
    std::vector<Seam>& seams = pieces_.seams;
    for (Index face = 0; face < solid_.faces.size(); ++face) {
      if (is_cut_[face] != 0) continue;
      const auto polygon = solid_.corners_of(face);
      for (Index i = 0; i < polygon.size(); ++i) {
        const auto [from, neighbour] = polygon[i];
        // Two whole faces are joined from the later one.
        if (neighbour == no_index || (neighbour > face && is_cut_[neighbour] == 0)) continue;
        const Index to = polygon[next_in(i, polygon.size())].vertex;
        if (is_pinched({std::min(from, to), std::max(from, to)})) continue;
        if (is_cut_[neighbour] == 0) {
          join(face, neighbour);
        } else {
          seams.push_back({{std::min(from, to), std::max(from, to)}, face});
        }
      }
    }
    for_each_pair_of_seams([&](const Seam& a, const Seam& b) {
      if (!is_pinched(a.ends)) join(a.piece, b.piece);
    });
    return sets;
  }

  std::vector<SurfacePatch> sort_into_patches(DisjointSets sets,
                                              const std::vector<Index>& face_of_triangle) {
    std::vector<Index> sizes;
    std::vector<Index> patch_of_set(pieces_.piece_count, no_index);
    std::vector<Index> patch_of_triangle = std::move(pieces_.piece_of_triangle);
    for (Index& number : patch_of_triangle) {
      Index& patch = patch_of_set[sets.find(number)];
      if (patch == no_index) {
        patch = static_cast<Index>(sizes.size());
        sizes.push_back(0);
      }
      ++sizes[number = patch];
    }
    std::vector<SurfacePatch> patches(sizes.size());
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      patches[i].triangles.reserve(sizes[i]);
      patches[i].faces.reserve(sizes[i]);
    }
    for (std::size_t i = 0; i < patch_of_triangle.size(); ++i) {
      patches[patch_of_triangle[i]].triangles.push_back(pieces_.triangles[i]);
      patches[patch_of_triangle[i]].faces.push_back(face_of_triangle[i]);
    }
    return patches;
  }

  /// The sample is the largest of a few triangles, whose middle is likely to be clear of other
  /// surfaces.
  void finish(SurfacePatch& patch) const {
    patch.finishes.reserve(patch.faces.size());
    for (const Index face : patch.faces) patch.finishes.push_back(finish_of(face));
    double largest = -1;
    for (std::size_t i = 0; i < patch.faces.size(); i += 1 + patch.faces.size() / 16) {
      const auto at = [&](int corner) { return pieces_.vertices[patch.triangles[i][corner]].at; };
      const double size = magnitude(cross(at(1) - at(0), at(2) - at(0)));
      if (size <= largest) continue;
      largest = size;
      patch.sample = patch.triangles[i];
      patch.sample_face = patch.faces[i];
    }
  }

  std::span<const Solid> solids_;
  const Solid& solid_;
  Index number_;
  std::span<const Touch* const> touches_;
  Pieces pieces_;
  std::vector<bool> shared_;
  /// By face.
  std::vector<char> is_cut_;
};

}  // namespace

CutSolid cut_solid(std::span<const Solid> solids, Index number,
                   std::span<const Touch* const> touches) {
  return SolidCutter(solids, number, touches).run();
}

}  // namespace deckmesh
