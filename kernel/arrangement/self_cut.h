#pragma once

#include <memory>
#include <span>
#include <vector>

#include "kernel/exact/geometry.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// The triangles of one mesh, cut against each other so that they meet only at whole edges and
/// vertices. Those that overlap in one plane are all kept.
class SelfCut {
 public:
  /// No triangle may be flat, and no two vertices equal. `crossings` are all the pairs of triangles
  /// that meet anywhere but at common corners and edges. The mesh must outlive this.
  SelfCut(const Mesh& mesh, std::span<const std::array<Index, 2>> crossings);
  SelfCut(const SelfCut&) = delete;
  SelfCut& operator=(const SelfCut&) = delete;
  ~SelfCut();

  /// The vertices of the given mesh come first, and new ones follow as their nearest doubles.
  const Mesh& mesh() const { return result_; }
  exact::Point point(Index vertex) const;
  /// The given triangle that one of these is part of.
  Index origin(Index triangle) const { return origins_[triangle]; }

 private:
  struct Work;

  /// Owns what the new points are made of.
  std::unique_ptr<Work> work_;
  Mesh result_;
  std::vector<exact::Point> new_points_;
  std::vector<Index> origins_;
};

}  // namespace deckmesh
