#pragma once

#include <map>

#include "formats/readers/lagrit/command.h"
#include "kernel/mesh.h"

namespace deckmesh::lagrit {

struct ElementKind {
  std::size_t size = 0;
  bool has_volume = false;
};

/// By its name in an AVS or GMV file.
std::optional<ElementKind> element_kind(std::string_view name);

/// What is known of one of LaGriT's mesh objects: enough to make a sheet of it, and its extent.
struct MeshObject {
  std::vector<Vec3> nodes{};
  /// Lines, triangles and quads, by their number of nodes.
  std::vector<std::vector<Index>> elements{};
  bool has_volume_elements = false;
  /// Those elements, if they are known: an apex and a ring, or two rings.
  std::vector<std::vector<Index>> cells{};
  /// Whether its elements may be of more than one material.
  bool may_have_interfaces = false;
  /// Whether it was created as a surface, which `connect` then makes of it.
  bool is_for_triangles = false;
  /// The first of the nodes that were made last.
  std::size_t latest = 0;
  /// The known node attributes other than the coordinates, and the known sets of nodes.
  std::map<std::string, std::vector<double>> attributes{};
  std::map<std::string, std::vector<Index>> sets{};

  /// If set, the first command that may have changed it in a way that is not followed here. From
  /// then on, `nodes` may be only the corners of a box around it.
  std::optional<Diagnostic> doubt{};
  /// Of the commands that shaped it.
  Diagnostics quirks{};

  void add(const ElementKind& kind, std::vector<Index> element) {
    (kind.has_volume ? cells : elements).push_back(std::move(element));
    has_volume_elements = has_volume_elements || kind.has_volume;
  }
};

inline constexpr std::size_t most_nodes = 20'000'000;

/// Unlike other faults of a mesh object, it ends the reading even if no sheet needs the mesh.
class TooManyNodes : public InputError {
 public:
  using InputError::InputError;
};

/// How far the i-th of evenly spaced points lies from the first to the last.
inline double share(std::size_t i, std::size_t count) {
  return count < 2 ? 0 : static_cast<double>(i) / static_cast<double>(count - 1);
}

/// For a mesh with no cells, attributes or sets.
void drop_unused_nodes(MeshObject& mesh);
/// Joins nodes from `first` on into a grid of quads, which face along (first direction) x (second).
void add_quads(MeshObject& mesh, std::size_t first, std::size_t across, std::size_t up);
/// Each quad becomes four triangles around the mean of its corners.
void split_quads_in_four(MeshObject& mesh);

}  // namespace deckmesh::lagrit
