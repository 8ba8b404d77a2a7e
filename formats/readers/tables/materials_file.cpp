#include "formats/readers/tables/materials_file.h"

#include <fmt/format.h>

#include <map>

#include "formats/common/materials/composition.h"
#include "formats/common/names.h"
#include "formats/common/patterns.h"
#include "formats/readers/tables/material_rows.h"

namespace deckmesh {
namespace {

using Row = MaterialRow;

void apply(const Row& row, Material& material) {
  const Material& change = row.change;
  if (!change.name.empty()) {
    material.name = change.name;
    material.given_name.clear();
  }
  if (change.density) material.density = change.density;
  if (!material.density) material.density = row.usual_density;
  if (change.has_composition()) copy_composition(change, material);
  if (change.excitation_energy) material.excitation_energy = change.excitation_energy;
}

/// A row that is about no material may be a pattern for parts, which then get materials of their
/// own. A part takes the row with its very name, or else the first that fits if none was about its
/// material.
void apply_patterns(std::vector<Row>& rows, const std::vector<bool>& is_settled, Model& model) {
  std::vector<Row*> patterns;
  for (Row& row : rows) {
    if (!row.used && !row.matched_density) patterns.push_back(&row);
  }
  std::map<std::pair<const Row*, Index>, Index> made;
  for (Region& region : model.regions) {
    const auto fits = [&](const Row* row) {
      const bool is_open = region.material == no_index || !is_settled[region.material];
      const std::string_view file = region.source.file;
      return is_open && (goes_by(row->match.text, region, model) ||
                         file.substr(file.rfind('/') + 1) == row->match.text);
    };
    auto found =
        std::ranges::find(patterns, region.name, [](const Row* row) { return row->match.text; });
    if (found == patterns.end()) found = std::ranges::find_if(patterns, fits);
    if (found == patterns.end()) continue;
    (*found)->used = true;
    const auto [entry, is_new] =
        made.try_emplace({*found, region.material}, static_cast<Index>(model.materials.size()));
    if (is_new) {
      Material material = region.material == no_index ? Material{(*found)->match.text}
                                                      : model.materials[region.material];
      apply(**found, material);
      model.materials.push_back(std::move(material));
    }
    region.material = entry->second;
  }
}

/// Materials that have come to be the same in every way become one; others keep apart by name.
void merge_equal_materials(Model& model) {
  std::vector<Material> originals;
  std::vector<Index> numbers(model.materials.size(), no_index);
  for (Region& region : model.regions) {
    if (region.material == no_index) continue;
    Index& number = numbers[region.material];
    if (number == no_index)
      number = static_cast<Index>(std::ranges::find(originals, model.materials[region.material]) -
                                  originals.begin());
    if (number == originals.size()) originals.push_back(model.materials[region.material]);
    region.material = number;
  }
  UniqueNames names;
  for (Material& material : originals) settle_name(material, names);
  model.materials = std::move(originals);
}

}  // namespace

void apply_materials_file(const SourceText& source, Model& model, Diagnostics& diagnostics) {
  std::vector<Row> rows = read_material_rows(source, diagnostics);
  std::vector<bool> is_settled;
  for (Material& material : model.materials) {
    // A name is more particular than a density, so it wins.
    Row* best = nullptr;
    for (Row& row : rows) {
      if (!row.matches(material)) continue;
      row.used = true;
      if (best == nullptr || !row.matched_density) best = &row;
    }
    if (best != nullptr) apply(*best, material);
    is_settled.push_back(best != nullptr);
  }
  apply_patterns(rows, is_settled, model);
  merge_equal_materials(model);
  for (const Row& row : rows) {
    if (row.used) continue;
    diagnostics.push_back(source.diagnostic(
        Severity::warning, row.match.offset,
        fmt::format("the deck has no material {} '{}'",
                    row.matched_density ? "of density" : "named", row.match.text)));
  }
}

}  // namespace deckmesh
