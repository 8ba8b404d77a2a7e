#pragma once

#include <cstring>
#include <optional>
#include <string_view>

#include "formats/common/input/digits.h"
#include "formats/common/input/source_text.h"
#include "formats/common/input/unit_names.h"

// What the readers of mesh files share in taking text and bytes apart.
namespace deckmesh::meshes {

/// Takes the first word off `text`. It is empty if there is none.
std::string_view take_word(std::string_view& text);
/// The same for a line, without its end.
std::string_view take_line(std::string_view& text);

/// Takes three coordinates off `rest`, which is part of the source. Throws InputError.
Vec3 take_point(std::string_view& rest, const SourceText& source, Digits& digits);

/// The unit of a comment such as "File units = meters".
std::optional<Unit> unit_stated_in(std::string_view comment);

/// The bytes must be there.
template <class Value>
Value value_at(std::string_view bytes, std::size_t offset) {
  Value value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

}  // namespace deckmesh::meshes
