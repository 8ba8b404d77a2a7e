#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "formats/readers/forbild/lexer.h"
#include "formats/readers/forbild/macros.h"

namespace deckmesh::forbild {

/// The C preprocessor, and CONRAD's `#Prototype` and `func`. Its tokens are valid while it lives.
class Preprocessor {
 public:
  Preprocessor(const SourceText& source, Report& report);
  Preprocessor(const Preprocessor&) = delete;
  Preprocessor& operator=(const Preprocessor&) = delete;

  Token next();

 private:
  struct Conditional {
    Token opening;
    bool is_active = false;
    /// Whether no later branch may be taken.
    bool is_decided = false;
    bool had_else = false;
  };

  struct OpenFile {
    DeckFile* file;
    Lexer lexer;
    std::vector<Conditional> conditionals{};
    /// The arguments of the `func` that opened it.
    std::map<std::string_view, Tokens> bindings{};

    bool is_active() const { return conditionals.empty() || conditionals.back().is_active; }
  };

  void look_ahead() const;
  Token next_from_files();
  void run_directive(const Token& name, std::span<const Token> line);
  void run_conditional(const Token& name, std::span<const Token> line);
  bool test(const Token& name, std::span<const Token> line);
  void define(std::span<const Token> line);
  void mark_line(std::span<const Token> line);
  void include(const Token& name, std::span<const Token> line);
  void call_prototype(const Token& keyword);
  /// Returns false for a file that asked to be read only once.
  bool open(std::string name, const Token& at);

  Report& report_;
  std::map<std::filesystem::path, DeckFile> files_;
  std::set<const DeckFile*> read_once_;
  std::vector<OpenFile> open_files_;
  std::size_t files_opened_ = 0;
  /// What is left of a `func` argument that stands in for a word.
  std::deque<Token> bound_tokens_;
  std::map<std::string_view, Macro> prototypes_;
  bool has_looked_ahead_ = false;
  MacroTable table_;
  Expander expander_;
};

}  // namespace deckmesh::forbild
