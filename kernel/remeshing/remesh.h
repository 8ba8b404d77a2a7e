#pragma once

#include "kernel/detail/fineness.h"
#include "kernel/detail/true_face.h"
#include "kernel/meshes/partition.h"

namespace deckmesh {

struct RemeshJob {
  /// How long the edges are to be where nothing asks for shorter ones.
  double edge_length = 0;
  Fineness fineness;
  /// By `Finish::surface`, the curved surface that facets stand for. Other facets are true
  /// themselves.
  std::span<const std::optional<TrueFace>> true_faces{};
  /// Whether the facets are known not to cross. If so, the new ones do not either.
  bool is_sound = true;
  /// By part, for `Measures::is_real`. Open surfaces have none.
  std::span<const double> part_sizes{};
};

/// Replaces the facets by well-shaped ones with their corners on the true surfaces. Sharp edges,
/// rims and the curves where parts meet are kept, and neighbours go on sharing their facets.
///
/// Returns the places where the facets had to stay as they were, so as not to cross or to flatten a
/// part. Throws InputError if the facets would be too many.
std::vector<Vec3> remesh(Partition& partition, const RemeshJob& job);

}  // namespace deckmesh
