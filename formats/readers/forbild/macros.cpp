#include "formats/readers/forbild/macros.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/readers/forbild/lexer.h"
#include "kernel/support/progress.h"

namespace deckmesh::forbild {
namespace {

constexpr std::string_view any_arguments = "__VA_ARGS__";
constexpr std::size_t most_tokens_of_one_call = 1'000'000;
constexpr std::size_t longest_made_token = 1000;

std::string as_string(const Tokens& tokens) {
  std::string text;
  for (const Token& token : tokens) {
    if (token.follows_blank && !text.empty()) text += ' ';
    text += token.kind == Token::Kind::string ? token.unquoted() : token.text;
  }
  return '"' + text + '"';
}

}  // namespace

std::size_t Macro::parameter_at(const Token& token) const {
  return static_cast<std::size_t>(std::ranges::find(parameters, token.text) - parameters.begin());
}

Macro read_macro(std::span<const Token> line) {
  Macro macro{line[0]};
  if (macro.name.kind != Token::Kind::word) {
    throw StatementError(macro.name, fmt::format("expected a name, not {}", quoted(macro.name)));
  }
  auto at = line.begin() + 1;
  macro.takes_arguments = at->is("(") && !at->follows_blank;
  if (macro.takes_arguments && (at + 1)->is(")")) ++at;
  while (macro.takes_arguments && !at->is(")")) {
    const Token& parameter = *++at;
    if (parameter.kind != Token::Kind::word && !parameter.is("...")) {
      throw StatementError(parameter,
                           fmt::format("expected a parameter, not {}", quoted(parameter)));
    }
    if (macro.parameter_at(parameter) < macro.parameters.size()) {
      throw StatementError(parameter, fmt::format("{} is a parameter twice", quoted(parameter)));
    }
    macro.parameters.push_back(parameter.is("...") ? any_arguments : parameter.text);
    if (!(++at)->is(")") && (!at->is(",") || parameter.is("..."))) {
      throw StatementError(*at, fmt::format("expected ',' or ')', not {}", quoted(*at)));
    }
  }
  macro.body.assign(macro.takes_arguments ? at + 1 : at, line.end() - 1);
  if (!macro.body.empty() && (macro.body.front().is("##") || macro.body.back().is("##"))) {
    throw StatementError(macro.name, "a macro cannot begin or end with ##");
  }
  return macro;
}

std::vector<Tokens> read_arguments(const Token& call, const Macro& macro,
                                   const std::function<Token()>& next) {
  const std::size_t wanted = macro.parameters.size();
  const bool takes_any = wanted > 0 && macro.parameters.back() == any_arguments;
  std::vector<Tokens> arguments(1);
  int depth = 0;
  for (Token token = next(); depth > 0 || !token.is(")"); token = next()) {
    if (token.is_end()) {
      throw StatementError(call, fmt::format("this call of {} has no closing ')'", quoted(call)));
    }
    depth += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
    if (depth == 0 && token.is(",") && !(takes_any && arguments.size() == wanted)) {
      arguments.emplace_back();
    } else {
      arguments.back().push_back(token);
    }
  }
  if (wanted == 0 && arguments.size() == 1 && arguments[0].empty()) arguments.clear();
  if (takes_any && arguments.size() + 1 == wanted) arguments.emplace_back();
  if (arguments.size() != wanted) {
    throw StatementError(
        call, fmt::format("too {} arguments: macro {} is called with {}, but takes {} ({}) as "
                          "defined at {}",
                          arguments.size() > wanted ? "many" : "few", quoted(call),
                          count_of(arguments.size(), "argument"), wanted,
                          fmt::join(macro.parameters, ", "), file_and_line(macro.name.location())));
  }
  return arguments;
}

Token Expander::next() {
  const Token token = next_expanded();
  if (!stack_.empty()) check_size(++tokens_of_call_, token);
  return token;
}

Token Expander::next_expanded() {
  for (;;) {
    stop_if_asked();
    const Token token = unexpanded();
    if (named_ == nullptr || token.is_final) return token;

    const std::shared_ptr<Macro> macro = *named_;
    std::vector<Tokens> arguments;
    if (macro->takes_arguments) {
      if (const Token following = unexpanded(); !following.is("(")) {
        stack_.push_back({nullptr, {following}});
        return token;
      }
      try {
        arguments = read_arguments(token, *macro, [this] { return unexpanded(); });
      } catch (const StatementError& error) {
        report_.add(error);
        continue;
      }
    }
    stack_.push_back({macro, substitute(token, *macro, arguments)});
    macro->is_expanding = true;
  }
}

Tokens Expander::expand(std::span<const Token> tokens, const Token& near) const {
  const Nesting nesting(table_.depth, report_, near);
  auto at = tokens.begin();
  Expander inner(table_, report_,
                 [&] { return at == tokens.end() ? Token{.place = near.place} : *at++; });
  Tokens result;
  for (Token token = inner.next(); !token.is_end(); token = inner.next()) {
    result.push_back(token);
    check_size(result.size(), near);
  }
  return result;
}

Token Expander::unexpanded() {
  while (!stack_.empty() && stack_.back().position == stack_.back().tokens.size()) {
    if (stack_.back().macro) stack_.back().macro->is_expanding = false;
    stack_.pop_back();
  }
  if (stack_.empty()) tokens_of_call_ = 0;
  Token token = stack_.empty() ? source_() : stack_.back().tokens[stack_.back().position++];
  const auto found =
      token.kind == Token::Kind::word ? table_.macros.find(token.text) : table_.macros.end();
  named_ = found == table_.macros.end() ? nullptr : &found->second;
  if (named_ != nullptr && (*named_)->is_expanding) token.is_final = true;
  return token;
}

Tokens Expander::substitute(const Token& call, const Macro& macro,
                            const std::vector<Tokens>& arguments) {
  const Tokens& body = macro.body;
  const auto argument_at = [&](std::size_t i) -> const Tokens* {
    const std::size_t parameter = i < body.size() ? macro.parameter_at(body[i]) : arguments.size();
    return parameter < arguments.size() ? &arguments[parameter] : nullptr;
  };
  Tokens result;
  result.reserve(body.size());
  Tokens piece;
  // Where the last operand begins in `result`. An empty argument leaves ## nothing to join.
  std::size_t operand = 0;
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i].is("##")) continue;
    const bool joins = i > 0 && body[i - 1].is("##");
    Token own = body[i];
    own.definition = std::exchange(own.place, call.place);
    if (!macro.takes_arguments) own.constant = macro.name.text;

    if (!joins && arguments.empty()) {
      operand = result.size();
      result.push_back(own);
      continue;
    }
    piece.assign(1, own);
    if (own.is("#") && argument_at(i + 1) != nullptr) {
      piece = {made_token(as_string(*argument_at(++i)), own)};
    } else if (const Tokens* argument = argument_at(i)) {
      const bool verbatim = joins || (i + 1 < body.size() && body[i + 1].is("##"));
      piece = verbatim ? *argument : expand(*argument, call);
    }
    if (!joins) {
      operand = result.size();
    } else if (operand < result.size() && !piece.empty()) {
      piece.front() = made_token(fmt::format("{}{}", result.back().text, piece.front().text), own);
      result.pop_back();
    }
    result.insert(result.end(), piece.begin(), piece.end());
    check_size(result.size(), call);
  }
  table_.tokens_made += result.size() + 1;
  for (Token& token : result) token.starts_line = false;
  if (!result.empty()) result.front().starts_line = call.starts_line;
  return result;
}

Token Expander::made_token(std::string text, const Token& model) {
  if (text.size() > longest_made_token) {
    report_.stop(model, fmt::format("# or ## makes a word longer than the limit of {} characters",
                                    longest_made_token));
  }
  const std::string_view kept = table_.made_text.emplace_back(std::move(text));
  const Token first = first_token(kept);
  if (first.text != kept) {
    report_.error(model, fmt::format("## makes '{}', which is not one word or number", kept));
  }
  Token token = model;
  token.kind = first.kind;
  token.text = first.text;
  return token;
}

void Expander::check_size(std::size_t one_expansion, const Token& call) const {
  if (one_expansion > most_tokens_of_one_call || table_.tokens_made > MacroTable::most_tokens) {
    report_.stop(call,
                 fmt::format("macros expand beyond the limit of {} tokens for one call, or {} "
                             "for the deck",
                             most_tokens_of_one_call, MacroTable::most_tokens));
  }
}

}  // namespace deckmesh::forbild
