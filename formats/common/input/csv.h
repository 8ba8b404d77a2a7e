#pragma once

#include <functional>
#include <span>
#include <string>

#include "formats/common/input/source_text.h"

namespace deckmesh {

struct Field {
  std::string text;
  /// Where it starts in the file.
  std::size_t offset = 0;
};

/// Calls `visit` with the fields of each row. Blank rows and those that start with "# " are
/// skipped. The first row shows the separator: a semicolon, a tab, a comma, or else blanks.
void for_each_row(const SourceText& source,
                  const std::function<void(std::span<const Field>)>& visit);

/// The number in a field. Throws InputError, in which `what` names the value, if there is none.
double number_in(const SourceText& source, const Field& field, std::string_view what);

/// `text` as one field of a row, quoted if need be.
std::string csv_field(std::string_view text);

}  // namespace deckmesh
