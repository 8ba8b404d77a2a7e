#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

// Names and the wording of messages. Letter case is that of ASCII, whatever the locale.
namespace deckmesh {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
/// Whether `c` is a byte of a UTF-8 character other than its first.
inline bool continues_character(char c) {
  return (static_cast<unsigned char>(c) & 0xC0) == 0x80;
}

std::string lower_case(std::string_view text);
bool same_word(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);
/// At most `size` bytes, and no part of a character.
std::string_view start_of(std::string_view text, std::size_t size);
/// `text` with a blank for each control character.
std::string printable(std::string_view text);

/// "a, b and c". Past `most` words, the rest are counted.
std::string list_of(const std::vector<std::string_view>& words,
                    std::string_view conjunction = "and", std::size_t most = 100);
/// "1 part", "2 parts".
std::string count_of(std::size_t count, std::string_view noun);
/// "; did you mean 'X'?" if one of `choices` is a slip of the finger from `word`, or else nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& choices);

/// Hands out names that differ in more than letter case, as file names must.
class UniqueNames {
 public:
  /// `wanted` if it is free, or else `wanted_N` with the first free N from `number` on.
  std::string take(const std::string& wanted, std::size_t number = 2);
  /// Takes a name as it is, unless `keep` has had the very same. `take` then stays clear of it.
  bool keep(const std::string& name);

 private:
  bool insert(std::string_view name);

  /// In lower case, or as they were kept, each ended by a zero. With a million names, a set of
  /// strings would take longer than reading the file.
  std::string taken_;
  /// An open-addressed table of hashes, and of places in `taken_` counted from 1.
  std::vector<std::pair<std::size_t, std::size_t>> slots_;
  std::size_t count_ = 0;
};

}  // namespace deckmesh
