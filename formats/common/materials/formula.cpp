#include "formats/common/materials/formula.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "formats/common/input/numbers.h"
#include "formats/common/materials/elements.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

constexpr double most_atoms = 1e6;

/// With plain digits for lowered ones, and * for the dot before water of crystallisation.
std::string plain_formula(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    if (rest.substr(0, 3) >= "₀" && rest.substr(0, 3) <= "₉") {
      result += static_cast<char>('0' + (rest[2] & 0xF));
      at += 2;
    } else if (rest.starts_with("·")) {
      result += '*';
      ++at;
    } else {
      result += rest[0];
    }
  }
  const std::size_t dot = result.rfind('.');
  if (dot != std::string::npos &&
      result.substr(std::min(result.find_first_not_of("0123456789", dot + 1), result.size())) ==
          "H2O")
    result[dot] = '*';
  return result;
}

class FormulaReader {
 public:
  explicit FormulaReader(std::string_view text) : rest_(text) {}

  std::optional<Atoms> read() {
    Atoms atoms = group(0);
    while (accept('*')) {
      const double times = count();
      add(atoms, group(0), times);
    }
    std::erase_if(atoms, [](const auto& entry) { return entry.second == 0; });
    const bool is_sound =
        is_sound_ && rest_.empty() && !atoms.empty() &&
        std::ranges::all_of(atoms, [](const auto& entry) { return entry.second <= most_atoms; });
    return is_sound ? std::optional(atoms) : std::nullopt;
  }

 private:
  static void add(Atoms& atoms, const Atoms& more, double times) {
    for (const auto& [symbol, count] : more) atoms[symbol] += times * count;
  }

  bool accept(char mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  double count() {
    const std::string_view digits = take(rest_.find_first_not_of("0123456789."));
    const std::optional<double> number = digits.empty() ? 1 : parse_number(digits);
    is_sound_ = is_sound_ && number.has_value();
    return number.value_or(0);
  }

  Atoms group(int depth) {
    Atoms atoms;
    while (is_sound_ && !rest_.empty() && rest_.find_first_of(")]*") != 0) {
      const char closing = accept('(') ? ')' : (accept('[') ? ']' : '\0');
      Atoms inner;
      if (closing != '\0') {
        if (depth < 20) inner = group(depth + 1);
        is_sound_ = is_sound_ && accept(closing);
        // The n of a polymer changes no share.
        if (atoms.empty() && rest_ == "n") rest_ = {};
      } else {
        const std::string_view symbol =
            take(rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 1));
        is_sound_ = find_element(symbol) != nullptr;
        inner[std::string(symbol)] = 1;
      }
      add(atoms, inner, count());
    }
    is_sound_ = is_sound_ && !atoms.empty();
    return atoms;
  }

  std::string_view rest_;
  bool is_sound_ = true;
};

}  // namespace

std::optional<Atoms> atoms_of(std::string_view formula) {
  return FormulaReader(plain_formula(formula)).read();
}

std::vector<std::string> formulas_like(std::string_view text) {
  constexpr std::size_t most = 4;
  constexpr std::size_t longest = 200;
  if (text.size() > longest) return {};
  // The spellings of each end of the text.
  std::vector<std::vector<std::string>> ends(text.size() + 1);
  ends.back() = {""};
  for (std::size_t at = text.size(); at-- > 0;) {
    const auto start_with = [&](std::string_view start) {
      for (const std::string& end : ends[at + start.size()]) {
        if (ends[at].size() < most) ends[at].push_back(std::string(start) + end);
      }
    };
    if (!is_letter(text[at])) start_with(text.substr(at, 1));
    for (const Element& element : elements()) {
      if (same_word(text.substr(at, element.symbol.size()), element.symbol))
        start_with(element.symbol);
    }
  }
  std::erase_if(ends[0], [](const std::string& formula) { return !atoms_of(formula); });
  return ends[0];
}

std::map<std::string, double> mass_fractions_of(const Material& material) {
  const auto refuse = [](std::string_view text) {
    return std::invalid_argument(
        fmt::format("'{}' is neither a formula nor a known material", text));
  };
  std::map<std::string, double> masses;
  for (const auto& [symbol, fraction] : material.fractions) {
    if (find_element(symbol) == nullptr) throw refuse(symbol);
    masses[symbol] += fraction;
  }
  if (masses.empty()) {
    const std::optional<Atoms> atoms = atoms_of(material.formula);
    if (!atoms) throw refuse(material.formula);
    for (const auto& [symbol, count] : *atoms)
      masses[symbol] = count * find_element(symbol)->molar_mass;
  }
  double sum = 0;
  for (const auto& [symbol, mass] : masses) sum += mass;
  for (auto& [symbol, mass] : masses) mass /= sum;
  return masses;
}

}  // namespace deckmesh
