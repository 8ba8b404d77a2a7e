#include "formats/readers/tables/points_file.h"

#include <fmt/format.h>

#include <array>

#include "formats/common/input/csv.h"
#include "kernel/support/words.h"

namespace deckmesh {

std::vector<Vec3> read_points(const SourceText& source) {
  constexpr std::array<std::string_view, 3> names{"x", "y", "z"};
  std::array<std::size_t, 3> columns{0, 1, 2};
  std::size_t width = 0;
  std::vector<Vec3> points;
  for_each_row(source, [&](std::span<const Field> fields) {
    const auto starts_with_letter = [](const Field& field) {
      return field.text.empty() || is_letter(field.text.front());
    };
    const bool is_first = width == 0;
    if (is_first) width = fields.size();
    if (is_first && std::ranges::all_of(fields, starts_with_letter)) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto column = std::ranges::find_if(
            fields, [&](const Field& field) { return same_word(field.text, names[axis]); });
        if (column == fields.end()) {
          source.fail(fields[0].offset, fmt::format("the header has no column '{}'", names[axis]));
        }
        columns[axis] = static_cast<std::size_t>(column - fields.begin());
      }
      return;
    }
    if (fields.size() <= std::ranges::max(columns)) {
      source.fail(fields[0].offset, "a point needs x, y and z");
    }
    if (fields.size() > width) {
      source.fail(fields[width].offset,
                  "this row has more fields than the first; is a comma used as a decimal point?");
    }
    Vec3& point = points.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = number_in(source, fields[columns[axis]], names[axis]);
    }
  });
  if (points.empty()) throw InputError("this file has no points", {source.name()});
  return points;
}

}  // namespace deckmesh
