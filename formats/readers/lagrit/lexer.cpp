#include "formats/readers/lagrit/lexer.h"

#include <fmt/format.h>

#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

constexpr std::size_t last_column = 80;

bool is_blank(char c) {
  return c == ' ' || c == '\t';
}
bool is_separator(char c) {
  return c == '/' || c == ',' || c == '=';
}
bool starts_comment(std::string_view text) {
  return text.starts_with('*') || text.starts_with('#');
}

/// Counts in the bare text, which takes a hundredth of the memory that its fields would.
bool has_too_many_surfaces(std::string_view command) {
  if (command.size() < most_surfaces) return false;
  const auto parts_words = [](char c) { return is_blank(c) || is_separator(c) || c == '('; };
  std::size_t count = 0;
  for (std::size_t i = 0; i + 3 < command.size(); ++i) {
    if (!parts_words(command[i]) || !parts_words(command[i + 3])) continue;
    const std::string word = lower_case(command.substr(i + 1, 2));
    if (word == "le" || word == "lt" || word == "ge" || word == "gt") ++count;
  }
  return count > most_surfaces;
}

using Fields = std::vector<Field>;

/// One line with its continuations, in one of the two readings.
class Statement {
 public:
  Statement(const SourceText& source, std::size_t start, bool as_lagrit)
      : end(start), oddity_offset(start), file_(source.text()), as_lagrit_(as_lagrit) {
    join_lines();
    for (std::size_t from = 0; from < text_.size();) {
      const std::size_t to = std::min(text_.find(';', from), text_.size());
      if (has_too_many_surfaces(std::string_view(text_).substr(from, to - from))) {
        source.fail(
            offsets_[from],
            fmt::format("this expression goes beyond the limit of {} surfaces", most_surfaces));
      }
      Fields fields = split(from, to);
      if (!fields.empty() && !starts_comment(fields[0].text)) commands.push_back(std::move(fields));
      from = to + 1;
    }
  }

  std::vector<Fields> commands;
  /// Where the next statement starts.
  std::size_t end;
  /// The first thing met that the program treats oddly, and where.
  std::string_view oddity;
  std::size_t oddity_offset;

 private:
  void note(const char* at, std::string_view what) {
    if (!oddity.empty()) return;
    oddity = what;
    oddity_offset = static_cast<std::size_t>(at - file_.data());
  }

  std::string_view peek_line() const {
    const std::string_view rest = file_.substr(std::min(end, file_.size()));
    return rest.substr(0, rest.find('\n'));
  }

  std::string_view next_line() {
    std::string_view line = peek_line();
    end += line.size() + 1;
    if (as_lagrit_) return line.substr(0, last_column);
    for (std::size_t i = 0; i < line.size(); ++i) {
      if ((starts_comment(line.substr(i)) || line[i] == '!') &&
          (i == 0 || is_blank(line[i - 1]) || line[i - 1] == ';')) {
        note(&line[i],
             "LaGriT knows a comment only by a * or # in column 1, and reads this one as part of a "
             "command");
        line = line.substr(0, i);
      }
    }
    if (line.size() > last_column && !trimmed(line.substr(last_column)).empty()) {
      note(&line[last_column],
           "LaGriT reads only columns 1 to 80, and so loses the end of this line");
    }
    return line;
  }

  /// Writes over the text from `at` on, as the program does after an &.
  void overwrite(std::size_t at, std::string_view line) {
    text_.replace(at, line.size(), line);
    offsets_.resize(text_.size());
    for (std::size_t i = 0; i < line.size(); ++i)
      offsets_[at + i] = static_cast<std::size_t>(line.data() - file_.data()) + i;
  }

  /// Where `line` was meant to go, after an & at `at`. Only a number is plausibly split across
  /// lines.
  std::size_t meant_join(std::size_t at, std::string_view line) {
    const bool touches = at > 0 && !is_blank(text_[at - 1]) && !trimmed(line).empty();
    const bool has_leftovers = !trimmed(std::string_view(text_).substr(at)).empty();
    const bool splits_number =
        touches && !is_blank(line[0]) && !is_letter(text_[at - 1]) && !is_letter(line[0]);
    if (splits_number && !has_leftovers) return at;
    if (touches || has_leftovers) {
      note(&file_[offsets_[at]],
           "LaGriT writes the next line over the first & and what follows it, with no blank "
           "between");
    }
    std::replace(text_.begin() + static_cast<std::ptrdiff_t>(at), text_.end(), '&', ' ');
    text_ += ' ';
    return text_.size();
  }

  void join_lines() {
    if (starts_comment(peek_line())) {
      end += peek_line().size() + 1;
      return;
    }
    overwrite(0, next_line());
    for (std::size_t at = text_.find('&'); at != std::string::npos; at = text_.find('&', at)) {
      text_[at] = ' ';
      while (!as_lagrit_ && starts_comment(trimmed(peek_line()))) next_line();
      const std::string_view line = next_line();
      if (!as_lagrit_) at = meant_join(at, line);
      overwrite(at, trimmed(line));
    }
    offsets_.resize(text_.size());
  }

  Fields split(std::size_t from, std::size_t to) {
    Fields fields;
    bool has_separator = true;
    for (std::size_t i = from; i < to;) {
      const std::size_t start = i++;
      const char c = text_[start];
      const bool is_odd_tab =
          c == '\t' && i < to &&
          is_separator(text_[std::min(text_.find_first_not_of(' ', i), to - 1)]);
      if (is_odd_tab && !has_separator) {
        note(&file_[offsets_[start]], "LaGriT reads a tab before a separator as an empty field");
      }
      if (is_separator(c) || (is_odd_tab && as_lagrit_)) {
        if (has_separator && !fields.empty()) fields.push_back({"", offsets_[start]});
        has_separator = true;
      } else if (!is_blank(c)) {
        const bool parts_parentheses =
            !as_lagrit_ && !fields.empty() && lower_case(fields[0].text).ends_with("region");
        const auto stands_alone = [&](char k) {
          return parts_parentheses && (k == '(' || k == ')');
        };
        while (i < to && !is_blank(text_[i]) && !is_separator(text_[i])) {
          if (stands_alone(c) || stands_alone(text_[i])) {
            note(&file_[offsets_[i]], "LaGriT needs a blank on each side of a parenthesis");
            break;
          }
          ++i;
        }
        fields.push_back({text_.substr(start, i - start), offsets_[start]});
        has_separator = false;
      }
    }
    return fields;
  }

  std::string_view file_;
  bool as_lagrit_;
  std::string text_;
  /// In the file, of each character of `text_`.
  std::vector<std::size_t> offsets_;
};

/// The program ignores fields after the last that it needs, except in an expression or a table.
bool read_alike(const Fields& meant, const Fields& read) {
  const bool has_free_length = lower_case(meant[0].text).ends_with("region") ||
                               std::ranges::find(meant, "tabular", &Field::text) != meant.end();
  return (has_free_length ? read.size() == meant.size() : read.size() >= meant.size()) &&
         std::equal(meant.begin(), meant.end(), read.begin(),
                    [](const Field& a, const Field& b) { return a.text == b.text; });
}

}  // namespace

bool defines_geometry(std::string_view word) {
  return same_word(word, "surface") || same_word(word, "region") || same_word(word, "mregion");
}

std::vector<Command> split_commands(const SourceText& source, bool as_lagrit,
                                    Diagnostics& diagnostics) {
  const std::string_view file = source.text();
  std::vector<Command> commands;
  for (std::size_t start = 0; start < file.size();) {
    const Statement meant(source, start, false);
    const Statement read(source, start, true);
    const Statement& chosen = as_lagrit ? read : meant;
    const Statement& other = as_lagrit ? meant : read;
    const auto quirk = [&] {
      return source.diagnostic(Severity::warning, meant.oddity_offset,
                               meant.oddity.empty() ? "LaGriT joins these lines differently"
                                                    : std::string(meant.oddity));
    };
    for (std::size_t i = 0; i < chosen.commands.size(); ++i) {
      Command& command = commands.emplace_back(Command{&source, as_lagrit, chosen.commands[i]});
      if (i >= other.commands.size() || !read_alike(meant.commands[i], read.commands[i]))
        command.quirks.push_back(quirk());
    }
    bool loses_geometry = false;
    for (std::size_t i = chosen.commands.size(); i < other.commands.size(); ++i) {
      loses_geometry = loses_geometry || defines_geometry(other.commands[i][0].text);
    }
    // An & in a comment makes the program swallow the next line.
    if (read.end > meant.end && meant.end < file.size()) {
      for (const Fields& swallowed : Statement(source, meant.end, false).commands) {
        loses_geometry = loses_geometry || defines_geometry(swallowed[0].text);
      }
    }
    if (loses_geometry) diagnostics.push_back(quirk());
    start = chosen.end;
  }
  return commands;
}

}  // namespace deckmesh::lagrit
