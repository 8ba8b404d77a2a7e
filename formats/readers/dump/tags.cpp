#include "formats/readers/dump/tags.h"

#include "formats/common/input/numbers.h"
#include "formats/readers/dump/entities.h"
#include "kernel/support/words.h"

namespace deckmesh::dump {
namespace {

/// A value may span lines, so one whose `;` is missing would swallow the geometry after it.
bool runs_into_geometry(std::string_view value) {
  for (std::size_t at = value.find('\n'); at != std::string_view::npos;
       at = value.find('\n', at + 1)) {
    const std::string_view line = trimmed(value.substr(at + 1, value.find('\n', at + 1) - at - 1));
    const std::string_view first = line.substr(0, line.find_first_of(" \t"));
    const std::string_view rest = trimmed(line.substr(first.size()));
    if (line.ends_with('#') ||
        (is_keyword(first) && parse_number(rest.substr(0, rest.find_first_of(" \t")))))
      return true;
  }
  return false;
}

}  // namespace

std::vector<Tag> read_tags(Scanner& scanner) {
  std::vector<Tag> tags;
  while (true) {
    const std::string_view key = scanner.peek();
    if (key.empty() || key == "#" || is_whole_number(key) || key == "T" || key == "C" || key == "I")
      return tags;
    if (parse_number(key)) scanner.fail(key, "expected a tag, not a number");
    scanner.word();
    if (key == ";") continue;
    const std::string_view value = scanner.peek_until(";");
    if (runs_into_geometry(value) ||
        (is_keyword(key) && value.find('#') != std::string_view::npos)) {
      scanner.fail(key, is_keyword(key) ? "the number of entities must come before the first"
                                        : "this tag has no closing ;");
    }
    scanner.skip(value);
    if (scanner.word().empty()) scanner.fail(key, "this tag has no closing ;");
    tags.push_back({std::string(key), printable(trimmed(value))});
  }
}

std::string_view tag_value(const std::vector<Tag>& tags, std::string_view key) {
  for (const Tag& tag : tags) {
    if (tag.key == ".k5") break;
    if (same_word(tag.key, key)) return tag.value;
  }
  return {};
}

}  // namespace deckmesh::dump
