#include "formats/readers/lagrit/script.h"

#include <fmt/format.h>

#include "formats/readers/lagrit/lexer.h"
#include "kernel/support/progress.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

constexpr int deepest_nesting = 100;
constexpr std::size_t most_commands = 2'000'000;

bool is_finish(const Command& command) {
  return (command.as_lagrit ? command.text(0) : lower_case(command.text(0))).starts_with("finish");
}

[[noreturn]] void refuse_as_endless(const Command& command) {
  command.fail(0, fmt::format("loops and infiles go beyond the limit of {} commands, or {} deep",
                              most_commands, deepest_nesting));
}

}  // namespace

std::filesystem::path beside(const SourceText& deck, const std::string& name) {
  return as_on_disk(std::filesystem::path(deck.name()).parent_path() / name);
}

Script::Script(const SourceText& deck, bool as_lagrit, Diagnostics& diagnostics,
               std::function<void(const Command&)> visit)
    : deck_(deck), as_lagrit_(as_lagrit), diagnostics_(diagnostics), visit_(std::move(visit)) {}

void Script::run() {
  const std::vector<Command> commands = split_commands(deck_, as_lagrit_, diagnostics_);
  run_file(commands);
  // A deck that makes no mesh object is not written for the program.
  if (has_mesh_object_ && std::ranges::none_of(commands, is_finish)) {
    diagnostics_.push_back(commands.back().diagnostic(
        Severity::warning, 0,
        "no 'finish' follows this last command, and the LaGriT program fails without one"));
  }
}

void Script::run_file(const std::vector<Command>& commands) {
  const auto end = std::ranges::find_if(commands, is_finish);
  for (auto command = commands.begin(); command != end; ++command) run_command(*command);
  const auto unread = std::find_if(end, commands.end(), [](const Command& command) {
    return defines_geometry(command.text(0));
  });
  if (unread != commands.end()) {
    diagnostics_.push_back(
        unread->diagnostic(Severity::note, 0, "this and all else after 'finish' is not read"));
  }
}

void Script::run_command(Command command) {
  if (++commands_run_ > most_commands || depth_ > deepest_nesting) refuse_as_endless(command);
  stop_if_asked();
  const std::string word = command.keyword(0);
  if (word == "define") {
    if (command.text(2) == "remove" || command.text(2) == "release") {
      definitions_.erase(command.text(1));
    } else if (command.size() > 2) {
      define(command.text(1), command.text(2), command.quirks);
    }
    return;
  }
  const bool includes = word == "infile" || word == "input";
  if (word == "loop") return run_loop(command);
  for (std::size_t i = includes ? 1 : 0; i < command.size(); ++i) substitute(command, i);
  if (includes) return include(command);
  has_mesh_object_ = has_mesh_object_ || word == "cmo" || word == "read";
  visit_(command);
}

void Script::run_loop(const Command& command) {
  const auto end = std::ranges::find_if(
      command.fields, [](const Field& field) { return same_word(field.text, "loop_end"); });
  if (end == command.fields.end() || end + 1 == command.fields.end() ||
      end - command.fields.begin() < 4) {
    command.fail(0,
                 "a loop reads loop/do/NAME/first,last,step/loop_end/COMMAND, or "
                 "loop/foreach/NAME/values/loop_end/COMMAND");
  }
  Command head{command.source, as_lagrit_, {command.fields.begin(), end}, command.quirks};
  for (std::size_t i = 3; i < head.size(); ++i) substitute(head, i);
  const std::string kind = head.keyword(1);
  const auto run_with = [&](std::string value) {
    define(head.text(2), std::move(value), {});
    run_command({command.source, as_lagrit_, {end + 1, command.fields.end()}, head.quirks});
  };

  ++depth_;
  if (kind == "foreach") {
    for (std::size_t i = 3; i < head.size(); ++i) run_with(head.text(i));
  } else if (kind == "do") {
    const double first = head.number(3);
    const double step = head.size() > 5 ? head.number(5) : 1;
    if (step == 0) head.fail(5, "the step of a loop cannot be zero");
    const double last = std::floor((head.number(4) - first) / step);
    if (last >= static_cast<double>(most_commands - commands_run_)) refuse_as_endless(command);
    for (std::size_t i = 0; static_cast<double>(i) <= last; ++i)
      run_with(fmt::format("{}", first + static_cast<double>(i) * step));
  } else {
    head.fail(1, "a loop is either 'do' or 'foreach'");
  }
  --depth_;
  definitions_.erase(head.text(2));
}

void Script::include(const Command& command) {
  const std::filesystem::path path = beside(deck_, command.text(1));
  if (!files_.contains(path)) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) {
      command.fail(
          1, fmt::format("cannot find the file '{}', which may hold geometry", path.string()));
    }
    files_[path] =
        split_commands(sources_.emplace_back(deck_.read_other(path)), as_lagrit_, diagnostics_);
  }
  diagnostics_.insert(diagnostics_.end(), command.quirks.begin(), command.quirks.end());
  ++depth_;
  run_file(files_[path]);
  --depth_;
}

void Script::define(const std::string& name, std::string value, const Diagnostics& quirks) {
  definitions_[name] = {std::move(value), ++definitions_made_, quirks};
  spellings_[lower_case(name)] = name;
}

/// The program walks its table once, oldest first, so it follows a chain only to later definitions.
std::string Script::resolve(std::string text, bool as_lagrit, Diagnostics& quirks) const {
  std::size_t order = 0;
  for (int step = 0; step < deepest_nesting; ++step) {
    const auto found = definitions_.find(text);
    if (found == definitions_.end() || found->second.value == text ||
        (as_lagrit && found->second.order <= order))
      break;
    text = found->second.value;
    order = found->second.order;
    quirks.insert(quirks.end(), found->second.quirks.begin(), found->second.quirks.end());
  }
  return text;
}

void Script::substitute(Command& command, std::size_t i) const {
  Field& field = command.fields[i];
  Diagnostics unheard;
  const std::string meant = resolve(field.text, false, command.quirks);
  const std::string read = resolve(field.text, true, unheard);
  if (meant != read) {
    command.note_quirk(
        i,
        fmt::format("LaGriT leaves '{}' as the word '{}' and not {}, since that was defined first",
                    field.text, read, meant));
  }
  field.text = as_lagrit_ ? read : meant;

  const bool is_negated = field.text.starts_with('-');
  const std::string bare = field.text.substr(is_negated ? 1 : 0);
  const auto spelling = spellings_.find(lower_case(bare));
  if (spelling == spellings_.end()) return;
  const auto value = fortran_number(
      resolve(definitions_.contains(bare) ? bare : spelling->second, false, unheard));
  if (value) field.likely_number = is_negated ? -*value : *value;
}

}  // namespace deckmesh::lagrit
