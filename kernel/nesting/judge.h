#pragma once

#include "kernel/analytic/convex.h"
#include "kernel/nesting/layers.h"

namespace deckmesh {

/// Tells how the regions that show lie to each other. Facets can miss a shallow overlap between
/// curved surfaces, so the true shapes have the last word wherever they are convex.
class Judge {
 public:
  Judge(const Judge&) = delete;
  Judge& operator=(const Judge&) = delete;
  virtual ~Judge() = default;

  std::size_t region_count() const { return regions_.size(); }
  const Bounds& box(Index region) const { return regions_[region].box; }
  /// In doubt, they do.
  bool overlap(Index earlier, Index later) const;
  /// In doubt, it does not.
  bool holds(Index earlier, Index later) const;

 protected:
  struct Facts {
    Bounds box{};
    /// Together they hold the region.
    std::vector<Convex> cover{};
    bool is_convex = false;
    bool is_flat = true;
  };

  /// The arguments must outlive it.
  Judge(const Scope& scope, const Layers& layers);

  const Model& model() const { return model_; }
  const Facts& facts(Index region) const { return regions_[region]; }
  void set_cover(Index region, std::vector<Convex> cover) {
    regions_[region].cover = std::move(cover);
  }
  /// Whether their covers prove it.
  bool are_apart(Index earlier, Index later) const;
  /// Of two regions that are not both flat, and whose facets do not overlap.
  virtual bool may_overlap_unseen(Index earlier, Index later) const = 0;

 private:
  bool is_all(Side side, Index region, Index other) const;

  const Model& model_;
  const Layers& layers_;
  std::vector<Facts> regions_;
};

}  // namespace deckmesh
