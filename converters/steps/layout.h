#pragma once

#include "converters/steps/partitioned_solids.h"
#include "kernel/brep/lots.h"
#include "kernel/finding.h"
#include "kernel/nesting/nesting.h"
#include "kernel/rules/clash_rules.h"

namespace deckmesh {

using TrueVolumes = std::vector<std::optional<TrueVolume>>;

/// All that depends on how the regions of a model share space. In a deck, a later region takes
/// space from an earlier one. In a plant or a mesh file, each object stands alone.
class Layout {
 public:
  /// The one place where that is decided.
  static const Layout& of(const Model& model);

  Layout() = default;
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  virtual ~Layout() = default;

  /// Makes every region fit to be faceted. Throws InputError if one cannot be.
  virtual void prepare(Prepared& prepared, Diagnostics& diagnostics) const = 0;
  /// Empties those regions that are not selected and leave no hollow in the others.
  virtual void drop_unselected(Prepared& prepared) const = 0;

  /// The selected solids of which something is left, with their meshes.
  virtual Solids solids(Prepared& prepared, const SolidsJob& job) const = 0;
  /// Whether the mesh of one of those may cross itself by right.
  virtual bool solids_may_cross() const = 0;
  /// For each selected solid, in the model's unit. It is absent where the mesh is the true shape.
  virtual TrueVolumes true_volumes(const Prepared& prepared, const MeshOptions& options) const = 0;
  /// What CAD's solids are made from. They refer to `prepared`, and number the selected solids.
  virtual std::vector<brep::Lot> lots(const Prepared& prepared,
                                      const MeshOptions& options) const = 0;
  /// Whether a part that is made of this region is nothing but its entities, uncut.
  virtual bool is_plain_object(const Prepared& prepared, Index region,
                               const MeshOptions& options) const = 0;
  /// Whether `note_absent` says anything.
  virtual bool tells_of_absent() const = 0;
  /// Tells of selected solids of which nothing is left, unless that is told elsewhere.
  virtual void note_absent(const std::vector<std::string>& names, const MeshOptions& options,
                           Diagnostics& diagnostics) const = 0;

  virtual Nesting nest(const Scope& scope, Diagnostics& diagnostics) const = 0;

  /// Applies the rules. `is_hole[region]` says that the region is to be left empty.
  virtual std::vector<Finding> check(Prepared& prepared, const std::vector<bool>& is_hole,
                                     const ClashRules& rules, Diagnostics& diagnostics) const = 0;
};

const Layout& layout_of_regions();
const Layout& layout_of_objects();

}  // namespace deckmesh
