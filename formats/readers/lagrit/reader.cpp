#include "formats/readers/lagrit/reader.h"

#include <fmt/format.h>

#include "formats/readers/lagrit/deck.h"
#include "formats/readers/lagrit/lexer.h"
#include "formats/readers/lagrit/script.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

/// Only what the chosen regions need can be an error, and only its quirks are reported.
class ModelBuilder {
 public:
  ModelBuilder(const Geometry& geometry, bool keeps_going, Diagnostics& diagnostics)
      : geometry_(geometry), keeps_going_(keeps_going), diagnostics_(diagnostics) {}

  Model build(bool use_mregions, const Bounds& mesh_extent) {
    model_.language = "lagrit";
    model_.demands = {true, true, !use_mregions};
    Diagnostics skipped;
    for (const auto& [place, region] :
         (use_mregions ? geometry_.mregions : geometry_.regions).in_order()) {
      const std::size_t errors_before = errors_.size();
      Expression expression =
          need(region) ? resolve(region.value.expression, region) : Expression{};
      if (errors_.size() > errors_before) {
        skipped.push_back(as_skipped(errors_[errors_before],
                                     fmt::format("the region '{}'", printable(region.name))));
        continue;
      }
      model_.regions.push_back({printable(region.name), std::move(expression),
                                static_cast<Index>(model_.materials.size()),
                                region.command.location()});
      model_.materials.push_back({model_.regions.back().name});
    }
    for (const auto& [place, surface] : geometry_.surfaces.in_order()) {
      if (surface.fault) {
        if (!shapes_.contains(surface.name)) warn_of(*surface.fault);
        continue;
      }
      anchors_.include(surface.value.anchors);
      if (surface.value.is_outer_boundary && surface.value.shape)
        model_.boundaries.push_back(shape_of(surface));
    }
    for (const auto& [place, unused] :
         (use_mregions ? geometry_.regions : geometry_.mregions).in_order()) {
      if (unused.fault) warn_of(*unused.fault);
    }
    drop_repeats(errors_);
    if (!errors_.empty() && (!keeps_going_ || model_.regions.empty())) throw InputError(errors_);
    std::ranges::move(skipped, std::back_inserter(diagnostics_));

    model_.extent_is_guessed = mesh_extent.empty();
    model_.extent = mesh_extent.empty() ? anchors_.padded(anchors_.diagonal() / 10) : mesh_extent;
    return std::move(model_);
  }

 private:
  template <class Value>
  bool need(const Definition<Value>& entry) {
    diagnostics_.insert(diagnostics_.end(), entry.command.quirks.begin(),
                        entry.command.quirks.end());
    if (entry.fault) errors_.push_back(*entry.fault);
    return !entry.fault;
  }

  void warn_of(Diagnostic fault) {
    fault.severity = Severity::warning;
    fault.message += "; the parts do not depend on this";
    diagnostics_.push_back(std::move(fault));
  }

  /// `no_index` if it has no shape.
  Index shape_of(const Definition<SurfaceShape>& surface) {
    const auto [entry, is_new] = shapes_.try_emplace(surface.name, no_index);
    // Each region that needs a faulty one must know.
    if ((is_new || surface.fault) && need(surface) && surface.value.shape) {
      entry->second = model_.add(*surface.value.shape);
      model_.shape_names.push_back(printable(surface.name));
    }
    return entry->second;
  }

  Expression resolve(const Expression& expression, const Definition<NamedExpression>& region) {
    Expression result{expression.kind};
    for (const Expression& operand : expression.operands)
      result.operands.push_back(resolve(operand, region));
    if (!expression.is_leaf()) return result;
    const std::string& name = region.value.surfaces[expression.shape];
    const auto* surface = geometry_.surfaces.find(name);
    if (surface == nullptr) {
      errors_.push_back(region.command.diagnostic(
          Severity::error, 1,
          fmt::format("'{}' needs the surface '{}', which was released", region.name, name)));
      return {};
    }
    result.shape = shape_of(*surface);
    if (result.shape != no_index) return result;
    return expression.kind == Expression::Kind::inside ? any_of({}) : all_of({});
  }

  const Geometry& geometry_;
  bool keeps_going_;
  Diagnostics& diagnostics_;
  Diagnostics errors_;
  Model model_;
  std::map<std::string, Index> shapes_;
  Bounds anchors_;
};

}  // namespace

bool recognises(std::string_view text) {
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\n;", start), text.size());
    const std::string_view line = trimmed(text.substr(start, end - start));
    const std::string_view word = line.substr(0, line.find_first_of(" \t/,"));
    if (defines_geometry(word) || same_word(word, "cmo") || same_word(word, "infile")) return true;
    start = end + 1;
  }
  return false;
}

Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics) {
  const LagritOptions& wishes = options.lagrit;
  Deck deck(source, diagnostics);
  // It owns the files that the definitions point into.
  Script script(source, wishes.as_lagrit, diagnostics,
                [&](const Command& command) { deck.run(command); });
  script.run();

  const Geometry& geometry = deck.geometry(wishes.geometry, {source.name()});
  const bool use_mregions =
      wishes.use == RegionKind::mregions || (!wishes.use && geometry.regions.empty());
  if ((use_mregions ? geometry.mregions : geometry.regions).empty()) {
    throw InputError(fmt::format("this geometry has no {}", use_mregions ? "mregions" : "regions"),
                     {source.name()});
  }
  Model model = ModelBuilder(geometry, options.keep_going, diagnostics)
                    .build(use_mregions, deck.mesh_extent());
  model.unit = options.unit.value_or(metre);

  return model;
}

}  // namespace deckmesh::lagrit
