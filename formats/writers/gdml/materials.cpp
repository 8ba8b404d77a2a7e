#include "formats/writers/gdml/materials.h"

#include "formats/common/input/numbers.h"
#include "formats/common/materials/built_in.h"
#include "formats/common/materials/composition.h"
#include "formats/common/materials/elements.h"

namespace deckmesh::gdml {
namespace {

/// In g/cm³. Geant4 objects to anything under a tenth of it.
constexpr double least_density = 1e-24;

}  // namespace

std::string Materials::use(const std::optional<Material>& given) {
  const Material material = given.value_or(Material{"unknown"});
  auto& namesakes = known_[material.name];
  for (const auto& [other, name] : namesakes) {
    if (other == material) return name;
  }
  std::string name = names_.take(material.name);
  namesakes.emplace_back(material, name);
  text_ += text_of(material, name);
  return name;
}

std::string Materials::text_of(const Material& material, const std::string& name) {
  const bool has_composition = !material.formula.empty() || !material.fractions.empty();
  if (!material.density) without_density_.push_back(material.name);
  if (material.density > 0.0 && !has_composition) without_composition_.push_back(material.name);
  std::string text = fmt::format(R"(<material name="{}"><D unit="g/cm3" value="{}"/>)", name,
                                 std::max(material.density.value_or(1), least_density));
  double sum = 0;
  std::map<std::string, double> fractions;
  for (const auto& [element, fraction] : material.fractions) {
    fractions[element] += fraction;
    sum += fraction;
  }
  for (const auto& [element, fraction] : fractions) {
    elements_.insert(element);
    text += fmt::format(R"(<fraction n="{:.12g}" ref="{}.element"/>)", fraction / sum, element);
  }
  for (const auto& [element, count] : atoms_of(has_composition ? material.formula : "H2O")) {
    if (!fractions.empty()) break;
    elements_.insert(element);
    text += fmt::format(R"(<composite n="{}" ref="{}.element"/>)", count, element);
  }
  return text + "</material>\n";
}

void Materials::warn_of_defaults(Diagnostics& diagnostics) const {
  const auto warn = [&](const std::vector<std::string>& names, std::string_view what) {
    if (names.empty()) return;
    diagnostics.push_back(
        {Severity::warning, fmt::format("{} is written for {}; --materials gives another", what,
                                        list_of({names.begin(), names.end()}, "and", 5))});
    diagnostics.back().is_guess = true;
  };
  warn(without_density_, "no density is known, so that of water, 1 g/cm3,");
  warn(without_composition_, "no composition is known, so that of water");
}

void Materials::write(Output& out) const {
  for (const std::string& symbol : elements_) {
    const std::optional<Element> element = find_element(symbol);
    if (!element) throw InputError(fmt::format("'{}' is not a chemical symbol", symbol));
    out.print(FMT_COMPILE("<element name=\"{0}.element\" formula=\"{0}\" Z=\"{1}\"><atom "
                          "unit=\"g/mole\" value=\"{2}\"/></element>\n"),
              symbol, element->atomic_number, element->molar_mass);
  }
  out.write(text_);
}

Material world_material(std::string_view name, std::span<const Part> parts) {
  for (const Part& part : parts) {
    if (part.material && same_word(part.material->name, name)) return *part.material;
  }
  // Geant4's own names are what its users will try first.
  const std::string_view plain = same_word(name.substr(0, 3), "G4_") ? name.substr(3) : name;
  if (name.empty() || same_word(plain, "vacuum") || same_word(plain, "Galactic"))
    return {"vacuum", 0.0, "H"};
  if (std::optional<Material> known = built_in_material(plain)) return *known;
  const std::size_t at = name.find('@');
  Material material{"world_material", at == std::string_view::npos
                                          ? std::nullopt
                                          : parse_number(name.substr(at + 1))};
  if (!(material.density >= 0.0)) {
    throw InputError(
        fmt::format("--world-material takes vacuum, air, water, another known material, or a "
                    "composition and its "
                    "density such as He@0.000166, not '{}'",
                    name));
  }
  try {
    set_composition(material, name.substr(0, at));
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("--world-material: {}", error.what()));
  }
  return material;
}

}  // namespace deckmesh::gdml
