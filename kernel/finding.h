#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/attributes.h"
#include "kernel/diagnostics.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// How a finding stands to those of an earlier check, which is called the baseline.
enum class Status { not_compared, fresh, unchanged, resolved };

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

  /// Of two objects that overlap: how far one must move to be free there.
  std::optional<double> depth{};
  /// That move, as the second would make it.
  std::optional<Vec3> move{};
  /// Whether one of them passes right through the other.
  bool is_through = false;
  /// Of two objects that are too close: how far apart they are, and the nearest point of each.
  std::optional<double> distance{};
  std::optional<std::array<Vec3, 2>> nearest{};
  /// A box around the fault. It is empty if only the point is known.
  Bounds extent{};

  /// It stays the same when other objects are added, removed or reordered.
  std::string id{};
  /// One for each part, which may be null. `disconnected` has none.
  std::vector<std::shared_ptr<const Attributes>> attributes{};
  Status status = Status::not_compared;
};

}  // namespace deckmesh
