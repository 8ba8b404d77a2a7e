#include <fmt/format.h>

#include "converters/steps/layout.h"
#include "converters/steps/object_lots.h"
#include "converters/steps/object_solids.h"
#include "converters/steps/object_volumes.h"
#include "kernel/analytic/entities.h"
#include "kernel/rules/rules.h"

namespace deckmesh {
namespace {

class ObjectLayout : public Layout {
 public:
  void prepare(Prepared& prepared, Diagnostics& /*diagnostics*/) const override {
    const Model& model = prepared.given;
    for (const Region& region : model.regions) {
      const auto is_plain = [&](const Expression& leaf) {
        return leaf.is_leaf() && is_entity(model.shapes[leaf.shape]);
      };
      const Expression& whole = region.expression;
      if (is_plain(whole) ||
          (whole.kind == Expression::Kind::any_of && std::ranges::all_of(whole.operands, is_plain)))
        continue;
      throw InputError(
          fmt::format("'{}' is an independent object, but no union of entities", region.name),
          region.source);
    }
  }

  void drop_unselected(Prepared& prepared) const override {
    for (std::size_t i = 0; i < prepared.boxes.size(); ++i) {
      if (!prepared.is_selected(i)) prepared.set_expression(i, {});
    }
  }

  Solids solids(Prepared& prepared, const SolidsJob& job) const override {
    return object_solids(prepared, job);
  }

  /// The entities of an object may overlap.
  bool solids_may_cross() const override { return true; }

  TrueVolumes true_volumes(const Prepared& prepared, const MeshOptions& options) const override {
    return object_volumes(prepared, options);
  }

  std::vector<brep::Lot> lots(const Prepared& prepared, const MeshOptions& options) const override {
    return object_lots(prepared, options);
  }

  bool is_plain_object(const Prepared& prepared, Index region,
                       const MeshOptions& options) const override {
    return options.grouping == Grouping::part && region < prepared.boxes.size() &&
           prepared.scope().holds(region);
  }

  /// The warning of clashes names those that are covered.
  bool tells_of_absent() const override { return false; }
  void note_absent(const std::vector<std::string>& /*names*/, const MeshOptions& /*options*/,
                   Diagnostics& /*diagnostics*/) const override {}

  Nesting nest(const Scope& scope, Diagnostics& diagnostics) const override {
    return nest_objects(scope, diagnostics);
  }

  Findings check(Prepared& prepared, const std::vector<bool>& is_hole, const ClashRules& rules,
                 Diagnostics& /*diagnostics*/) const override {
    // The objects that are not selected are still there to clash with.
    std::vector<bool> wanted(is_hole.size());
    for (std::size_t i = 0; i < wanted.size(); ++i)
      wanted[i] = !is_hole[i] && prepared.is_in_crop[i];
    return check_objects(prepared.scope(), wanted, rules);
  }
};

}  // namespace

const Layout& layout_of_objects() {
  static const ObjectLayout layout;
  return layout;
}

}  // namespace deckmesh
