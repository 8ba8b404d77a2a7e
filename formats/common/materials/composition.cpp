#include "formats/common/materials/composition.h"

#include <fmt/format.h>

#include <sstream>
#include <stdexcept>

#include "formats/common/input/numbers.h"
#include "formats/common/materials/elements.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

void check_element(std::string_view symbol) {
  if (!find_element(symbol)) {
    throw std::invalid_argument(fmt::format(
        "'{}' is not a chemical symbol; write a formula such as C5H8O2, or mass fractions such as "
        "H:0.11 O:0.89",
        symbol));
  }
}

std::vector<MassFraction> read_fractions(std::string_view text) {
  std::vector<MassFraction> fractions;
  double sum = 0;
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    const std::size_t colon = word.find(':');
    const auto share = parse_number(word.substr(colon + 1));
    if (colon == std::string::npos || !share || *share <= 0) {
      throw std::invalid_argument(
          fmt::format("'{}' should be an element and its share of the mass, as in O:0.89", word));
    }
    check_element(word.substr(0, colon));
    fractions.push_back({word.substr(0, colon), *share});
    sum += *share;
  }
  // Published tables are rounded, and seldom add up exactly.
  if (std::abs(sum - 1) > 0.01 && std::abs(sum - 100) > 1) {
    throw std::invalid_argument(
        fmt::format("the mass fractions add up to {:g}, not 1 or 100", sum));
  }
  if (std::abs(sum - 1) > 1e-9) {
    for (MassFraction& part : fractions) part.fraction /= sum;
  }
  return fractions;
}

}  // namespace

std::map<std::string, int> atoms_of(std::string_view formula) {
  constexpr int most_atoms = 1'000'000;
  std::map<std::string, int> atoms;
  for (std::size_t at = 0; at < formula.size();) {
    const std::size_t start = at++;
    while (at < formula.size() && formula[at] >= 'a' && formula[at] <= 'z') ++at;
    const std::string symbol(formula.substr(start, at - start));
    check_element(symbol);
    while (at < formula.size() && is_digit(formula[at])) ++at;
    const double count =
        parse_number(formula.substr(start + symbol.size(), at - start - symbol.size())).value_or(1);
    if (count + atoms[symbol] > most_atoms)
      throw std::invalid_argument(
          fmt::format("'{}' has over a million atoms of one element", formula));
    atoms[symbol] += static_cast<int>(count);
  }
  std::erase_if(atoms, [](const auto& entry) { return entry.second == 0; });
  if (atoms.empty() && !formula.empty())
    throw std::invalid_argument(fmt::format("'{}' has no atoms", formula));
  return atoms;
}

void set_composition(Material& material, std::string_view text) {
  if (text.find(':') == std::string_view::npos) {
    atoms_of(text);
    material.formula = text;
    material.fractions.clear();
  } else {
    material.fractions = read_fractions(text);
    material.formula.clear();
  }
}

}  // namespace deckmesh
