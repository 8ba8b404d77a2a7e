#include "formats/readers/tables/materials_file.h"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "formats/common/input/csv.h"
#include "formats/common/input/numbers.h"
#include "formats/common/materials/composition.h"
#include "formats/common/patterns.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

struct Row {
  Field match;
  /// Set if `match` is a number.
  std::optional<double> matched_density;
  /// What the row leaves empty stays as it was.
  Material change;
  bool used = false;

  bool matches(const Material& material) const {
    if (!matched_density) return same_word(match.text, material.name);
    return material.density &&
           std::abs(*material.density - *matched_density) <= 1e-9 * *matched_density;
  }
};

Row read_row(const SourceText& source, std::span<const Field> fields) {
  if (fields.size() < 2 || fields.size() > 4 || fields[0].text.empty()) {
    source.fail(fields[0].offset,
                "a row reads match,density,composition,name; for example BONE,1.85,Ca3P2O8");
  }
  Row row{fields[0], parse_number(fields[0].text), {fields.size() > 3 ? fields[3].text : ""}};
  if (!fields[1].text.empty()) {
    row.change.density = number_in(source, fields[1], "the density");
    if (row.change.density < 0.0) source.fail(fields[1].offset, "a density cannot be negative");
  }
  if (fields.size() > 2 && !fields[2].text.empty()) {
    try {
      set_composition(row.change, fields[2].text);
    } catch (const std::invalid_argument& error) {
      source.fail(fields[2].offset, error.what());
    }
  }
  return row;
}

std::size_t column_of(std::span<const Field> header, std::string_view name) {
  return std::ranges::find_if(header,
                              [&](const Field& field) { return same_word(field.text, name); }) -
         header.begin();
}

/// The places of match, density, composition and name, and then how many fields a row may have. A
/// header that has no `match` only stands over the usual order.
std::vector<std::size_t> columns_in(std::span<const Field> header) {
  std::vector<std::size_t> columns;
  for (const std::string_view name : {"match", "density", "composition", "name"})
    columns.push_back(column_of(header, name));
  if (columns[0] == header.size() ||
      (columns[0] == 0 && columns[1] == 1 && header.size() <= 4 && columns[3] != 2))
    return {};
  columns.push_back(header.size());
  return columns;
}

std::vector<Row> read_rows(const SourceText& source) {
  std::vector<Row> rows;
  bool is_first = true;
  std::vector<std::size_t> columns;
  for_each_row(source, [&](std::span<const Field> fields) {
    if (std::exchange(is_first, false) && column_of(fields, "density") < fields.size()) {
      columns = columns_in(fields);
      return;
    }
    std::vector<Field> ordered(fields.begin(), fields.end());
    if (!columns.empty()) {
      if (fields.size() > columns.back())
        source.fail(
            fields.back().offset,
            "this row has more fields than the header; is a comma used as a decimal point?");
      ordered.assign(4, {"", fields[0].offset});
      for (std::size_t i = 0; i < 4; ++i) {
        if (columns[i] < fields.size()) ordered[i] = fields[columns[i]];
      }
    }
    Row row = read_row(source, ordered);
    for (const Row& earlier : rows) {
      if (earlier.matches({row.match.text, row.matched_density})) {
        source.fail(row.match.offset,
                    fmt::format("'{}' already has a row, on line {}", row.match.text,
                                source.location(earlier.match.offset).line));
      }
    }
    rows.push_back(std::move(row));
  });
  return rows;
}

void apply(const Material& change, Material& material) {
  if (!change.name.empty()) material.name = change.name;
  if (change.density) material.density = change.density;
  if (!change.formula.empty() || !change.fractions.empty()) {
    material.formula = change.formula;
    material.fractions = change.fractions;
  }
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
      return is_open && goes_by(row->match.text, region, model);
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
      apply((*found)->change, material);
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
  for (Material& material : originals) material.name = names.take(material.name);
  model.materials = std::move(originals);
}

}  // namespace

void apply_materials_file(const SourceText& source, Model& model, Diagnostics& diagnostics) {
  std::vector<Row> rows = read_rows(source);
  std::vector<bool> is_settled;
  for (Material& material : model.materials) {
    // A name is more particular than a density, so it wins.
    Row* best = nullptr;
    for (Row& row : rows) {
      if (!row.matches(material)) continue;
      row.used = true;
      if (best == nullptr || !row.matched_density) best = &row;
    }
    if (best != nullptr) apply(best->change, material);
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
