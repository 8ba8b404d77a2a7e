#include "formats/readers/dump/reader.h"

#include <fmt/format.h>

#include "formats/common/input/numbers.h"
#include "formats/readers/dump/objects.h"
#include "formats/readers/dump/tags.h"

namespace deckmesh::dump {
namespace {

/// Placing templates makes far more than the file holds.
constexpr std::size_t most_placed = 20'000'000;
/// Past so many, the whole file is counted first, as a refusal should not cost gigabytes.
constexpr std::size_t most_placed_uncounted = 200'000;

/// It ends the reading, even one that is to keep going.
struct TooManyEntities {
  SourceLocation source;
};

bool is_block_letter(std::string_view word) {
  return same_word(word, "T") || same_word(word, "C") || same_word(word, "I");
}

class Parser {
 public:
  Parser(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics)
      : source_(source),
        options_(options),
        diagnostics_(diagnostics),
        scanner_(source, diagnostics),
        objects_(options) {}

  Model run() {
    read_all();
    scanner_.finish();
    Model model = objects_.finish(scanner_.digits(), scanner_.was_single_precision());
    if (!errors_.empty() && (!options_.keep_going || model.regions.empty()))
      throw InputError(errors_);
    std::ranges::move(skipped_, std::back_inserter(diagnostics_));
    return model;
  }

 private:
  bool may_go_on() const { return options_.keep_going || errors_.size() < 20; }

  void read_all() {
    if (is_block_letter(scanner_.peek())) {
      while (!scanner_.peek().empty() && may_go_on()) {
        if (!attempt("the rest of its block", [&] { read_block(); })) skip_past_block();
      }
    } else {
      attempt("what follows", [&] { read_bare_list(); });
    }
  }

  /// `what` names that which is lost if the step fails.
  template <class Step>
  bool attempt(const std::string& what, const Step& step) {
    try {
      step();
      return true;
    } catch (const InputError& error) {
      errors_.push_back(error.errors().front());
      skipped_.push_back(as_skipped(errors_.back(), what));
      return false;
    }
  }

  void count_placed(std::size_t more, const SourceLocation& source) {
    if (more > most_placed - placed_) throw TooManyEntities{source};
    const bool was_few = placed_ <= most_placed_uncounted;
    placed_ += more;
    if (only_counts_ || !was_few || placed_ <= most_placed_uncounted) return;
    Diagnostics unheard;
    Parser counter(source_, options_, unheard);
    counter.only_counts_ = true;
    counter.read_all();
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
    static const std::string its_entity = "its entity";
    std::size_t found = 0;
    for (; !is_at_end_of_list() && may_go_on(); ++found) {
      if (found >= count && is_block_letter(scanner_.peek())) return;
      if (found == count && is_keyword(scanner_.peek()) && errors_.size() == errors_before) {
        const std::string fault =
            fmt::format("this is one entity more than the {} announced on line {}", count,
                        scanner_.location(count_text).line);
        if (!options_.keep_going) scanner_.fail(scanner_.peek(), fault);
        scanner_.warn(scanner_.peek(), fault);
      }
      if (attempt(its_entity, read_one)) continue;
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
      if (!only_counts_)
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
    std::vector<Tag> tags = read_tags(scanner_);
    const SourceLocation source = scanner_.location(letter);
    count_placed(original.contents.solids.size(), source);
    if (!only_counts_)
      objects_.place(original, frame, {x.direction, y.direction}, std::move(tags), source);
  }

  const SourceText& source_;
  const ReadOptions& options_;
  Diagnostics& diagnostics_;
  Scanner scanner_;
  ObjectList objects_;
  std::map<std::string_view, TemplateBlock> templates_;
  Diagnostics errors_;
  /// The same, as warnings.
  Diagnostics skipped_;
  std::size_t placed_ = 0;
  bool only_counts_ = false;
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
  try {
    return Parser(source, options, diagnostics).run();
  } catch (const TooManyEntities& excess) {
    throw InputError(
        fmt::format("the placed templates come to more than the limit of {} million entities",
                    most_placed / 1'000'000),
        excess.source);
  }
}

}  // namespace deckmesh::dump
