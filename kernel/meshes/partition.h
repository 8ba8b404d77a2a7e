#pragma once

#include <span>
#include <vector>

#include "kernel/geometry/noise.h"
#include "kernel/mesh.h"
#include "kernel/meshes/close_call.h"

namespace deckmesh {

/// A triangle between two different parts. `no_index` stands for the space outside all parts.
struct Facet {
  Triangle corners{};
  Index front = no_index;
  Index back = no_index;
  Finish finish{};
};

/// The boundaries of all parts. A part is bounded by the facets that have it on one side.
struct Partition {
  std::vector<Vec3> vertices;
  std::vector<Facet> facets;
  /// By facet. Rounding can make a facet cross another only if both are crowded, or meet one of
  /// `close_calls`. If this is empty, all are crowded.
  std::vector<char> is_crowded{};
  std::vector<CloseCall> close_calls{};
};

struct Measures {
  double volume = 0;
  double area = 0;
  /// The most that rounding in the sum can have added to `volume`.
  double volume_error = 0;

  /// Whether a solid with coordinates of this size is thicker than noise.
  bool is_real(double size) const {
    return std::abs(volume) > volume_error + noise * size * area / 2;
  }
};
std::vector<Measures> measure_parts(const Partition& partition, std::size_t part_count);

/// The outward-facing boundary of each part.
std::vector<Mesh> meshes_of(const Partition& partition, std::size_t part_count);

}  // namespace deckmesh
