#pragma once

#include <string_view>

#include "formats/readers/forbild/deck_file.h"
#include "kernel/support/words.h"

namespace deckmesh::forbild {

struct Place {
  const DeckFile* file = nullptr;
  std::size_t offset = 0;
};

struct Token {
  enum class Kind : unsigned char { end, word, number, string, symbol };

  Kind kind = Kind::end;
  bool starts_line = false;
  bool follows_blank = false;
  /// Set on a macro's name within its own expansion, where it is never replaced.
  bool is_final = false;
  /// A string has its quotes.
  std::string_view text{};
  /// Where the deck wrote it, or called the macro that gave it.
  Place place{};
  /// Where it stands in a macro's body, if it came from one.
  Place definition{};
  /// The name of that macro, if it has no parameters.
  std::string_view constant{};

  bool is_end() const { return kind == Kind::end; }
  bool is(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
  bool is_keyword(std::string_view word) const {
    return kind == Kind::word && same_word(text, word);
  }
  std::string_view unquoted() const { return text.substr(1, text.size() - 2); }
  SourceLocation location() const { return place.file->location(place.offset); }
};

}  // namespace deckmesh::forbild
