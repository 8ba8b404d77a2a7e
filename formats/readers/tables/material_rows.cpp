#include "formats/readers/tables/material_rows.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/common/input/numbers.h"
#include "formats/common/input/table.h"
#include "formats/common/materials/composition.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

enum Column : std::size_t { match, density, composition, name, excitation_energy };

const TableForm& form() {
  static const TableForm table{
      {{"match", "part", "file", "tissue", "region", "material", "name"},
       {"density", "rho", "dichte"},
       {"composition", "formula", "formel", "mass fractions", "mass_fractions"},
       {"name", "new name", "new_name", "material"},
       {"excitation_energy", "excitation energy", "mean_excitation_energy",
        "mean excitation energy", "excitation", "mee", "i", "i_ev"}},
      [](const std::vector<std::string>& names) {
        const auto has = [&](Column column) {
          return std::ranges::find_first_of(names, table.columns[column]) != names.end();
        };
        const bool has_number = std::ranges::any_of(
            names, [](const std::string& word) { return parse_number(word).has_value(); });
        const auto count = std::ranges::count_if(std::array{match, density, composition}, has);
        return !has_number && names.size() >= 2 &&
               (count >= 2 || (has(density) && names.size() <= 4) ||
                (names[0] == "match" && (has(name) || has(excitation_energy))));
      },
      [](std::span<const Field> fields) {
        return fields.size() >= 2 &&
               (fields[1].text.empty() ||
                std::ranges::any_of(fields.subspan(1), [](const Field& field) {
                  return parse_number(Table::with_points(field)).has_value();
                }));
      }};
  return table;
}

/// To g/cm³.
double scale_of(const SourceText& source, const Field& given) {
  std::string unit = given.text;
  // The last byte of a raised 3.
  std::ranges::replace(unit, '\xB3', '3');
  std::erase_if(unit, [](char c) { return !is_letter(c) && !is_digit(c); });
  for (const std::string_view known : {"", "gcm3", "gcc", "gccm", "gml", "kgl", "kgdm3", "tm3"}) {
    if (unit == known) return 1;
  }
  for (const std::string_view known : {"kgm3", "mgcm3", "mgcc", "mgml", "gl"}) {
    if (unit == known) return 1e-3;
  }
  source.fail(
      given.offset,
      fmt::format("'{}' is no unit of density that is known; give g/cm3 or kg/m3", given.text));
}

MaterialRow row_of(const SourceText& source, Table& table, std::span<const Field> fields,
                   double scale, Diagnostics& diagnostics) {
  const auto warn = [&](const Field& field, const std::string& doubt) {
    if (!doubt.empty())
      diagnostics.push_back(source.diagnostic(Severity::warning, field.offset, doubt));
  };
  const Field& key = table.field(fields, match);
  if (key.text.empty() || (!table.has_header() && (fields.size() < 2 || fields.size() > 5))) {
    source.fail(fields[0].offset,
                "a row reads match,density,composition,name; for example BONE,1.85,Ca3P2O8");
  }
  MaterialRow row{key, parse_number(Table::with_points(key)), {table.field(fields, name).text}};
  if (const Field& given = table.field(fields, density); !given.text.empty()) {
    // Dividing gives the very number that g/cm³ would have been typed as.
    row.change.density = table.number(given, "the density") / (1 / scale);
    if (row.change.density < 0.0) source.fail(given.offset, "a density cannot be negative");
    warn(given, doubt_of_density(row.change));
  }
  if (const Field& given = table.field(fields, composition); !given.text.empty()) {
    if (is_digit(given.text[0]) && given.text.find('%') == std::string::npos && !table.has_header())
      source.fail(given.offset, "this is no composition; is a comma used as a decimal point?");
    try {
      const CompositionHints hints = set_composition(row.change, Table::with_points(given));
      row.usual_density = hints.usual_density;
      warn(given, hints.doubt);
      if (!hints.doubt.empty()) diagnostics.back().is_guess = true;
    } catch (const std::invalid_argument& error) {
      source.fail(given.offset, error.what());
    }
  }
  if (const Field& given = table.field(fields, excitation_energy); !given.text.empty()) {
    row.change.excitation_energy = table.number(given, "the mean excitation energy");
    if (!is_excitation_energy(*row.change.excitation_energy))
      source.fail(given.offset, excitation_energy_rule);
  }
  return row;
}

}  // namespace

void RowIndex::add(const MaterialRow& row, std::size_t number) {
  if (row.matched_density) {
    by_density_.emplace(*row.matched_density, number);
  } else {
    by_name_.emplace(lower_case(row.match.text), number);
  }
}

std::optional<std::size_t> RowIndex::named(std::string_view text) const {
  const auto found = by_name_.find(lower_case(text));
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::size_t> RowIndex::matching(const Material& material) const {
  std::vector<std::size_t> rows;
  for (const std::string& name : {material.name, material.given_name}) {
    if (const auto row = named(name)) rows.push_back(*row);
  }
  if (const std::optional<double>& density = material.density) {
    for (auto entry = by_density_.lower_bound(*density * (1 - 1e-9));
         entry != by_density_.end() && entry->first <= *density * (1 + 1e-9); ++entry)
      rows.push_back(entry->second);
  }
  std::ranges::sort(rows);
  return rows;
}

std::vector<MaterialRow> read_material_rows(const SourceText& source, Diagnostics& diagnostics) {
  Table table(source, form());
  if (!table.column(match).place) {
    const std::vector<std::string_view> unknown = table.unknown_names();
    const Field& first = table.header()[0];
    if (!first.text.empty() && (unknown.empty() || unknown[0] != first.text))
      source.fail(first.offset, "the header has no column 'match', for what each row is about");
    table.column(match).place = 0;
  }
  if (const std::vector<std::string_view> unknown = table.unknown_names(); !unknown.empty()) {
    diagnostics.push_back({Severity::note,
                           fmt::format("columns that are passed over: {}", list_of(unknown)),
                           {source.name()}});
  }
  const double scale = scale_of(source, table.column(density).unit);
  std::vector<MaterialRow> rows;
  RowIndex index;
  table.for_each_row([&](std::span<const Field> fields) {
    MaterialRow row = row_of(source, table, fields, scale, diagnostics);
    const std::vector<std::size_t> earlier = index.matching({row.match.text, row.matched_density});
    if (!earlier.empty()) {
      source.fail(row.match.offset,
                  fmt::format("'{}' already has a row, on line {}", row.match.text,
                              source.location(rows[earlier.front()].match.offset).line));
    }
    index.add(row, rows.size());
    rows.push_back(std::move(row));
  });
  if (rows.empty())
    diagnostics.push_back(
        {Severity::warning, "this table has no rows, so it changes nothing", {source.name()}});
  return rows;
}

}  // namespace deckmesh
