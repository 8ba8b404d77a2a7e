#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace deckmesh {

struct DecodedText {
  /// In UTF-8 with LF line ends, and without what word processors make of blanks and quotes.
  std::string text;
  /// Whether nothing showed the encoding, so that Windows-1252 was taken.
  bool is_guessed = false;
};

/// Whether decoding would leave the bytes as they are.
bool is_plain_ascii(std::string_view bytes);
/// Gives nothing for bytes that are no text. `encoding`, if not empty, is that of text which is not
/// plainly UTF-8, UTF-16 or UTF-32.
std::optional<DecodedText> decode(std::string_view bytes, const std::string& encoding = "");
bool is_known_encoding(const std::string& name);

}  // namespace deckmesh
