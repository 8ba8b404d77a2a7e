#pragma once

#include <span>

#include "formats/options.h"
#include "formats/readers/forbild/entry.h"

namespace deckmesh::forbild {

struct DetectorType {
  enum class Form { plane, cylinder, sphere };

  std::string_view name;
  Form form;
  /// The vectors that it takes, for `Entry::allow_only`. With none, it has the frame below.
  std::string_view keys{};
  Frame frame{};
};

std::span<const DetectorType> detector_types();

/// Throws StatementError. Warns of each size that neither the deck nor `options` gives.
OpenShape build_detector(const DetectorType& type, const Entry& entry,
                         const DetectorOptions& options, Report& report);

}  // namespace deckmesh::forbild
