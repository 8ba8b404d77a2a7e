#pragma once

#include <unordered_map>

#include "kernel/finding.h"
#include "kernel/model.h"

namespace deckmesh {

/// A name without the numbers that tell it from its twins, which depend on the order of objects.
std::string_view stem_of(std::string_view name);

/// Knows the objects of a model by what stays the same from one revision to the next.
class Identities {
 public:
  /// The model must outlive it.
  explicit Identities(const Model& model);

  /// The regions of a finding of this model.
  std::vector<Index> objects_in(const Finding& finding) const;
  /// Those of a finding of an earlier revision, with `no_index` for one that is gone.
  std::vector<Index> objects_now_in(const Finding& old) const;

  /// Gives each finding its `id` and the attributes of its parts.
  void name(std::vector<Finding>& findings) const;

 private:
  std::string key_of(Index object, std::span<const Surface* const> surfaces) const;
  std::string key_of(Finding& finding) const;

  const Model& model_;
  std::unordered_map<std::string_view, Index> by_name_;
  /// By the tag `obi`. It is `no_index` where several have the same.
  std::unordered_map<std::string_view, Index> by_number_;
  std::vector<std::string> keys_;
};

}  // namespace deckmesh
