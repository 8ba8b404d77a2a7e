#include "formats/common/output/xml.h"

#include <array>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// Of the character that `text` starts with; zero if that is not UTF-8, or not allowed in XML.
std::size_t character_size(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return byte(0) >= ' ' ? 1 : 0;
  const std::size_t size = byte(0) < 0xE0 ? 2 : (byte(0) < 0xF0 ? 3 : 4);
  if (byte(0) < 0xC2 || text.size() < size) return 0;
  char32_t code = byte(0) & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if (!continues_character(text[i])) return 0;
    code = code << 6U | (byte(i) & 0x3FU);
  }
  if (size == 4) return byte(0) <= 0xF4 && code >= 0x10000 && code <= 0x10FFFF ? 4 : 0;
  return size == 2 || (code >= 0x800 && code < 0xD800) || (code >= 0xE000 && code <= 0xFFFD) ? size
                                                                                             : 0;
}

}  // namespace

std::string as_attribute(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t size = character_size(text);
    // lib3mf takes these only by their names.
    constexpr std::array<std::string_view, 4> entities{"&amp;", "&lt;", "&gt;", "&quot;"};
    if (const std::size_t i = std::string_view("&<>\"").find(text[0]); i < entities.size()) {
      result += entities[i];
    } else {
      result += size == 0 ? "_" : text.substr(0, size);
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

}  // namespace deckmesh
