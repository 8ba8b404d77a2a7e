#include "formats/readers/dump/reader.h"

#include <fmt/format.h>

#include "formats/common/input/numbers.h"
#include "formats/readers/dump/objects.h"
#include "formats/readers/dump/tags.h"

namespace deckmesh::dump {
namespace {

constexpr std::size_t most_errors = 20;

bool is_block_letter(std::string_view word) {
  return same_word(word, "T") || same_word(word, "C") || same_word(word, "I");
}

class Parser {
 public:
  Parser(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics)
      : scanner_(source, diagnostics), objects_(options) {}

  Model run() {
    if (is_block_letter(scanner_.peek())) {
      while (!scanner_.peek().empty() && errors_.size() < most_errors) {
        if (!attempt([&] { read_block(); })) skip_past_block();
      }
    } else {
      attempt([&] { read_bare_list(); });
    }
    scanner_.finish();
    if (!errors_.empty()) throw InputError(errors_);
    return objects_.finish(scanner_.digits());
  }

 private:
  template <class Step>
  bool attempt(const Step& step) {
    try {
      step();
      return true;
    } catch (const InputError& error) {
      errors_.push_back(error.errors().front());
      return false;
    }
  }

  bool is_at_end_of_list() { return scanner_.peek().empty() || scanner_.peek() == "#"; }

  void skip_past_block() {
    while (!is_at_end_of_list()) scanner_.word();
    scanner_.word();
  }

  /// Calls `read_one()` for each entity. After a bad one it goes on at the next.
  template <class ReadOne>
  void read_list(const ReadOne& read_one) {
    const std::size_t count = scanner_.whole_number("the number of entities");
    const std::string_view count_text = scanner_.last();
    const std::size_t errors_before = errors_.size();
    std::size_t found = 0;
    for (; !is_at_end_of_list() && errors_.size() < most_errors; ++found) {
      if (found >= count && is_block_letter(scanner_.peek())) return;
      if (found == count && is_keyword(scanner_.peek()) && errors_.size() == errors_before) {
        scanner_.fail(scanner_.peek(),
                      fmt::format("this is one entity more than the {} announced on line {}", count,
                                  scanner_.location(count_text).line));
      }
      if (attempt(read_one)) continue;
      while (!is_at_end_of_list() && !is_keyword(scanner_.peek())) scanner_.word();
    }
    if (found >= count || errors_.size() > errors_before) return;
    scanner_.fail(scanner_.last(),
                  fmt::format("the list ends here after {} of the {} entities announced on line "
                              "{}; has it been cut short?",
                              found, count_text, scanner_.location(count_text).line));
  }

  void read_bare_list() {
    if (!parse_number(scanner_.peek()))
      scanner_.fail_for_lack_of("the number of entities, or a block that starts with T, C or I");
    read_list([&] {
      const SourceLocation source = scanner_.location(scanner_.peek());
      Contents contents;
      const std::string_view keyword = read_entity(scanner_, contents);
      objects_.add(std::move(contents), {}, keyword, source);
    });
    if (scanner_.peek() == "#") scanner_.word();
    if (errors_.empty() && !scanner_.peek().empty())
      scanner_.fail_for_lack_of("the end of the file");
  }

  void read_block() {
    if (!is_block_letter(scanner_.peek()))
      scanner_.fail_for_lack_of("a block, which starts with T, C or I");
    const std::string_view letter = scanner_.word();
    if (same_word(letter, "T")) {
      read_template(letter);
    } else if (same_word(letter, "C")) {
      read_placement(letter);
    } else {
      std::vector<Tag> tags = read_tags(scanner_);
      Contents contents;
      std::string_view kind;
      read_list([&] {
        const std::string_view keyword = read_entity(scanner_, contents);
        kind = kind.empty() || kind == keyword ? keyword : "object";
      });
      objects_.add(std::move(contents), std::move(tags), kind.empty() ? "object" : kind,
                   scanner_.location(letter));
    }
    if (scanner_.peek() == "#") {
      scanner_.word();
    } else if (scanner_.peek().empty() || is_block_letter(scanner_.peek())) {
      scanner_.warn(letter,
                    "this block has no closing #; if the file was cut short, more may be missing");
    } else {
      scanner_.fail_for_lack_of("the # that closes the block");
    }
  }

  void read_template(std::string_view letter) {
    std::string_view name = trimmed(scanner_.peek_until("\n"));
    name = trimmed(name.substr(0, std::min(name.find(" .k5"), name.find(';'))));
    if (name.empty()) scanner_.fail(letter, "a template needs a name, on the line of its T");
    scanner_.skip(name);
    if (templates_.contains(name))
      scanner_.warn(name, "this template is defined again; later placements use the new one");
    TemplateBlock& block = templates_[name] = {printable(name)};
    block.tags = read_tags(scanner_);
    read_list([&] { read_entity(scanner_, block.contents); });
  }

  /// The numbers may be on the line of the name, which may have blanks in it.
  TemplateBlock& read_template_name(std::string_view letter) {
    const std::string_view line = trimmed(scanner_.peek_until("\n"));
    for (std::string_view name = line; !name.empty();) {
      if (const auto found = templates_.find(name); found != templates_.end()) {
        scanner_.skip(name);
        return found->second;
      }
      const std::size_t blank = name.find_last_of(" \t");
      name = trimmed(name.substr(0, blank == std::string_view::npos ? 0 : blank));
    }
    std::vector<std::string_view> names;
    names.reserve(templates_.size());
    for (const auto& entry : templates_) names.push_back(entry.first);
    scanner_.fail(
        line.empty() ? letter : line,
        fmt::format("no T block before this defines '{:.80}'{}", line, did_you_mean(line, names)));
  }

  void read_placement(std::string_view letter) {
    TemplateBlock& original = read_template_name(letter);
    const Vec3 position = scanner_.point("the position");
    const Axis x = Axis::read(scanner_, "the x direction");
    const Axis y = Axis::read(scanner_, "the y direction");
    const Frame frame = frame_from(scanner_, position, x, y);
    objects_.place(original, frame, {x.direction, y.direction}, read_tags(scanner_),
                   scanner_.location(letter));
  }

  Scanner scanner_;
  ObjectList objects_;
  std::map<std::string_view, TemplateBlock> templates_;
  Diagnostics errors_;
};

}  // namespace

bool recognises(std::string_view text) {
  constexpr std::string_view blanks = " \t\n;";
  std::string_view rest = text.substr(0, 20000);
  const auto next_word = [&] {
    rest.remove_prefix(std::min(rest.find_first_not_of(blanks), rest.size()));
    const std::string_view word = rest.substr(0, rest.find_first_of(blanks));
    rest.remove_prefix(word.size());
    return word;
  };
  std::string_view word = next_word();
  if (!is_block_letter(word) && !word.starts_with("/*"))
    return is_whole_number(word) && is_keyword(next_word());
  while (!word.empty()) {
    const bool follows_count = is_whole_number(word);
    word = next_word();
    if (follows_count && is_keyword(word)) return true;
  }
  return false;
}

Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics) {
  return Parser(source, options, diagnostics).run();
}

}  // namespace deckmesh::dump
