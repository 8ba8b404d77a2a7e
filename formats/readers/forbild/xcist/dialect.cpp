#include "formats/readers/forbild/xcist/dialect.h"

#include <sstream>

namespace deckmesh::forbild::xcist {

bool names_material(std::string_view text) {
  constexpr std::string_view key = "material";
  for (std::size_t at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1)) {
    const std::string_view rest = trimmed(text.substr(at + key.size(), 20));
    const std::string_view line = text.substr(0, at).substr(text.rfind('\n', at) + 1);
    if (rest.starts_with('=') && trimmed(rest.substr(1)).starts_with('\'') &&
        line.find("//") == std::string_view::npos)
      return true;
  }
  return false;
}

std::string in_forbild_syntax(std::string_view text) {
  std::string result(text);
  bool is_comment = false;
  char quote = 0;
  for (char& c : result) {
    if (c == '\n') {
      is_comment = false;
      quote = 0;
    } else if (is_comment || (c == '#' && quote == 0)) {
      is_comment = true;
      c = ' ';
    } else if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
      quote = quote == 0 ? c : '\0';
      c = '"';
    }
  }
  return result;
}

void fill_in(Entry& entry, std::string_view keys) {
  if (!entry.formula.empty())
    throw StatementError(
        entry.formula_key,
        "XCIST has material='name' in place of a formula; for a FORBILD deck, add --from forbild");
  if (!entry.density) entry.density = {entry.start, 1, ""};
  if (!entry.density->value)
    throw StatementError(entry.density->key,
                         "in XCIST this is a number, which multiplies the density of the material");
  if (entry.material.empty()) entry.material = "water";
  std::istringstream words{std::string(keys)};
  for (std::string key; words >> key;) {
    if (!key.ends_with(')') && entry.find(key) == nullptr)
      entry.settings.push_back({entry.type, key, 1.0});
  }
}

}  // namespace deckmesh::forbild::xcist
