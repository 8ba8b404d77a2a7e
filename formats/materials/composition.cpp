#include "formats/materials/composition.h"

#include <fmt/format.h>

#include <sstream>
#include <stdexcept>

#include "formats/numbers.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

void check_element(std::string_view symbol) {
  constexpr std::string_view symbols =
      " H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se"
      " Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb"
      " Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm"
      " Bk Cf ";
  if (symbols.find(fmt::format(" {} ", symbol)) == std::string_view::npos) {
    throw std::invalid_argument(fmt::format(
        "'{}' is not a chemical symbol; write a formula such as C5H8O2, or mass fractions such as "
        "H:0.11 O:0.89",
        symbol));
  }
}

void check_formula(std::string_view formula) {
  for (std::size_t at = 0; at < formula.size();) {
    const std::size_t start = at++;
    while (at < formula.size() && formula[at] >= 'a' && formula[at] <= 'z') ++at;
    check_element(formula.substr(start, at - start));
    while (at < formula.size() && is_digit(formula[at])) ++at;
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

void set_composition(Material& material, std::string_view text) {
  if (text.find(':') == std::string_view::npos) {
    check_formula(text);
    material.formula = text;
    material.fractions.clear();
  } else {
    material.fractions = read_fractions(text);
    material.formula.clear();
  }
}

}  // namespace deckmesh
