#include "formats/readers/tables/materials_file.h"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "formats/common/materials/composition.h"
#include "formats/common/materials/material_list.h"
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

/// The rows that are about no material, as patterns for parts.
class PartRows {
 public:
  explicit PartRows(std::vector<Row>& rows) : rows_(rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (rows[i].used || rows[i].matched_density) continue;
      index_.add(rows[i], i);
      if (rows[i].match.text.find_first_of("*?[\\") != std::string::npos) wild_.push_back(i);
    }
  }

  /// The one with the part's very name, or else the first that fits if the part is open to them.
  Row* find(const Region& region, const Model& model, bool is_open) const {
    if (const auto own = index_.named(region.name); own && rows_[*own].match.text == region.name)
      return &rows_[*own];
    if (!is_open) return nullptr;
    const std::string file = region.source.file.substr(region.source.file.rfind('/') + 1);
    std::size_t first = rows_.size();
    const auto consider = [&](std::optional<std::size_t> row) {
      if (row && *row < first &&
          (goes_by(rows_[*row].match.text, region, model) || file == rows_[*row].match.text))
        first = *row;
    };
    consider(index_.named(file));
    if (const Material* material = model.material_of(region)) {
      consider(index_.named(material->name));
      consider(index_.named(material->given_name));
    }
    if (region.attributes) {
      for (const std::string& group : region.attributes->groups) consider(index_.named(group));
      for (const Tag& tag : region.attributes->tags)
        consider(index_.named(tag.key + "=" + tag.value));
    }
    std::ranges::for_each(wild_, consider);
    return first < rows_.size() ? &rows_[first] : nullptr;
  }

 private:
  std::vector<Row>& rows_;
  RowIndex index_;
  std::vector<std::size_t> wild_;
};

/// A part that takes such a row gets a material of its own.
void apply_patterns(std::vector<Row>& rows, const std::vector<bool>& is_settled, Model& model) {
  const PartRows patterns(rows);
  std::map<std::pair<const Row*, Index>, Index> made;
  for (Region& region : model.regions) {
    Row* row =
        patterns.find(region, model, region.material == no_index || !is_settled[region.material]);
    if (row == nullptr) continue;
    row->used = true;
    const auto [entry, is_new] =
        made.try_emplace({row, region.material}, static_cast<Index>(model.materials.size()));
    if (is_new) {
      Material material = region.material == no_index ? Material{row->match.text}
                                                      : model.materials[region.material];
      apply(*row, material);
      model.materials.push_back(std::move(material));
    }
    region.material = entry->second;
  }
}

void merge_equal_materials(Model& model) {
  const std::vector<Material> all = std::exchange(model.materials, {});
  MaterialList merged(model.materials);
  for (Region& region : model.regions) {
    if (region.material != no_index) region.material = merged.number_of(all[region.material]);
  }
}

}  // namespace

void apply_materials_file(const SourceText& source, Model& model, Diagnostics& diagnostics) {
  std::vector<Row> rows = read_material_rows(source, diagnostics);
  RowIndex index;
  for (std::size_t i = 0; i < rows.size(); ++i) index.add(rows[i], i);
  std::vector<bool> is_settled;
  for (Material& material : model.materials) {
    // A name is more particular than a density, so it wins.
    Row* best = nullptr;
    for (const std::size_t number : index.matching(material)) {
      Row& row = rows[number];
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
