#pragma once

#include <vector>

#include "kernel/mesh.h"

// Twins are triangles on the same three vertices.
namespace deckmesh {

struct Twin {
  /// The first triangle on the same vertices, which may be this one.
  Index first = no_index;
  /// Whether this one faces the same way as that.
  bool agrees = true;
};

std::vector<Twin> find_twins(const Mesh& mesh);

/// For the first of each set of twins, how many more face its way than the other. The rest have 0.
std::vector<int> net_counts(const std::vector<Twin>& twins);

}  // namespace deckmesh
