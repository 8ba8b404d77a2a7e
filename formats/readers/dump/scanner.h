#pragma once

#include <map>

#include "formats/common/input/digits.h"
#include "formats/common/input/source_text.h"
#include "formats/readers/dump/known_sections.h"
#include "formats/readers/dump/single_precision.h"

namespace deckmesh::dump {

/// Reads the words and numbers of a dump, and keeps the warnings. `what` names the thing that is
/// expected, for the InputError that is thrown if something else comes.
class Scanner {
 public:
  Scanner(const SourceText& source, Diagnostics& diagnostics)
      : source_(source), text_(source.text()), diagnostics_(diagnostics) {}

  /// `#` and `;` are words by themselves. At the end of the file the word is empty.
  std::string_view peek();
  std::string_view word();
  /// Up to the first of the characters, or the end of the file. It is not consumed.
  std::string_view peek_until(std::string_view characters) const;
  /// Goes on after a piece of the text.
  void skip(std::string_view piece) { at_ = offset_of(piece) + piece.size(); }

  double number(std::string_view what, Digits::Role role = Digits::Role::size);
  Vec3 point(std::string_view what);
  Vec3 direction(std::string_view what);
  /// A point of the xy plane.
  Vec3 plane_point(std::string_view what);
  std::size_t whole_number(std::string_view what);
  /// The same for a number of things that are to follow, so the file must have room for them.
  std::size_t count(std::string_view what);

  /// The word that was read last.
  std::string_view last() const { return last_; }
  KnownSections& sections() { return sections_; }
  const Digits& digits() const { return digits_; }
  bool was_single_precision() const { return single_precision_.is_evident(); }
  SourceLocation location(std::string_view piece) const {
    return source_.location(offset_of(piece));
  }

  [[noreturn]] void fail(std::string_view piece, std::string message) const;
  [[noreturn]] void fail_for_lack_of(std::string_view what);
  /// Past a few with the same message, they are only counted.
  void warn(std::string_view piece, const std::string& message,
            Severity severity = Severity::warning);
  /// Says how many were only counted.
  void finish();

 private:
  std::size_t offset_of(std::string_view piece) const { return piece.data() - text_.data(); }

  const SourceText& source_;
  std::string_view text_;
  Diagnostics& diagnostics_;
  std::size_t at_ = 0;
  std::string_view last_ = text_.substr(0, 0);
  Digits digits_;
  SinglePrecision single_precision_;
  KnownSections sections_;
  std::map<std::pair<std::string, Severity>, std::size_t> repeats_;
};

bool is_whole_number(std::string_view word);

}  // namespace deckmesh::dump
