#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "formats/readers/forbild/report.h"

namespace deckmesh::forbild {

using Tokens = std::vector<Token>;

struct Macro {
  Token name;
  bool takes_arguments = false;
  /// The last is __VA_ARGS__ if the macro takes any number.
  std::vector<std::string_view> parameters{};
  Tokens body{};
  bool is_expanding = false;

  /// The position of the parameter that `token` names, or the number of parameters.
  std::size_t parameter_at(const Token& token) const;
};

/// Reads `NAME body` or `NAME(parameters) body` from a line. Throws StatementError.
Macro read_macro(std::span<const Token> line);

/// Reads the arguments of a call, after its opening parenthesis. Throws StatementError if they are
/// not closed, or are too many or too few.
std::vector<Tokens> read_arguments(const Token& call, const Macro& macro,
                                   const std::function<Token()>& next);

/// What all expansions in a deck share.
struct MacroTable {
  static constexpr std::size_t most_tokens = 50'000'000;

  /// Shared, since a macro may be undefined while it is being expanded.
  std::unordered_map<std::string_view, std::shared_ptr<Macro>> macros;
  /// The text of tokens that # and ## have made.
  std::deque<std::string> made_text;
  std::size_t tokens_made = 0;
  int depth = 0;
};

/// Replaces the macros in a stream of tokens, by the rules of C.
class Expander {
 public:
  Expander(MacroTable& table, Report& report, std::function<Token()> source)
      : table_(table), report_(report), source_(std::move(source)) {}

  Token next();
  /// Expands `tokens` on their own. End tokens are dropped.
  Tokens expand(std::span<const Token> tokens, const Token& near) const;

 private:
  struct Expansion {
    std::shared_ptr<Macro> macro;
    Tokens tokens;
    std::size_t position = 0;
  };

  Token next_expanded();
  Token unexpanded();
  Tokens substitute(const Token& call, const Macro& macro, const std::vector<Tokens>& arguments);
  Token made_token(std::string text, const Token& model);
  void check_size(std::size_t one_expansion, const Token& call) const;

  MacroTable& table_;
  Report& report_;
  std::function<Token()> source_;
  std::vector<Expansion> stack_;
  /// The macro that the last token from `unexpanded` names, or null.
  const std::shared_ptr<Macro>* named_ = nullptr;
  /// Those that the outermost call in hand has given so far.
  std::size_t tokens_of_call_ = 0;
};

}  // namespace deckmesh::forbild
