#include "formats/readers/forbild/preprocessor.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/common/input/numbers.h"
#include "formats/readers/forbild/condition.h"

namespace deckmesh::forbild {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t deepest_include = 64;
constexpr std::size_t most_includes = 100'000;
constexpr std::size_t many_tokens = 1'000'000;

std::string text_of(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) {
    if (token.follows_blank && !text.empty()) text += ' ';
    text += token.text;
  }
  return text;
}

const Token& name_in(const Token& token) {
  if (token.kind == Token::Kind::word) return token;
  throw StatementError(token, fmt::format("expected the name of a macro, not {}", quoted(token)));
}

}  // namespace

Preprocessor::Preprocessor(const SourceText& source, Report& report)
    : report_(report), expander_(table_, report, [this] { return next_from_files(); }) {
  DeckFile& file = files_.emplace(source.name(), source).first->second;
  open_files_.push_back({&file, Lexer(file, report)});
}

Token Preprocessor::next() {
  if (table_.tokens_made > many_tokens && !std::exchange(has_looked_ahead_, true)) look_ahead();
  for (;;) {
    const Token token = expander_.next();
    if (!token.is_keyword("func") || !token.starts_line) return token;
    try {
      call_prototype(token);
    } catch (const StatementError& error) {
      report_.add(error);
    }
  }
}

/// Objects from macros that run past their limit would fill the memory before it is reached.
void Preprocessor::look_ahead() const {
  Diagnostics unheard;
  Report silent(unheard);
  Preprocessor scout(open_files_.front().file->source(), silent);
  scout.has_looked_ahead_ = true;
  try {
    while (!scout.next().is_end()) unheard.clear();
  } catch (const InputError&) {
    // Any other error is met again, in its turn.
    if (scout.table_.tokens_made > MacroTable::most_tokens) throw;
  }
}

Token Preprocessor::next_from_files() {
  while (bound_tokens_.empty()) {
    OpenFile& current = open_files_.back();
    const Token token = current.lexer.next();
    if (token.is_end()) {
      if (!current.conditionals.empty()) {
        report_.stop(current.conditionals.back().opening, "this conditional has no #endif");
      }
      if (open_files_.size() == 1) return token;
      open_files_.pop_back();
    } else if (token.is("#") && token.starts_line) {
      const Tokens line = current.lexer.rest_of_line();
      try {
        if (!line[0].is_end()) run_directive(line[0], line);
      } catch (const StatementError& error) {
        report_.add(error);
      }
    } else if (current.is_active()) {
      const auto binding = current.bindings.find(token.text);
      if (binding == current.bindings.end()) return token;
      bound_tokens_.assign(binding->second.begin(), binding->second.end());
    }
  }
  const Token token = bound_tokens_.front();
  bound_tokens_.pop_front();
  return token;
}

void Preprocessor::run_directive(const Token& name, std::span<const Token> line) {
  const auto rest = line.subspan(1);
  const auto is_any = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return name.is_keyword(word); });
  };
  if (is_any({"if", "ifdef", "ifndef", "elif", "else", "endif"}))
    return run_conditional(name, rest);
  if (!open_files_.back().is_active()) return;

  if (name.is_keyword("define")) {
    define(rest);
  } else if (name.is_keyword("undef")) {
    table_.macros.erase(name_in(rest[0]).text);
  } else if (name.is_keyword("include")) {
    include(name, rest);
  } else if (name.is_keyword("prototype")) {
    Tokens declaration(rest.begin(), rest.end());
    if (declaration.size() > 1) declaration[1].follows_blank = false;
    prototypes_.insert_or_assign(declaration[0].text, read_macro(declaration));
  } else if (name.kind == Token::Kind::number || name.is_keyword("line")) {
    mark_line(name.kind == Token::Kind::number ? line : rest);
  } else if (name.is_keyword("error")) {
    report_.stop(name, text_of(line));
  } else if (name.is_keyword("warning")) {
    report_.warn(name, text_of(rest));
  } else if (name.is_keyword("pragma")) {
    if (rest[0].is_keyword("once")) read_once_.insert(open_files_.back().file);
  } else {
    const std::string hint = did_you_mean(
        name.text, {"define", "undef", "include", "ifdef", "ifndef", "elif", "else", "endif"});
    throw StatementError(name, fmt::format("unknown directive {}{}", quoted(name),
                                           hint.empty() ? "; a comment starts with //" : hint));
  }
}

void Preprocessor::run_conditional(const Token& name, std::span<const Token> line) {
  auto& conditionals = open_files_.back().conditionals;
  if (lower_case(name.text).starts_with("if")) {
    conditionals.push_back({name, false, !open_files_.back().is_active()});
  } else if (conditionals.empty()) {
    throw StatementError(name, fmt::format("#{} has no #if before it", name.text));
  } else if (name.is_keyword("endif")) {
    conditionals.pop_back();
    return;
  } else if (conditionals.back().had_else) {
    throw StatementError(name, fmt::format("#{} cannot follow #else", name.text));
  }
  Conditional& branch = conditionals.back();
  branch.had_else = name.is_keyword("else");
  branch.is_active = !branch.is_decided && (branch.had_else || test(name, line));
  branch.is_decided = branch.is_decided || branch.is_active;
}

bool Preprocessor::test(const Token& name, std::span<const Token> line) {
  const auto is_defined = [&](const Token& macro) {
    return table_.macros.contains(name_in(macro).text);
  };
  if (name.is_keyword("ifdef")) return is_defined(line[0]);
  if (name.is_keyword("ifndef")) return !is_defined(line[0]);

  Tokens tokens;
  for (auto at = line.begin(); !at->is_end(); ++at) {
    Token& token = tokens.emplace_back(*at);
    if (at->text != "defined") continue;
    const bool has_parentheses = (++at)->is("(");
    if (has_parentheses) ++at;
    token.kind = Token::Kind::number;
    token.text = is_defined(*at) ? "1" : "0";
    if (has_parentheses && !(++at)->is(")")) throw StatementError(*at, "expected ')'");
  }
  tokens = expander_.expand(tokens, name);
  tokens.push_back(line.back());
  return evaluate_condition(tokens, report_);
}

void Preprocessor::define(std::span<const Token> line) {
  auto macro = std::make_shared<Macro>(read_macro(line));
  std::shared_ptr<Macro>& entry = table_.macros[macro->name.text];
  if (entry && (entry->parameters != macro->parameters ||
                !std::ranges::equal(entry->body, macro->body, {}, &Token::text, &Token::text))) {
    report_.warn(macro->name,
                 fmt::format("{} is defined anew, and differs from its definition at {}",
                             quoted(macro->name), file_and_line(entry->name.location())));
  }
  entry = std::move(macro);
}

/// The files that markers name are never opened.
void Preprocessor::mark_line(std::span<const Token> line) {
  const std::optional<double> number = parse_number(line[0].text);
  if (!number || *number > 1e9) throw StatementError(line[0], "expected a line number");
  const std::string file(line[1].kind == Token::Kind::string ? line[1].unquoted() : "");
  open_files_.back().file->mark_origin(line[0].place.offset,
                                       {file, static_cast<std::size_t>(*number)});
}

void Preprocessor::include(const Token& name, std::span<const Token> line) {
  const Tokens target = line[0].kind == Token::Kind::word ? expander_.expand(line, name)
                                                          : Tokens(line.begin(), line.end() - 1);
  const std::string text = text_of(target);
  const bool is_quoted = target.size() == 1 && target[0].kind == Token::Kind::string;
  if (text.size() < 3 || !(is_quoted || (text.starts_with('<') && text.ends_with('>')))) {
    throw StatementError(line[0], "expected a file name in double quotes");
  }
  open(text.substr(1, text.size() - 2), line[0]);
}

/// `func NAME(...)` reads NAME.pha with the arguments in place of the prototype's parameters.
void Preprocessor::call_prototype(const Token& keyword) {
  if (keyword.definition.file != nullptr)
    throw StatementError(keyword, "a macro cannot hold 'func'");
  const Token name = expander_.next();
  const auto prototype = prototypes_.find(name.text);
  if (prototype == prototypes_.end() || !expander_.next().is("(")) {
    report_.stop(name, "'func' needs a call of a name that a #Prototype line has declared");
  }
  const Macro& declared = prototype->second;
  const auto arguments = read_arguments(name, declared, [this] { return expander_.next(); });
  if (!open(fmt::format("{}.pha", name.text), name)) return;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    open_files_.back().bindings[declared.parameters[i]] = arguments[i];
  }
}

bool Preprocessor::open(std::string name, const Token& at) {
  if (open_files_.size() > deepest_include || ++files_opened_ > most_includes) {
    report_.stop(at,
                 fmt::format("files are included beyond the limit of {} deep, or {} in all; does "
                             "'{}' include itself?",
                             deepest_include, most_includes, name));
  }
  std::ranges::replace(name, '\\', '/');
  const fs::path path = as_on_disk(fs::path(open_files_.back().file->name()).parent_path() / name);
  std::error_code error;
  if (!fs::is_regular_file(path, error)) {
    report_.stop(at, fmt::format("cannot find the included file '{}'", path.string()));
  }
  const fs::path key = fs::weakly_canonical(path);
  auto known = files_.find(key);
  if (known == files_.end())
    known = files_.emplace(key, open_files_.front().file->source().read_other(path)).first;
  if (read_once_.contains(&known->second)) return false;
  open_files_.push_back({&known->second, Lexer(known->second, report_)});
  return true;
}

}  // namespace deckmesh::forbild
