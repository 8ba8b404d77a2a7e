#include "formats/common/input/decoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  std::string input(bytes);
  std::string output(4 * input.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread != 0) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

/// Null unless a mark or the zeros at the start show one.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (bytes.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return "UTF-32BE";
  const bool has_pair = bytes.size() >= 2;
  if (bytes.starts_with("\xFF\xFE") || (has_pair && bytes[0] != 0 && bytes[1] == 0))
    return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (has_pair && bytes[0] == 0)) return "UTF-16BE";
  return nullptr;
}

/// A word or two of Chinese or Korean can pass for UTF-8 by chance, but no more than that.
bool is_beyond_chance(std::string_view utf8) {
  return std::ranges::count_if(utf8, continues_character) > 2 ||
         std::ranges::any_of(utf8, [](unsigned char c) { return c >= 0xE0; });
}

/// Files called Shift JIS come from Windows, whose version keeps the backslash.
std::string name_for_iconv(std::string name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) { return c == '-' || c == '_' || c == ' '; });
  if (letters == "shiftjis" || letters == "sjis") return "CP932";
  if (letters == "latin1") return "ISO-8859-1";
  return name;
}

/// Undoes what editors and word processors do to plain text.
std::string plain(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 18> replacements{{
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\x1A", ""},
      {"\uFEFF", ""},
      {"\u200B", ""},
      {"\u00A0", " "},
      {"\u202F", " "},
      {"\u2009", " "},
      {"\u2212", "-"},
      {"\u2013", "-"},
      {"\u201C", "\""},
      {"\u201D", "\""},
      {"\u201E", "\""},
      {"\u2018", "'"},
      {"\u2019", "'"},
      {"\u2010", "-"},
      {"\u2011", "-"},
      {"\u2028", "\n"},
  }};
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto* unusual = std::ranges::find_if(
        text, [](unsigned char c) { return c >= 0x80 || c == '\r' || c == 0x1A; });
    result.append(text.begin(), unusual);
    text = {unusual, text.end()};
    const auto* match = std::ranges::find_if(
        replacements, [&](const auto& replacement) { return text.starts_with(replacement.first); });
    const std::string_view taken = match == replacements.end() ? text.substr(0, 1) : match->first;
    result += match == replacements.end() ? taken : match->second;
    text.remove_prefix(taken.size());
  }
  return result;
}

}  // namespace

bool is_plain_ascii(std::string_view bytes) {
  // With no early exit, the compiler takes many bytes at a time.
  unsigned char unusual = 0;
  for (const char c : bytes)
    unusual |= static_cast<int>(static_cast<signed char>(c) <= 0) | static_cast<int>(c == '\r') |
               static_cast<int>(c == 0x1A);
  return unusual == 0;
}

std::optional<DecodedText> decode(std::string_view bytes, const std::string& encoding) {
  const char* wide = wide_encoding_of(bytes);
  std::optional<std::string> text = to_utf8(bytes, wide != nullptr ? wide : "UTF-8");
  if (wide == nullptr && !encoding.empty() && !(text && is_beyond_chance(*text))) {
    if (auto named = to_utf8(bytes, name_for_iconv(encoding).c_str())) text = std::move(named);
  }
  const bool is_guessed = !text && wide == nullptr && encoding.empty();
  if (is_guessed) text = to_utf8(bytes, "WINDOWS-1252");
  if (is_guessed && !text) text = to_utf8(bytes, "ISO-8859-1");
  if (!text || text->find('\0') != std::string::npos) return std::nullopt;
  return DecodedText{plain(*text), is_guessed};
}

bool is_known_encoding(const std::string& name) {
  return to_utf8("", name_for_iconv(name).c_str()).has_value();
}

}  // namespace deckmesh
