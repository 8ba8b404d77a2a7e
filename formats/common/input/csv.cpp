#include "formats/common/input/csv.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/common/input/numbers.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

char separator_in(std::string_view line) {
  for (const char candidate : {';', '\t', ','}) {
    const bool only_pads_commas = candidate == '\t' && line.find(",\t") != std::string_view::npos;
    if (line.find(candidate) != std::string_view::npos && !only_pads_commas) return candidate;
  }
  return ' ';
}

void split(const SourceText& source, std::string_view line, char separator,
           std::vector<Field>& fields) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto separates = [&](char c) { return separator == ' ' ? is_blank(c) : c == separator; };
  const auto start = static_cast<std::size_t>(line.data() - source.text().data());
  fields.clear();
  for (std::size_t at = 0; at <= line.size(); ++at) {
    while (at < line.size() && is_blank(line[at]) && (separator != '\t' || line[at] == ' ')) ++at;
    Field field{{}, start + at};
    bool quoted = false;
    for (; at < line.size() && (quoted || !separates(line[at])); ++at) {
      if (line[at] != '"') {
        field.text += line[at];
      } else if (quoted && line.substr(at).starts_with("\"\"")) {
        field.text += line[at++];
      } else {
        quoted = !quoted;
      }
    }
    if (quoted) source.fail(field.offset, "this quotation is not closed on its line");
    field.text.resize(field.text.find_last_not_of(" \t") + 1);
    fields.push_back(std::move(field));
  }
  while (!fields.empty() && fields.back().text.empty()) fields.pop_back();
}

}  // namespace

void for_each_row(const SourceText& source,
                  const std::function<void(std::span<const Field>)>& visit) {
  std::vector<Field> fields;
  char separator = 0;
  for (std::string_view rest = source.text(); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    const std::string_view content = trimmed(line);
    // Within a table, "#DIV/0!" is a spreadsheet's error rather than a comment.
    const bool is_comment = content == "#" || content.starts_with(separator == 0 ? "#" : "# ");
    if (content.empty() || is_comment) continue;
    if (separator == 0 && content.size() == 5 && content.starts_with("sep=")) {
      separator = content.back();
      continue;
    }
    if (separator == 0) separator = separator_in(content);
    split(source, line, separator, fields);
    if (!fields.empty()) visit(fields);
  }
}

double number_in(const SourceText& source, const Field& field, std::string_view what) {
  if (const auto value = parse_number(field.text)) return *value;
  std::string with_point = field.text;
  std::ranges::replace(with_point, ',', '.');
  source.fail(field.offset,
              fmt::format("{} must be a number, not '{}'{}", what, field.text,
                          parse_number(with_point) ? "; write a decimal point, not a comma" : ""));
}

std::string csv_field(std::string_view text) {
  if (text.find_first_of(",\"\n") == std::string_view::npos) return std::string(text);
  std::string result = "\"";
  for (const char c : text) result.append(c == '"' ? 2 : 1, c);
  return result + '"';
}

}  // namespace deckmesh
