#include "formats/readers/forbild/parser.h"

#include <utility>

#include "formats/readers/forbild/arithmetic.h"
#include "kernel/analytic/analytic.h"

namespace deckmesh::forbild {
namespace {

std::string english_name(const Token& key) {
  std::string name = lower_case(key.text);
  if (name == "achse") return "axis";
  if (name == "dichte" || name == "density") return "rho";
  if (name == "formel") return "formula";
  return name;
}

bool is_attribute(std::string_view name) {
  return name == "rho" || name == "formula" || name == "material" || name == "relevance" ||
         name == "union" || name == "priority";
}

bool is_detector_extent(std::string_view name) {
  return name == "x1" || name == "x2" || name == "nx" || name == "y1" || name == "y2" ||
         name == "ny";
}

bool is_statement_word(const Token& token) {
  return token.is_keyword("Phantom") || token.is_keyword("Text") || token.is_keyword("Object") ||
         token.is_keyword("Detector");
}

bool is_comparison(const Token& token) {
  return token.is("<") || token.is(">") || token.is("<=") || token.is(">=");
}

class Parser {
 public:
  Parser(TokenStream& tokens, Unit unit, Report& report)
      : tokens_(tokens), report_(report), arithmetic_(tokens, report, unit) {}

  void run(const std::function<void(Entry&)>& visit) {
    while (!tokens_.peek().is_end()) {
      std::optional<Entry> entry;
      try {
        entry = statement();
        if (entry) visit(*entry);
      } catch (const StatementError& error) {
        report_.add(error);
        if (!entry) skip_statement();
      }
    }
  }

 private:
  bool at_statement() const {
    const Token& next = tokens_.peek();
    return next.is_end() || next.is("{") || is_statement_word(next);
  }

  void skip_statement() {
    while (!at_statement() &&
           !(tokens_.peek().is("[") && tokens_.peek().starts_line && !in_braces_)) {
      if (tokens_.take().is("}")) return;
    }
  }

  /// Always takes at least one token.
  std::optional<Entry> statement() {
    in_braces_ = false;
    if (tokens_.peek().is("{") || tokens_.peek().is("[")) return read_entry({tokens_.peek()});
    const Token first = tokens_.take();
    if (first.is_keyword("Detector"))
      return read_entry({.start = first, .follows_detector_word = true});
    if (first.is_keyword("Phantom") || first.is_keyword("Text")) {
      if (tokens_.peek().kind == Token::Kind::string) tokens_.take();
    } else if (first.is_keyword("Object")) {
      read_group_name(first);
    } else if (first.is("}") || first.is("]")) {
      report_.warn(first, fmt::format("this {} closes nothing, and is ignored", quoted(first)));
    } else if (!first.is(";")) {
      const std::string hint =
          first.kind == Token::Kind::word && tokens_.peek().is("(")
              ? "; if it is a macro, its #define or #include is missing"
              : did_you_mean(first.text, {"Phantom", "Text", "Detector", "Object"});
      throw StatementError(
          first, fmt::format("expected an object in braces, not {}{}", quoted(first), hint));
    }
    return std::nullopt;
  }

  /// CONRAD's `Object some words` names the objects that follow in the same file.
  void read_group_name(const Token& keyword) {
    std::string& name = group_names_[keyword.place.file];
    name.clear();
    while (!tokens_.peek().starts_line && !tokens_.peek().is("{") && !tokens_.peek().is("[")) {
      const Token word = tokens_.take();
      if (word.is(";")) break;
      if (word.follows_blank && !name.empty()) name += ' ';
      name += word.kind == Token::Kind::string ? word.unquoted() : word.text;
    }
  }

  bool accept_opening(std::string_view bracket) {
    if (!tokens_.accept(bracket)) return false;
    while (tokens_.accept(bracket)) {
      report_.warn(tokens_.last(),
                   fmt::format("this '{}' is doubled, and is read as one", bracket));
    }
    return true;
  }

  Entry read_entry(Entry entry) {
    in_braces_ = accept_opening("{");
    entry.label = tokens_.peek().kind == Token::Kind::string ? tokens_.take().unquoted()
                                                             : group_names_[entry.start.place.file];
    read_attributes(entry);
    if (!accept_opening("[")) tokens_.fail_expecting("a shape in brackets, such as [Sphere: r=1]");
    if (tokens_.peek().kind != Token::Kind::word) tokens_.fail_expecting("the name of a shape");
    entry.type = tokens_.take();
    if (!tokens_.accept(":") && !tokens_.peek().is("]")) {
      report_.warn(entry.type, "a ':' is missing after the name of the shape");
    }
    read_commands(entry);
    read_attributes(entry);
    if (in_braces_) read_closing_brace(entry);
    return entry;
  }

  void read_commands(Entry& entry) {
    while (!tokens_.accept("]")) {
      if (tokens_.peek().is("}")) {
        report_.warn(tokens_.peek(), "a ']' is missing before this '}'");
        return;
      }
      if (tokens_.peek().kind == Token::Kind::word) {
        read_command(entry, tokens_.take());
      } else if (tokens_.peek().kind == Token::Kind::number && tokens_.last().is(";")) {
        read_stray_zero();
      } else if (!tokens_.accept(";")) {
        tokens_.fail_expecting("a key such as r=1, or ']'");
      }
    }
  }

  /// "z=0; .0;" means the same whether or not the number belongs to the value before it.
  void read_stray_zero() {
    const Token number = tokens_.peek();
    if (arithmetic_.expression() != 0) throw StatementError(number, "this number has no key");
    report_.warn(number, "this zero has no key, and is ignored");
  }

  void read_attributes(Entry& entry) {
    while (!at_statement()) {
      const Token next = tokens_.peek();
      if (next.is("]") && !entry.type.is_end()) {
        report_.warn(tokens_.take(), "this ']' closes nothing, and is ignored");
      } else if (next.kind == Token::Kind::word) {
        const std::string name = english_name(next);
        if (!is_attribute(name) && !is_detector_extent(name)) {
          if (in_braces_) refuse_attribute(next);
          return;
        }
        read_command(entry, tokens_.take());
      } else if (!tokens_.accept(";")) {
        return;
      }
    }
  }

  [[noreturn]] static void refuse_attribute(const Token& key) {
    const std::string hint = did_you_mean(
        key.text, {"rho", "dichte", "formula", "formel", "relevance", "union", "priority"});
    throw StatementError(key, fmt::format("unknown key {} outside the brackets{}", quoted(key),
                                          hint.empty() ? ", where rho and formula belong" : hint));
  }

  void read_closing_brace(const Entry& entry) {
    if (tokens_.accept("}")) return;
    if (tokens_.accept(")")) {
      const Token parenthesis = tokens_.last();
      if (!at_statement()) throw StatementError(parenthesis, "this ')' closes nothing");
      report_.warn(parenthesis, "this ')' is read as the '}' that should close the object");
    } else if (at_statement()) {
      report_.warn(entry.start,
                   "this object has no closing '}'; it is taken to end before " +
                       (tokens_.peek().is_end() ? quoted(tokens_.peek()) : "the next one"));
    } else {
      tokens_.fail_expecting("'}'");
    }
  }

  void read_command(Entry& entry, const Token& key) {
    const std::string name = english_name(key);
    if (is_attribute(name)) return read_attribute(entry, key, name);
    if (is_comparison(tokens_.peek())) {
      if (name != "x" && name != "y" && name != "z") {
        throw StatementError(key, "a clip plane starts with x, y, z or r(x,y,z)");
      }
      return read_clip(entry, key, unit_vector(name[0] - 'x'));
    }
    Setting setting{key, name, {}};
    if (tokens_.peek().is("(")) {
      const Vec3 vector = arithmetic_.vector();
      if (name == "r") return read_clip(entry, key, vector);
      check_range(magnitude(vector), key);
      setting.value = vector;
    } else {
      tokens_.expect("=");
      setting.value = check_range(arithmetic_.expression(), key);
    }
    const Setting* earlier = entry.find(name);
    if (earlier != nullptr && earlier->value != setting.value) refuse_repeat(key);
    if (earlier == nullptr) entry.settings.push_back(std::move(setting));
  }

  [[noreturn]] static void refuse_repeat(const Token& key) {
    throw StatementError(key, fmt::format("{} is given twice in this object", quoted(key)));
  }

  static double check_range(double value, const Token& key) {
    if (std::abs(value) <= largest_size) return value;
    throw StatementError(key, fmt::format("{:g} is beyond the limit of {:g}", value, largest_size));
  }

  void read_clip(Entry& entry, const Token& key, const Vec3& normal) {
    if (!is_comparison(tokens_.peek())) tokens_.fail_expecting("'<' or '>' for the clip plane");
    if (normal == Vec3{}) throw StatementError(key, "the normal of a clip plane cannot be (0,0,0)");
    const bool keeps_below = tokens_.take().text[0] == '<';
    const HalfSpace below{normalized(normal), check_range(arithmetic_.expression(), key)};
    entry.clips.push_back(keeps_below ? below : below.opposite());
  }

  void read_attribute(Entry& entry, const Token& key, std::string_view name) {
    if (name == "relevance") return;
    tokens_.expect("=");
    if (name == "rho") {
      const Density density = read_density(key);
      if (entry.density && (entry.density->value != density.value ||
                            (!density.value && !same_word(entry.density->tissue, density.tissue))))
        refuse_repeat(key);
      if (!entry.density) entry.density = density;
    } else if (name == "formula") {
      const std::string_view formula = read_name("a chemical formula");
      if (!entry.formula.empty() && entry.formula != formula) refuse_repeat(key);
      entry.formula = formula;
      entry.formula_key = key;
    } else if (name == "material") {
      const std::string_view material = read_name("the name of a material");
      if (!entry.material.empty() && entry.material != material) refuse_repeat(key);
      entry.material = material;
    } else {
      arithmetic_.expression();
      if (name == "union" && !std::exchange(warned_of_union_, true)) {
        report_.warn(
            key,
            "union= changes nothing, since later objects replace earlier ones; but files "
            "tuned for RTK may hold densities that compensate for its adding, so check them");
      }
    }
  }

  std::string_view read_name(std::string_view what) {
    const Token& next = tokens_.peek();
    if (next.kind == Token::Kind::string && !next.unquoted().empty())
      return tokens_.take().unquoted();
    if (next.kind != Token::Kind::word || is_attribute(english_name(next)) ||
        next.is_keyword("nan") || next.is_keyword("inf") || next.is_keyword("infinity")) {
      tokens_.fail_expecting(what);
    }
    return tokens_.take().text;
  }

  Density read_density(const Token& key) {
    const Token first = tokens_.peek();
    if (first.kind == Token::Kind::string ||
        (first.kind == Token::Kind::word && !Arithmetic::is_function(first))) {
      const std::string_view name = read_name("a finite density or the name of a material");
      const Token& next = tokens_.peek();
      if (next.is("+") || next.is("-") || next.is("*") || next.is("/") || next.is("(")) {
        throw StatementError(first, fmt::format("no #define gives {} a value", quoted(first)));
      }
      return {key, std::nullopt, name};
    }
    const double value = arithmetic_.expression();
    if (value < 0) {
      throw StatementError(key,
                           fmt::format("a density cannot be negative, as {:g} is; it is absolute, "
                                       "not added to what lies below",
                                       value));
    }
    const bool is_one_macro = first.constant == tokens_.last().constant &&
                              first.place.offset == tokens_.last().place.offset;
    return {key, std::abs(value), is_one_macro ? first.constant : ""};
  }

  TokenStream& tokens_;
  Report& report_;
  Arithmetic arithmetic_;
  std::map<const DeckFile*, std::string> group_names_;
  bool in_braces_ = false;
  bool warned_of_union_ = false;
};

}  // namespace

void parse(TokenStream& tokens, Unit unit, Report& report,
           const std::function<void(Entry&)>& visit) {
  Parser(tokens, unit, report).run(visit);
}

}  // namespace deckmesh::forbild
