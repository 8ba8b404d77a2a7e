#pragma once

#include <bit>

#include "kernel/support/words.h"

namespace deckmesh {

/// Takes the first character off UTF-8 text, which must not be empty.
inline char32_t take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text.front());
  char32_t bits = first & (0x7FU >> std::countl_one(first));
  for (text.remove_prefix(1); !text.empty() && continues_character(text.front());
       text.remove_prefix(1))
    bits = bits << 6U | (text.front() & 0x3FU);
  return bits & 0x1FFFFFU;
}

}  // namespace deckmesh
