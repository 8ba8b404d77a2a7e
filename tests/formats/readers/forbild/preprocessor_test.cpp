#include <catch2/catch.hpp>

#include "formats/readers/forbild/preprocessor.h"
#include "tests/support/decks.h"
#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Catch::StartsWith;

/// The tokens, with one blank between each two.
std::string expanded(const std::string& text, const std::string& name = "deck.pha") {
  Diagnostics warnings;
  forbild::Report report(warnings);
  forbild::Preprocessor preprocessor(SourceText(name, text), report);
  std::string result;
  for (auto token = preprocessor.next(); !token.is_end(); token = preprocessor.next()) {
    result += (result.empty() ? "" : " ") + std::string(token.text);
  }
  report.throw_if_errors();
  return result;
}

TEST_CASE("Macros expand by the rules of C") {
  const auto [text, tokens] = GENERATE(table<std::string, std::string>({
      {"#define A 1+2 // three\n2*A", "2 * 1 + 2"},
      {"#define EMPTY\na EMPTY b", "a b"},
      {"#define F(X, y) x=X y\nF((1,2), F(3,4))", "x = ( 1 , 2 ) x = 3 4"},
      {"#define F (x)\nF(1)", "( x ) ( 1 )"},
      {"#define F(x) x\nF + F\n(2)", "F + 2"},
      {"#define USE LATER\n#define LATER 5\nUSE", "5"},
      {"#define A A B\n#define B A\nA", "A A"},
      {"#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"},
      {"#define LONG a \\\r\n\\  \n b\nLO\\\nNG", "a b"},
      {"#define N 4\n#define S(x) #x\n#define T(x) S(x)\nS(N + 1) T(N)", R"("N + 1" "4")"},
      {"#define J(a, b, c) a##b##c\n#define R12 7\nJ(R,1,2) J(,4,5) J(6,,)", "7 45 6"},
      {"#define V(a, ...) a:__VA_ARGS__\nV(1,2,3) V(4)", "1 : 2 , 3 4 :"},
      {"#define NONE() 8\nNONE()", "8"},
      {"#define A 1\n#undef A\nA", "A"},
      {"#define A 1\n\"A // /* \" /* \" { \n A */ A", R"("A // /* " 1)"},
      {"# 1 \"/no/such/file.h\" 1 3 4\n#\na", "a"},
  }));
  CHECK(expanded(text) == tokens);
}

TEST_CASE("Conditions use the integer arithmetic of C") {
  const auto [condition, holds] = GENERATE(table<std::string, bool>({
      {"TWO * 3 + 1 == 7", true},
      {"7 / TWO == 3 && 7 % TWO", true},
      {"defined(TWO) && !defined THREE", true},
      {"THREE", false},
      {"0 && 1 / 0", false},
      {"1 || 1 / 0", true},
      {"TWO > 1 ? 0 : 1", false},
      {"(1 << 4 | 0x1) - 010 == 9L && ~0 < 0", true},
  }));
  CHECK(expanded("#define TWO 2\n#if " + condition + "\nyes\n#else\nno\n#endif") ==
        (holds ? "yes" : "no"));
}

TEST_CASE("Only one branch of nested conditionals is read") {
  CHECK(expanded("#ifdef X\n#if 1/0\n#include \"absent\"\n#else\na\n#endif\n#elif 1\nb\n#elif "
                 "1\nc\n#else\nd\n"
                 "#endif\n#ifndef X\ne\n#endif") == "b e");
}

TEST_CASE("Includes are found beside the file that names them") {
  const Sandbox box;
  box.write("parts/first", "#pragma once\na\n#include \"SECOND.inc\"");
  box.write("parts/second.inc", "#define B b");
  CHECK(expanded("#include \"parts\\first\"\n#include <parts/first>\nB", box / "deck.pha") ==
        "a b");
}

TEST_CASE("CONRAD's func reads a file with arguments in place of its parameters") {
  const Sandbox box;
  box.write("Ball.pha", "x=X r=R");
  CHECK(expanded("#Prototype Ball(X, R)\nfunc Ball(1+2, 3);\nX", box / "deck.pha") ==
        "x = 1 + 2 r = 3 ; X");
}

TEST_CASE("Faults in directives name their line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"\n#include \"absent\"", "deck.pha:2:10: error: cannot find the included file 'absent'"},
      {"#if 1\n", "deck.pha:1:2: error: this conditional has no #endif"},
      {"#endif", "deck.pha:1:2: error: #endif has no #if"},
      {"#if 1\n#else\n#else\n#endif", "deck.pha:3:2: error: #else cannot follow #else"},
      {"#if 1/0\n#endif", "deck.pha:1:5: error: this condition divides by zero"},
      {"#if 1.5\n#endif", "deck.pha:1:5: error: expected a whole number"},
      {"#defin A", "deck.pha:1:2: error: unknown directive 'defin'; did you mean 'define'?"},
      {"#define F(a,", "deck.pha:1:13: error: expected a parameter"},
      {"#define F(a,b)\nF(1)", "deck.pha:2:1: error: too few arguments"},
      {"#define F(a)\nF(1", "deck.pha:2:1: error: this call of 'F' has no closing ')'"},
      {"#error no radius", "deck.pha:1:2: error: error no radius"},
      {"a /* b", "deck.pha:1:3: error: this comment has no closing */"},
      {"func Ball(1)", "deck.pha:1:6: error: 'func' needs"},
  }));
  CHECK_THROWS_WITH(expanded(text), StartsWith(message));
}

TEST_CASE("Runaway includes and macros stop at a stated limit") {
  const Sandbox box;
  const std::string path = box.write("self.pha", "#include \"self.pha\"");
  CHECK_THROWS_WITH(expanded(read_file(path), path), Contains("limit of 64 deep"));

  std::string doubling = "1";
  for (int i = 0; i < 40; ++i) doubling.insert(0, "D(").push_back(')');
  CHECK_THROWS_WITH(expanded("#define D(x) x x\n" + doubling), Contains("limit of 1000000 tokens"));
  CHECK_THAT(read_deck("[Sphere: r=" + std::string(100000, '(')).errors, Contains("limit of 200"));
}

TEST_CASE("A fault in a macro points at the call and at the definition") {
  const std::string errors =
      read_deck("#define BALL(R) \\\n  {[Sphere: r=R/0]}\n\n BALL(2)").errors;
  CHECK(
      errors ==
      "deck.pha:4:2: error: division by zero\n   BALL(2)\n   ^\n"
      "deck.pha:2:16: note: it comes from this macro\n    {[Sphere: r=R/0]}\n                 ^\n");
}

TEST_CASE("Line markers add the original place to a message") {
  CHECK_THAT(read_deck("# 40 \"Ribs.pha\" 1\n\n{[Spere: r=1]}").errors,
             StartsWith("deck.pha:3:3: error:") && Contains("Ribs.pha:41: note:"));
}

TEST_CASE("What the preprocessor would do unseen earns a warning") {
  CHECK_THAT(read_deck("[Sphere: r=1] // a\\\n[Sphere: r=2]").warnings,
             Contains("takes in the next line"));
  CHECK_THAT(read_deck("#define R 1\n#define R 2\n[Sphere: r=R]").warnings,
             Contains("defined anew"));
  CHECK(read_deck("#define R 1\n#define R  1\n[Sphere: r=R]").warnings.empty());
}

}  // namespace
}  // namespace deckmesh::test
