#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/model.h"
#include "kernel/part.h"
#include "kernel/precision.h"

namespace deckmesh {

/// What makes one solid: each region, each material, or everything.
enum class Grouping { part, material, all };

/// `nef` is a slow second opinion. It fails unless its volumes are those of the arrangement.
enum class Engine { arrangement, nef };

/// `surface` puts the corners of facets on the true surface, so round things come out a little
/// small. `volume` puts facets on both sides of it, so that parts keep their volume.
enum class FacetFit { surface, volume };

/// Lengths are in the model's unit.
struct MeshOptions {
  /// The largest gap between mesh and true surface. By default, 1/2000 of the model's diagonal.
  std::optional<double> tolerance{};
  /// The largest turn between facets of a curved surface, in degrees.
  double angle = 15;
  std::optional<Bounds> crop{};
  Grouping grouping = Grouping::part;
  /// Shell patterns for the names of parts, their materials or their groups, or `TAG=GLOB`. What is
  /// left out leaves a hollow, except that an excluded LaGriT region gives up its space to those
  /// that it overlaps.
  std::vector<std::string> only{};
  std::vector<std::string> exclude{};
  /// Whether regions of density zero give parts too.
  bool keep_air = false;
  /// Of the result. By default, the model's.
  std::optional<Unit> unit{};
  Engine engine = Engine::arrangement;
  /// Whether to put all parts of one colour into one mesh, without fusing them.
  bool merge = false;
  /// Whether to move the middle of the parts to the origin, where single precision is finest.
  bool recenter = false;
  /// Whether to open small gaps where a solid touches itself along an edge or at a point. It then
  /// no longer has the very triangles of its neighbours there.
  bool manifold = false;
  FacetFit fit = FacetFit::surface;
  /// If set, all surfaces get well-shaped triangles of about this size, for a volume mesher. They
  /// are finer where the tolerance, the angle or a thin feature needs that.
  std::optional<double> edge_length{};
};

/// The smallest angle of any triangle of some parts.
struct LeastAngle {
  double degrees = 0;
  /// Its corner, and the part that has it.
  Vec3 point;
  std::string part;
  /// Of all triangles, those that have an angle under 10 degrees.
  double share_of_slivers = 0;
};

/// Nothing if there is no triangle.
std::optional<LeastAngle> least_angle_in(const Assembly& assembly);

/// Builds the parts of a model, with coordinates that `precision` holds exactly. The result is the
/// same on every run and for any number of threads.
///
/// Throws InputError for bad options, or if the precision cannot keep the tolerance. Throws
/// std::logic_error rather than return a solid that is open or inside out.
Assembly assemble(const Model& model, const MeshOptions& options, Diagnostics& diagnostics,
                  Precision precision = Precision::float64);

}  // namespace deckmesh
