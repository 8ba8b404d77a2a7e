#include "formats/readers/meshes/scanning.h"

#include "formats/common/input/numbers.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {

std::string_view take_word(std::string_view& text) {
  const auto is_blank = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
  const auto* start = std::ranges::find_if_not(text, is_blank);
  const auto* end = std::find_if(start, text.end(), is_blank);
  text = {end, text.end()};
  return {start, end};
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

Vec3 take_point(std::string_view& rest, const SourceText& source, Digits& digits) {
  Vec3 point;
  for (int axis = 0; axis < 3; ++axis) {
    std::string_view word = take_word(rest);
    if (word == "\\") word = take_word(rest);
    const std::optional<double> value = parse_number(word);
    if (!value) {
      source.fail(
          word.data() - source.text().data(),
          "a vertex needs three finite numbers, with a decimal point and blanks between them");
    }
    point[axis] = *value;
    digits.count(word, Digits::Role::position);
  }
  return point;
}

std::optional<Unit> unit_stated_in(std::string_view comment) {
  std::string letters = lower_case(comment);
  std::ranges::replace_if(
      letters, [](char c) { return !is_letter(c) && !is_digit(c) && c != '_' && c != '/'; }, ' ');
  std::vector<std::string_view> words;
  for (std::string_view rest = letters; !trimmed(rest).empty();) words.push_back(take_word(rest));
  const auto word_at = [&](std::size_t i) { return i < words.size() ? words[i] : ""; };
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] != "unit" && words[i] != "units") continue;
    if (i >= 2 && words[i - 1] == "as") return unit_named(words[i - 2]);
    std::size_t next = i + 1;
    if (word_at(next) == "are" || word_at(next) == "is") ++next;
    // "In" is the inch only where it ends the sentence.
    if (word_at(next) == "in" && next + 1 < words.size()) ++next;
    if (const std::optional<Unit> unit = unit_named(word_at(next))) return unit;
  }
  return std::nullopt;
}

}  // namespace deckmesh::meshes
