#include "formats/common/input/table.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/common/input/numbers.h"
#include "kernel/support/words.h"
#include "kernel/units.h"

namespace deckmesh {
namespace {

/// So many lines of title may stand above a header.
constexpr int most_title_lines = 30;

std::string_view first_line(std::string_view text) {
  return text.substr(0, text.find('\n'));
}

void skip_line(std::string_view& text) {
  text.remove_prefix(std::min(text.size(), first_line(text).size() + 1));
}

/// Within a table, "#DIV/0!" is a spreadsheet's error rather than a comment. Markdown's fences
/// count as comments.
bool is_comment(std::string_view line, bool is_within_table) {
  line = trimmed(line);
  return line == "#" || line.starts_with("```") || line.starts_with(is_within_table ? "# " : "#");
}

/// The first line that is neither blank nor a comment.
std::string_view first_content(std::string_view text) {
  while (!text.empty() &&
         (trimmed(first_line(text)).empty() || is_comment(first_line(text), false)))
    skip_line(text);
  return first_line(text);
}

std::string_view without_brackets(std::string_view unit) {
  unit = trimmed(unit);
  if (unit.find_first_of("([") == 0) unit.remove_prefix(1);
  if (unit.ends_with(')') || unit.ends_with(']')) unit.remove_suffix(1);
  return trimmed(unit.starts_with("in ") ? unit.substr(3) : unit);
}

/// "x (cm)", "x [cm]", "x/cm", "x in cm" and "x_cm" are all x, in cm.
std::pair<std::string, std::string> name_and_unit(std::string_view heading) {
  const std::string text = lower_case(trimmed(heading));
  std::size_t end = std::min(text.find_first_of("([/"), text.find(" in "));
  if (const std::size_t mark = text.find_first_of(" _"); mark < end) {
    const std::string_view rest = std::string_view(text).substr(mark + 1);
    if (find_unit(rest) || rest.starts_with("g/") || rest.starts_with("kg") ||
        rest.starts_with("g_") || rest.starts_with("mg"))
      end = mark;
  }
  if (end == std::string::npos) return {text, ""};
  const std::size_t start = text[end] == '/' || text[end] == '_' ? end + 1 : end;
  return {std::string(trimmed(text.substr(0, end))),
          std::string(without_brackets(text.substr(start)))};
}

/// Whether the mark could as well part thousands, as in "1,250".
bool may_be_grouped(std::string_view number, std::size_t mark) {
  const std::size_t start = number.find_first_not_of("+-");
  return number.size() == mark + 4 && mark > start && mark - start <= 3 && number[start] != '0' &&
         std::ranges::all_of(number.substr(mark + 1), is_digit);
}

}  // namespace

Table::Table(const SourceText& source, const TableForm& form)
    : source_(source), rest_(source.text()), columns_(form.columns.size()) {
  if (const std::string_view line = first_content(rest_);
      lower_case(line).starts_with("sep=") && line.size() >= 5 &&
      trimmed(line.substr(5)).find_first_not_of(line[4]) == line.npos) {
    separator_ = line[4];
    rest_ = {line.begin(), rest_.end()};
    skip_line(rest_);
  }
  const std::string_view all = rest_;
  for (int count = 0; count < most_title_lines && !rest_.empty();) {
    const std::string_view line = trimmed(first_line(rest_));
    const bool is_commented = is_comment(line, false);
    if (!line.empty() && try_header(line, is_commented, form)) {
      find_columns(form);
      take_row_of_units();
      return;
    }
    skip_line(rest_);
    if (line.empty() || is_commented) continue;
    ++count;
    std::vector<Field> fields;
    std::string_view own = line;
    if (take_row(source_, own, separator_ != 0 ? separator_ : separator_in(line), fields) &&
        form.is_row(fields))
      break;
  }
  const std::string_view first = first_content(all);
  rest_ = {first.begin(), all.end()};
  if (separator_ == 0) separator_ = separator_in(first);
  for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i].place = i;
}

/// It takes the line off `rest_` if it is the header.
bool Table::try_header(std::string_view line, bool is_comment, const TableForm& form) {
  if (is_comment) line = trimmed(line.substr(1));
  if (line.empty()) return false;
  const char own = separator_ != 0 ? separator_ : separator_in(line);
  std::string_view rest(line.begin(), rest_.end());
  std::vector<Field> fields;
  if (!take_row(source_, rest, own, fields)) return false;
  for (std::size_t i = fields.size(); own == ' ' && i-- > 1;) {
    if (fields[i].text.find_first_of("([") != 0) continue;
    fields[i - 1].text += fields[i].text;
    fields.erase(fields.begin() + static_cast<std::ptrdiff_t>(i));
  }
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const Field& field : fields) names.push_back(name_and_unit(field.text).first);
  if (!form.is_header(names)) return false;
  char separator = own;
  if (is_comment) {
    // numpy writes its header as a comment, and with any separator. Other comments have more words.
    std::string_view row = first_content(rest);
    if (separator_ == 0) separator = separator_in(row);
    std::vector<Field> values;
    if (!take_row(source_, row, separator, values) || !form.is_row(values) ||
        values.size() != fields.size())
      return false;
  }
  separator_ = separator;
  header_ = std::move(fields);
  rest_ = rest;
  return true;
}

void Table::find_columns(const TableForm& form) {
  std::vector<bool> is_taken(header_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    for (const std::string_view wanted : form.columns[i]) {
      if (columns_[i].place) break;
      for (std::size_t place = 0; place < header_.size(); ++place) {
        auto [name, unit] = name_and_unit(header_[place].text);
        if (name != wanted || is_taken[place]) continue;
        if (columns_[i].place)
          source_.fail(header_[place].offset, fmt::format("the header has two columns '{}'", name));
        columns_[i] = {place, {std::move(unit), header_[place].offset}};
        is_taken[place] = true;
      }
    }
  }
}

void Table::take_row_of_units() {
  std::string_view rest = rest_;
  std::vector<Field> fields;
  if (!take_row(source_, rest, separator_, fields) || fields.empty()) return;
  const auto is_unit = [](const Field& field) {
    const std::string unit = lower_case(without_brackets(field.text));
    return unit.empty() || unit == "-" || find_unit(unit) || unit.find("g/") < 2;
  };
  if (!std::ranges::all_of(fields, is_unit)) return;
  rest_ = rest;
  for (Column& column : columns_) {
    if (!column.place || *column.place >= fields.size()) continue;
    const Field& field = fields[*column.place];
    const std::string unit = lower_case(without_brackets(field.text));
    if (!unit.empty() && unit != "-") column.unit = {unit, field.offset};
  }
}

std::vector<std::string_view> Table::unknown_names() const {
  std::vector<std::string_view> names;
  for (std::size_t place = 0; place < header_.size(); ++place) {
    if (!header_[place].text.empty() && std::ranges::count(columns_, place, &Column::place) == 0)
      names.emplace_back(header_[place].text);
  }
  return names;
}

void Table::for_each_row(const std::function<void(std::span<const Field>)>& visit) {
  std::vector<Field> fields;
  while (!rest_.empty()) {
    if (is_comment(first_line(rest_), true)) {
      skip_line(rest_);
      continue;
    }
    if (!take_row(source_, rest_, separator_, fields))
      source_.fail(fields.back().offset, "this quotation is never closed");
    if (has_header() && fields.size() > header_.size()) {
      source_.fail(fields[header_.size()].offset,
                   "this row has more fields than the header; is a comma used as a decimal point?");
    }
    // Files that were joined have their header again.
    if (!fields.empty() && !std::ranges::equal(fields, header_, {}, &Field::text, &Field::text))
      visit(fields);
  }
}

const Field& Table::field(std::span<const Field> row, std::size_t column) const {
  static const Field none;
  const std::optional<std::size_t>& place = columns_[column].place;
  return place && *place < row.size() ? row[*place] : none;
}

std::string Table::with_points(const Field& field) {
  std::string text = field.text;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == ',' && is_digit(text[i + 1])) text[i] = '.';
  }
  return text;
}

double Table::number(const Field& field, std::string_view what) {
  const std::size_t mark = field.text.find_first_of(".,");
  const std::size_t kind = mark != std::string::npos && field.text[mark] == ',' ? 1 : 0;
  const std::optional<double> value = parse_number(kind == 0 ? field.text : with_points(field));
  if (!value) {
    const bool has_two_marks = mark != field.text.find_last_of(".,");
    source_.fail(field.offset,
                 fmt::format("{} must be a number, not '{}'{}", what, field.text,
                             has_two_marks ? "; write no mark between thousands" : ""));
  }
  if (mark == std::string::npos) return *value;
  if (!marked_[kind]) marked_[kind] = field;
  if (!grouped_[kind] && may_be_grouped(field.text, mark)) grouped_[kind] = field;
  for (const std::size_t own : {0, 1}) {
    // Semicolons are what spreadsheets write where the comma is decimal.
    const std::optional<Field>& doubtful = grouped_[own];
    if (!doubtful || !(marked_[1 - own] || (own == 1 && separator_ != ';'))) continue;
    source_.fail(doubtful->offset,
                 fmt::format("the mark in '{}' could be decimal, or stand between thousands; write "
                             "all numbers with a decimal point, and no other mark",
                             doubtful->text));
  }
  return *value;
}

}  // namespace deckmesh
