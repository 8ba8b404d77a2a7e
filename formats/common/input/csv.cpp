#include "formats/common/input/csv.h"

namespace deckmesh {

char separator_in(std::string_view line) {
  std::string unquoted;
  bool is_quoted = false;
  for (const char c : line) {
    if (c == '"') is_quoted = !is_quoted;
    if (!is_quoted) unquoted += c;
  }
  for (const char candidate : {';', '\t', ','}) {
    const bool only_pads_commas = candidate == '\t' && unquoted.find(",\t") != std::string::npos;
    if (unquoted.find(candidate) != std::string::npos && !only_pads_commas) return candidate;
  }
  return ' ';
}

bool take_row(const SourceText& source, std::string_view& text, char separator,
              std::vector<Field>& fields) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto ends_field = [&](char c) {
    return c == '\n' || (separator == ' ' ? is_blank(c) : c == separator);
  };
  const auto start = static_cast<std::size_t>(text.data() - source.text().data());
  fields.clear();
  std::size_t at = 0;
  do {
    while (at < text.size() && is_blank(text[at]) && (separator != '\t' || text[at] == ' ')) ++at;
    Field& field = fields.emplace_back(Field{{}, start + at});
    // A quote within a field, as in 2" pipe, is only a character.
    bool is_quoted = at < text.size() && text[at] == '"';
    for (at += is_quoted ? 1 : 0; at < text.size() && (is_quoted || !ends_field(text[at])); ++at) {
      if (!is_quoted || text[at] != '"') {
        field.text += text[at] == '\n' ? ' ' : text[at];
      } else if (text.substr(at).starts_with("\"\"")) {
        field.text += text[at++];
      } else {
        is_quoted = false;
      }
    }
    if (is_quoted) return false;
    field.text.resize(field.text.find_last_not_of(" \t") + 1);
  } while (at < text.size() && text[at++] != '\n');
  text.remove_prefix(at);
  while (!fields.empty() && fields.back().text.empty()) fields.pop_back();
  return true;
}

std::string csv_field(std::string_view text) {
  std::string result(text.find_first_of("=+-@") == 0 ? "'" : "");
  if (text.find_first_of(",;\"\n") == std::string_view::npos) return result.append(text);
  for (const char c : text) result.append(c == '"' ? 2 : 1, c);
  return '"' + result + '"';
}

}  // namespace deckmesh
