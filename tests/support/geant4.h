#pragma once

#include <nlohmann/json.hpp>

#include "kernel/vec3.h"
#include "tests/support/files.h"

namespace deckmesh::test {

/// In millimetres.
struct Geant4Job {
  std::vector<Vec3> points{};
  std::vector<std::array<Vec3, 2>> rays{};
  /// For the overlap check of each placement.
  int samples = 1000;
};

/// What geant4_judge.py finds. Fails the test on any message, overlap or stuck track.
nlohmann::json judged_by_geant4(const Sandbox& box, const std::string& file,
                                const Geant4Job& job = {});

}  // namespace deckmesh::test
