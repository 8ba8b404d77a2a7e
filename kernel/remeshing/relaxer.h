#pragma once

#include "kernel/remeshing/size_field.h"
#include "kernel/remeshing/web.h"

namespace deckmesh::remeshing {

/// Brings the triangles of a web toward the wanted size and an even shape, by the method of Botsch
/// and Kobbelt (2004): long edges are split, short ones merged, others flipped, and vertices slide.
class Relaxer {
 public:
  /// All must outlive it.
  Relaxer(Web& web, const Reference& reference, const SizeField& sizes)
      : web_(web), reference_(reference), sizes_(sizes) {}

  /// Goes on until little changes. It may be run again after the sizes have changed.
  void run();

 private:
  using Corners = std::array<Vec3, 3>;
  using Edge = std::array<Index, 2>;

  bool is_active(Index vertex) const { return web_.vertices[vertex].changed_in >= round_ - 1; }
  void stir(Index vertex);
  /// Over the wanted one.
  double relative_length(Index a, Index b) const;
  /// Those with a vertex that has changed of late, and for which `rank(a, b, face)` is positive,
  /// the highest first.
  template <class Rank>
  std::vector<Edge> edges_by(const Rank& rank) const;
  /// Whether a triangle of a patch may take the place of another, by the way that it faces.
  bool faces_well(Index patch, const Corners& now, const Corners& before) const;
  /// Whether an edge that takes the place of another would dig into a curved surface. One that goes
  /// through a pipe can never be split back onto it.
  bool cuts_across(Index patch, const Edge& now, const Edge& before) const;

  void find_sizes();
  std::size_t split_long_edges();
  std::size_t merge_short_edges();
  bool try_split(Index a, Index b);
  /// The worst shape that it would leave, or nothing if it must not be done.
  std::optional<double> outcome_of_merge(Index gone, Index kept) const;
  void flip_edges();
  bool try_flip(Index a, Index b, std::vector<Edge>& next);
  void slide_vertices();
  Vec3 better_place_for(Index vertex) const;
  bool try_move(Index vertex, const Vec3& to, bool is_a_must);

  Web& web_;
  const Reference& reference_;
  const SizeField& sizes_;
  int round_ = 0;
};

}  // namespace deckmesh::remeshing
