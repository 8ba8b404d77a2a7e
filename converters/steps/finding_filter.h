#pragma once

#include "converters/check.h"
#include "converters/steps/prepare.h"

namespace deckmesh {

/// Which findings the options of `check` ask for. Any thread may ask.
class FindingFilter {
 public:
  /// The arguments must outlive it. Throws InputError if a set is empty, and warns of a tag that no
  /// part has.
  FindingFilter(const Prepared& prepared, const MeshOptions& options, const CheckOptions& clashes,
                Diagnostics& diagnostics);

  bool compares(Index first, Index second) const;
  /// `objects` are the regions of its parts.
  bool keeps(const Finding& finding, std::span<const Index> objects) const;
  /// Whether a finding of an earlier check would be kept if its fault were still there. An object
  /// that is gone is `no_index`.
  bool would_find(const Finding& old, std::span<const Index> objects) const;

 private:
  const Prepared& prepared_;
  const MeshOptions& options_;
  const CheckOptions& clashes_;
  /// For each two patterns of `between`, whether each region fits them.
  std::vector<std::array<std::vector<bool>, 2>> sets_;
  /// For each of `ignore_same`, a number for the value of each region, or `no_index`.
  std::vector<std::vector<Index>> values_;
};

}  // namespace deckmesh
