#pragma once

#include "tests/support/mesh_files.h"

namespace deckmesh::test {

/// How a STEP file, as OpenCASCADE has read it, bears out the list of parts.
struct StepVerdict {
  std::vector<std::string> missing;
  std::vector<std::string> invalid;
  /// Those that are more than 1e-4 from their true volume.
  std::vector<std::string> untrue;

  StepVerdict(const nlohmann::json& products, const Listing& listing);
};

}  // namespace deckmesh::test
