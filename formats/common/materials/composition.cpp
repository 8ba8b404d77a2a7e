#include "formats/common/materials/composition.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "formats/common/input/numbers.h"
#include "formats/common/materials/built_in.h"
#include "formats/common/materials/elements.h"
#include "formats/common/materials/formula.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

struct Reading {
  Material material;
  std::string doubt{};
};

Material of_formula(std::string_view formula) {
  return {"", {}, std::string(formula)};
}

/// With every count, so that it can be nothing else.
std::string counted(std::string_view formula) {
  std::string text;
  const Atoms atoms = atoms_of(formula).value();
  for (const auto& [symbol, count] : atoms) text += fmt::format("{}{:g}", symbol, count);
  return text;
}

/// For a formula that has no small letters, as SIO2 has none. Pairs such as CO are too common in
/// true formulas to raise a doubt.
bool may_hide_symbol(std::string_view formula) {
  return std::ranges::any_of(elements(), [&](const Element& element) {
    const std::string_view symbol = element.symbol;
    return symbol.size() == 2 && symbol != "Co" && symbol != "Ho" && symbol != "Po" &&
           symbol != "Cf" && lower_case(formula).find(lower_case(symbol)) != std::string::npos;
  });
}

bool has_only_letters(std::string_view word) {
  return std::ranges::all_of(word, is_letter);
}

/// These are polyurethane and polyamide as often as they are elements, and have no one composition.
bool is_plastic(std::string_view word) {
  return same_word(word, "PU") || same_word(word, "PA");
}

/// For a word that is a formula as it stands. In capitals alone, it may be meant otherwise.
Reading read_formula(std::string_view word) {
  const bool is_plain =
      word.size() == 1 || std::ranges::any_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
  if (is_plain) return {of_formula(word)};
  const auto rather = [&](Material material, std::string_view what) {
    return Reading{std::move(material), fmt::format("'{}' is read as {}; for the formula, write {}",
                                                    word, what, counted(word))};
  };
  if (has_only_letters(word)) {
    if (auto named = built_in_material(word); named && named->has_composition())
      return rather(*named, "the material " + composition_text(*named));
    for (const Element& element : elements()) {
      if (same_word(element.symbol, word) && word != "CO" && word != "HF" && !is_plastic(word))
        return rather(of_formula(element.symbol), element.name);
    }
    // Few formulas have three capitals and no count, but many abbreviations do.
    if ((word.size() > 2 || is_plastic(word)) && word != "KOH" && word != "HCN") {
      throw std::invalid_argument(
          fmt::format("'{}' could be a formula, or a name that is not known here; write {} for the "
                      "formula, or else give its composition",
                      word, counted(word)));
    }
  }
  if (word != "CO" && !may_hide_symbol(word)) return {of_formula(word)};
  return {of_formula(word),
          fmt::format("'{}' is read as {}; mind the letter case if another formula is meant", word,
                      counted(word))};
}

/// For what looks like a formula, what is wrong with the first symbol that is none.
std::string fault_of_symbol(std::string_view word) {
  for (std::size_t at = 0; at < word.size() && !has_only_letters(word) && !word.starts_with("G4_");
       ++at) {
    const std::string_view symbol =
        word.substr(at, word.find_first_not_of("abcdefghijklmnopqrstuvwxyz", at + 1) - at);
    if (word[at] >= 'A' && word[at] <= 'Z' && symbol.size() <= 2 && find_element(symbol) == nullptr)
      return fmt::format("'{}' is not a chemical symbol, so ", symbol);
  }
  return "";
}

Reading read_word(std::string_view word) {
  if (atoms_of(word)) return read_formula(word);
  if (auto named = built_in_material(word)) {
    if (named->has_composition()) return {*named};
    throw std::invalid_argument(
        fmt::format("no composition is known for '{}'; give its mass fractions", word));
  }
  std::vector<std::string> formulas = formulas_like(word);
  // In cu or si, one symbol is far more likely than two.
  if (word.size() == 2 && has_only_letters(word) && !same_word(word, "co") &&
      !same_word(word, "hf"))
    std::erase_if(formulas,
                  [](const std::string& formula) { return find_element(formula) == nullptr; });
  // Many words can be spelt with symbols, as foam can.
  constexpr std::array salts{"NaCl", "KCl", "NaI", "LiF",  "MgO",
                             "CaO",  "ZnO", "ZnS", "CdTe", "GaAs"};
  if (formulas.size() == 1 && !is_plastic(word) &&
      (word.size() <= 2 || !has_only_letters(word) || std::ranges::count(salts, formulas[0]) != 0))
    return {of_formula(formulas[0])};
  if (formulas.empty()) {
    throw std::invalid_argument(
        fmt::format("{}'{}' is neither a formula nor a known material; write such as C5H8O2, PMMA, "
                    "G4_WATER or H2O:0.99 I:0.01",
                    fault_of_symbol(word), word));
  }
  throw std::invalid_argument(fmt::format(
      "'{}' is no known material; if it is a formula, write it in its letter case, such as {}",
      word, list_of({formulas.begin(), formulas.end()}, "or")));
}

using Shares = std::vector<std::pair<std::string_view, double>>;

/// Each is NAME:SHARE, NAME=SHARE or SHARE% NAME. A name may have blanks and commas in it.
Shares shares_in(std::string_view text) {
  constexpr std::string_view between = " \t\n,;+";
  const bool are_shares_first = text.find_first_of(":=") == std::string_view::npos;
  const auto take = [&](std::size_t size) {
    const std::string_view taken = text.substr(0, size);
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return trimmed(taken);
  };
  Shares shares;
  while (text.find_first_not_of(between) != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(between));
    const std::string_view whole = text;
    std::string_view name = take(text.find_first_of(are_shares_first ? "%" : ":="));
    text = trimmed(text);
    std::size_t end = text.find_first_of(" \t\n,;+%");
    if (are_shares_first) {
      const std::size_t next = text.find('%');
      end = next == std::string_view::npos
                ? next
                : text.find_last_of(between, text.find_last_not_of(" %", next));
    }
    std::string_view number = take(end);
    if (are_shares_first) {
      std::swap(name, number);
      name = name.substr(0, name.find_last_not_of(between) + 1);
    } else if (trimmed(text).starts_with('%')) {
      take(text.find('%'));
    }
    const std::optional<double> share = parse_number(number);
    if (name.empty() || !(share > 0.0)) {
      throw std::invalid_argument(
          fmt::format("'{}' should be a material and its share of the mass, as in O:0.89",
                      trimmed(whole.substr(0, whole.size() - text.size()))));
    }
    shares.emplace_back(name, *share);
  }
  return shares;
}

/// Bragg's rule: the logarithms of mean excitation energies average over the electrons.
class BraggMean {
 public:
  void add(const Material& ingredient, double share) {
    const bool is_element = find_element(ingredient.formula) != nullptr;
    const std::optional<double> own = is_element ? std::nullopt : excitation_energy_of(ingredient);
    knows_compound_ = knows_compound_ || own.has_value();
    for (const auto& [symbol, fraction] : mass_fractions_of(ingredient)) {
      const Element& element = *find_element(symbol);
      const double electrons = share * fraction * element.atomic_number() / element.molar_mass;
      sum_ += electrons * std::log(own.value_or(element.excitation_energy));
      electrons_ += electrons;
    }
  }

  /// Absent if the elements alone tell as much.
  std::optional<double> energy() const {
    return knows_compound_ ? std::optional(std::round(100 * std::exp(sum_ / electrons_)) / 100)
                           : std::nullopt;
  }

 private:
  double sum_ = 0;
  double electrons_ = 0;
  bool knows_compound_ = false;
};

Reading read_mixture(std::string_view text) {
  const Shares shares = shares_in(text);
  double sum = 0;
  for (const auto& [name, share] : shares) sum += share;
  // Published tables are rounded, and seldom add up exactly.
  if (std::abs(sum - 1) > 0.01 && std::abs(sum - 100) > 1)
    throw std::invalid_argument(
        fmt::format("the mass fractions add up to {:g}, not 1 or 100", sum));
  if (std::abs(sum - 1) <= 1e-9) sum = 1;
  Reading result;
  BraggMean mean;
  std::vector<MassFraction>& fractions = result.material.fractions;
  for (const auto& [name, share] : shares) {
    const auto [ingredient, doubt] = read_word(name);
    if (!doubt.empty()) result.doubt += (result.doubt.empty() ? "" : "; ") + doubt;
    mean.add(ingredient, share);
    for (const auto& [symbol, fraction] : mass_fractions_of(ingredient)) {
      const auto known = std::ranges::find(fractions, symbol, &MassFraction::element);
      (known == fractions.end() ? fractions.emplace_back(MassFraction{symbol}) : *known).fraction +=
          fraction * share / sum;
    }
  }
  result.material.excitation_energy = mean.energy();
  return result;
}

}  // namespace

CompositionHints set_composition(Material& material, std::string_view text) {
  text = trimmed(text);
  Reading reading =
      text.find_first_of(":=%") == std::string_view::npos ? read_word(text) : read_mixture(text);
  copy_composition(reading.material, material);
  return {reading.material.density, std::move(reading.doubt)};
}

void copy_composition(const Material& from, Material& to) {
  to.formula = from.formula;
  to.fractions = from.fractions;
  to.excitation_energy = from.excitation_energy;
}

std::string composition_text(const Material& material) {
  std::string text;
  for (const auto& [symbol, fraction] : material.fractions)
    text += fmt::format("{}{}:{:.6g}", text.empty() ? "" : " ", symbol, fraction);
  return text.empty() ? material.formula : text;
}

std::string doubt_of_density(const Material& material) {
  if (!(material.density > 22.6)) return "";
  return fmt::format("no matter has a density of {:g} g/cm3, as osmium has 22.6; is it in kg/m3?",
                     *material.density);
}

}  // namespace deckmesh
