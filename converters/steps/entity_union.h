#pragma once

#include "converters/steps/prepare.h"
#include "kernel/faceting/excerpt.h"
#include "kernel/support/buckets.h"

namespace deckmesh {

/// By selected solid, for independent objects.
Buckets<Index> entities_of_solids(const Prepared& prepared);

/// Some entities as the one region of a model, for the exact kernel to work on.
class EntityUnion {
 public:
  /// By default, the facets have no tolerance but their angle.
  EntityUnion(const Scope& whole, std::span<const Index> entities,
              std::optional<Fineness> fineness = {});

  /// It refers to this.
  Scope scope() const { return excerpt_.within({excerpt_.model, {}, fineness_, crop_}); }
  /// As in `Excerpt`.
  const std::vector<std::pair<Index, Mesh>>& left_out() const { return excerpt_.left_out; }

 private:
  Fineness fineness_;
  std::optional<Bounds> crop_;
  Excerpt excerpt_;
};

}  // namespace deckmesh
