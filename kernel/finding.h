#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/diagnostics.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// One breach of a rule. docs/check.md lists the rules.
struct Finding {
  std::string rule;
  Severity severity = Severity::error;
  /// What is wrong and where, and then how to mend it. The advice may be empty.
  std::string message{};
  std::string advice{};
  /// The regions concerned, and where the deck defines each.
  std::vector<std::string> parts{};
  std::vector<SourceLocation> sources{};
  std::optional<double> volume{};
  std::optional<double> area{};
  /// A point in it; absent if there is nothing there.
  std::optional<Vec3> point{};
  /// The closed boundary of an overlap or a void, the triangles of an interface, or those that
  /// would close a hole.
  Mesh mesh{};
  /// How many edges the rim of a hole has.
  std::optional<std::size_t> edges{};
};

}  // namespace deckmesh
