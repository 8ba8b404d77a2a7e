#pragma once

#include <span>

#include "formats/readers/forbild/entry.h"

namespace deckmesh::forbild {

struct VolumeType {
  std::string_view name;
  /// For `Entry::allow_only`.
  std::string_view keys;
  /// Throws StatementError, and warns if the shape is empty.
  Shape (*build)(const Entry& entry, Report& report);
};

std::span<const VolumeType> volume_types();

}  // namespace deckmesh::forbild
