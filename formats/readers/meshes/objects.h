#pragma once

#include <memory>

#include "formats/options.h"
#include "formats/readers/meshes/contents.h"
#include "kernel/mending/closure.h"

namespace deckmesh::meshes {

/// Triangles that are mended as one. All placements of a form share them.
struct Body {
  Closure closure;
  std::vector<Polyline> lines{};
  /// How far rounding may have moved its points.
  double slack = 0;
  /// Whether it was given any triangle.
  bool had_faces = false;
};

/// A body in its place.
struct Object {
  std::string name;
  const Placement* placement = nullptr;
  Material material{};
  std::shared_ptr<Body> body{};
  /// Its axes are square and of length 1.
  Frame frame{};
  /// How far the rounding of its placement may have moved it.
  double slack = 0;
  /// Whether it was joined from several pieces, and whether their materials differed.
  bool is_joined = false;
  bool is_mixed = false;
};

/// How far apart points of a body may lie and yet be one.
inline double welding_reach(double slack, const ReadOptions& options) {
  return std::max(4 * slack, options.rounding.value_or(0));
}

/// An object for each piece of each placement, except that pieces which are closed only together
/// make one. It uses up the forms. `stem` names those that have no name. Throws InputError.
std::vector<Object> objects_of(Contents& contents, const std::string& stem,
                               const ReadOptions& options);

}  // namespace deckmesh::meshes
