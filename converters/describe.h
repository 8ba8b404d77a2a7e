#pragma once

#include <optional>
#include <string>
#include <vector>

#include "converters/assemble.h"

namespace deckmesh {

struct PartDescription {
  std::string name;
  std::size_t object = 0;
  SourceLocation source;
  std::optional<Material> material;
  double volume = 0;
  double area = 0;
  /// In grams, whatever the unit of length. Absent if the density is unknown.
  std::optional<double> mass;
  std::size_t triangles = 0;
  bool closed = false;
  Bounds bounds;
  /// How many polylines it has.
  std::size_t lines = 0;
  std::vector<Tag> tags{};
  /// Those of the true shapes, whatever the facets. Space that it holds twice counts once.
  double true_volume = 0;
  std::optional<double> true_mass{};
  /// What was measured, as `assemble` gives it.
  Mesh mesh{};
  std::vector<Polyline> polylines{};
};

/// The parts that `convert` would write, measured on their meshes and on their true shapes.
struct Description {
  std::string language;
  /// Of all lengths, areas and volumes here.
  Unit unit;
  double tolerance = 0;
  Bounds bounds;
  std::vector<PartDescription> parts;
  /// What was taken off all coordinates.
  Vec3 offset{};
  /// Only with `MeshOptions::edge_length`.
  std::optional<LeastAngle> least_angle{};
};

/// Throws what `assemble` throws.
Description describe(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);

/// The form that `deckmesh info --json` prints.
std::string to_json(const Description& description);

}  // namespace deckmesh
