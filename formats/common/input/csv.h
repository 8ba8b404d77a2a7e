#pragma once

#include <string>
#include <vector>

#include "formats/common/input/source_text.h"

// Rows of text whose fields a separator parts.
namespace deckmesh {

struct Field {
  std::string text;
  /// Where it starts in the file.
  std::size_t offset = 0;
};

/// A semicolon, a tab, a comma, or else a blank, which stands for any run of blanks.
char separator_in(std::string_view line);

/// Takes a row off `text`, which is part of the source. Empty fields at its end are dropped.
/// Returns false if the quotation in its last field is never closed.
bool take_row(const SourceText& source, std::string_view& text, char separator,
              std::vector<Field>& fields);

/// `text` as one field of a row: quoted if need be, and never a formula to a spreadsheet.
std::string csv_field(std::string_view text);

}  // namespace deckmesh
