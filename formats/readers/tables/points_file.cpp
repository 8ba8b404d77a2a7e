#include "formats/readers/tables/points_file.h"

#include <fmt/format.h>

#include <array>

#include "formats/common/input/numbers.h"
#include "formats/common/input/table.h"
#include "formats/common/input/unit_names.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

constexpr std::array<std::string_view, 3> names{"x", "y", "z"};

bool is_number(const Field& field) {
  return parse_number(Table::with_points(field)).has_value();
}

/// From the unit that the header gives a column to the deck's.
double scale_of(const SourceText& source, const Field& given, const std::optional<Unit>& wanted) {
  if (given.text.empty()) return 1;
  const std::optional<Unit> unit = unit_named(given.text);
  if (!unit)
    source.fail(given.offset,
                fmt::format("'{}' is none of the units {}", given.text, unit_names()));
  if (!wanted)
    source.fail(given.offset, "the header gives a unit, but that of the deck is not known here");
  return unit->in(*wanted);
}

}  // namespace

std::vector<Vec3> read_points(const SourceText& source, const std::optional<Unit>& unit) {
  const auto is_header = [](const std::vector<std::string>& given) {
    const auto is_given = [&](std::string_view name) {
      return std::ranges::count(given, name) != 0;
    };
    // One that lacks a column is still a header, and is told so.
    return std::ranges::count_if(names, is_given) >= (given.size() <= 3 ? 2 : 3);
  };
  const auto is_row = [](std::span<const Field> fields) {
    return std::ranges::count_if(fields, is_number) >= 3;
  };
  Table table(source, {{{names[0]}, {names[1]}, {names[2]}}, is_header, is_row});
  Vec3 scales;
  std::size_t least_width = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto& [place, own_unit] = table.column(axis);
    if (!place)
      source.fail(table.header()[0].offset,
                  fmt::format("the header has no column '{}'", names[axis]));
    scales[axis] = scale_of(source, own_unit, unit);
    least_width = std::max(least_width, *place + 1);
  }
  std::size_t width = table.header().size();
  std::vector<Vec3> points;
  table.for_each_row([&](std::span<const Field> row) {
    if (width == 0 && std::ranges::none_of(row, is_number))
      source.fail(row[0].offset,
                  "this is no point, and no header with columns x, y and z follows it");
    if (width == 0) width = row.size();
    if (row.size() < least_width) source.fail(row[0].offset, "a point needs x, y and z");
    if (row.size() > width) {
      source.fail(row[width].offset,
                  "this row has more fields than the first; is a comma used as a decimal point?");
    }
    Vec3& point = points.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = scales[axis] * table.number(table.field(row, axis), names[axis]);
  });
  if (points.empty()) throw InputError("this file has no points", {source.name()});
  return points;
}

}  // namespace deckmesh
