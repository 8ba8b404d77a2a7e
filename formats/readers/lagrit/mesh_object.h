#pragma once

#include <map>

#include "formats/readers/lagrit/command.h"
#include "kernel/mesh.h"

namespace deckmesh::lagrit {

/// What is known of one of LaGriT's mesh objects: enough to make a sheet of it, and its extent.
struct MeshObject {
  std::vector<Vec3> nodes{};
  /// Lines, triangles and quads, by their number of nodes.
  std::vector<std::vector<Index>> elements{};
  bool has_volume_elements = false;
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
};

inline constexpr std::size_t most_nodes = 20'000'000;

/// Unlike other faults of a mesh object, it ends the reading even if no sheet needs the mesh.
class TooManyNodes : public InputError {
 public:
  using InputError::InputError;
};

/// The readers throw InputError.
MeshObject read_avs(const SourceText& source);
/// `nx ny`, then the nodes with the first index fastest.
MeshObject read_grid(const SourceText& source);

/// Joins nodes from `first` on into a grid of quads, which face along (first direction) x (second).
void add_quads(MeshObject& mesh, std::size_t first, std::size_t across, std::size_t up);
/// Each quad becomes four triangles around the mean of its corners.
void split_quads_in_four(MeshObject& mesh);

}  // namespace deckmesh::lagrit
