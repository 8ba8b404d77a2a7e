#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "formats/common/input/digits.h"
#include "kernel/attributes.h"
#include "kernel/diagnostics.h"
#include "kernel/material.h"
#include "kernel/shapes.h"
#include "kernel/units.h"

// What a mesh file holds, whatever its format. Any name may be empty.
namespace deckmesh::meshes {

/// Faces and lines of one material.
struct Piece {
  std::string name{};
  Material material{};
  Mesh mesh{};
  std::vector<Polyline> lines{};
  /// How far rounding may have moved its points.
  double slack = 0;

  /// The corners are numbers of the mesh's vertices. Two make a line.
  void add_face(std::span<const Index> corners);
};

/// What is placed as a whole, in its own coordinates.
struct Form {
  std::string name{};
  std::vector<Piece> pieces{};
};

struct Placement {
  /// Into `Contents::forms`.
  Index form = no_index;
  std::string name{};
  /// To the file's unit, with Z up. Its axes need not be square or of length 1.
  Frame map{};
  /// How far the rounding of the map may have moved it.
  double slack = 0;
  Attributes attributes{};
  /// What a glTF file of ours says of its material.
  std::optional<double> density{};
  std::string formula{};
  /// And of how far it may reach into a neighbour that it only touches.
  double stated_slack = 0;
};

struct Contents {
  std::vector<Form> forms{};
  std::vector<Placement> placements{};
  /// The unit that the file states, and the one that its format suggests.
  std::optional<Unit> unit{};
  Unit usual_unit = millimetre;
  bool is_single_precision = false;
  /// What the file has and we do not keep, such as "textures". It does not bear on the solids.
  std::set<std::string> lost{};
  Diagnostics diagnostics{};
  /// Those that a child process has read, as it cannot note them itself.
  std::vector<std::string> other_files{};

  /// For formats that have no placements of their own.
  void place_each_form();
  /// Gives each piece the slack of coordinates that were printed so, or else were binary.
  void set_slack(const Digits* digits);
  /// Warns that geometry is missing, as `--strict` needs to know.
  void leave_out(std::string message, const SourceLocation& source);
};

/// Deeper trees of nodes are taken to hold themselves.
inline constexpr int deepest_node = 200;

/// From the axes of glTF to ours.
inline constexpr Frame from_y_up{{}, {1, 0, 0}, {0, 0, 1}, {0, -1, 0}};

/// Gathers the vertices that one piece uses out of a list that many pieces share.
class VertexPicker {
 public:
  /// The list must outlive it.
  explicit VertexPicker(const std::vector<Vec3>& all) : all_(all) {}

  /// The corners are numbers in the list, and are changed to those of the piece. `key` tells one
  /// piece from another.
  void add_face(std::span<Index> corners, Piece& piece, Index key);

 private:
  const std::vector<Vec3>& all_;
  /// For each vertex, the last piece that has used it, and its number there.
  std::vector<std::pair<Index, Index>> numbers_;
};

/// Throws InputError.
[[noreturn]] void refuse(std::string_view cause, const SourceLocation& source = {});

}  // namespace deckmesh::meshes
