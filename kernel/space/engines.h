#pragma once

#include "kernel/arrangement/arrangement.h"
#include "kernel/faceting/scene.h"
#include "kernel/meshes/partition.h"

// The two engines. Space belongs to the last region that holds it, and so to the part
// `part_of_region[region]`, which may be `no_index`. Regions of one part are fused.
namespace deckmesh {

/// A patch of a curved shape, between two parts.
struct Border {
  Index front = no_index;
  Index back = no_index;
  Index shape = no_index;
  /// Roughly what the part behind would gain if the facets were the true surface.
  double shortfall = 0;
};

struct Division {
  Partition partition;
  std::vector<Border> borders;
  /// If asked for: by `Finish::surface`, the curved surface that facets stand for.
  std::vector<std::optional<TrueFace>> true_faces{};
};

/// Reads the parts off one arrangement, so that neighbours share their facets. The scene loses its
/// solids, unless `whole` is given: that then gets the patches within parts too.
Division partition_by_arrangement(Scene& scene, std::span<const Index> part_of_region,
                                  Arrangement* whole = nullptr, bool with_true_faces = false);

/// The slow second opinion, from CGAL's Nef polyhedra. Each part has facets of its own.
Partition partition_by_nef(const Scene& scene, std::span<const Index> part_of_region);

}  // namespace deckmesh
