#include "formats/writers/gdml/materials.h"

#include "formats/common/input/numbers.h"
#include "formats/common/materials/built_in.h"
#include "formats/common/materials/composition.h"
#include "formats/common/materials/elements.h"
#include "formats/common/materials/formula.h"

namespace deckmesh::gdml {
namespace {

/// In g/cm³. Geant4 objects to anything under a tenth of it.
constexpr double least_density = 1e-24;

}  // namespace

std::string Materials::use(const std::optional<Material>& given, const SourceLocation& source) {
  const Material material = given.value_or(Material{"unknown"});
  auto& namesakes = known_[material.name];
  for (const auto& [other, name] : namesakes) {
    if (other == material) return name;
  }
  std::string name = names_.take(material.name);
  namesakes.emplace_back(material, name);
  text_ += text_of(completer_.complete(material, source), name);
  return name;
}

std::string Materials::text_of(const Material& material, const std::string& name) {
  std::string text = fmt::format(R"(<material name="{}">)", name);
  if (material.excitation_energy)
    text += fmt::format(R"(<MEE unit="eV" value="{}"/>)", *material.excitation_energy);
  text += fmt::format(R"(<D unit="g/cm3" value="{}"/>)",
                      std::max(material.density.value(), least_density));
  const std::optional<Atoms> atoms =
      material.fractions.empty() ? atoms_of(material.formula) : std::nullopt;
  const bool is_counted = atoms && std::ranges::all_of(*atoms, [](const auto& entry) {
                            return entry.second == std::floor(entry.second);
                          });
  for (const auto& [element, amount] : is_counted ? *atoms : mass_fractions_of(material)) {
    elements_.insert(element);
    text += fmt::format(R"(<{} n="{:.12g}" ref="{}{}.element"/>)",
                        is_counted ? "composite" : "fraction", amount, names_.prefix(), element);
  }
  return text + "</material>\n";
}

void Materials::write(Output& out) const {
  for (const std::string& symbol : elements_) {
    const Element& element = *find_element(symbol);
    out.print(FMT_COMPILE("<element name=\"{3}{0}.element\" formula=\"{0}\" Z=\"{1}\"><atom "
                          "unit=\"g/mole\" value=\"{2}\"/></element>\n"),
              symbol, element.atomic_number(), element.molar_mass, names_.prefix());
  }
  out.write(text_);
}

Material world_material(std::string_view name, std::span<const Part> parts,
                        Diagnostics& diagnostics) {
  for (const Part& part : parts) {
    if (part.material && same_word(part.material->name, name)) return *part.material;
  }
  // Geant4's own names are what its users will try first.
  const std::string_view plain = same_word(name.substr(0, 3), "G4_") ? name.substr(3) : name;
  if (name.empty() || same_word(plain, "vacuum") || same_word(plain, "Galactic"))
    return {"vacuum", 0.0, "H"};
  if (std::optional<Material> known = built_in_material(name); known && known->density) {
    known->name = plain;
    return *known;
  }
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
    const std::string doubt = set_composition(material, name.substr(0, at)).doubt;
    if (!doubt.empty())
      diagnostics.push_back({.severity = Severity::warning,
                             .message = "--world-material: " + doubt,
                             .is_guess = true});
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("--world-material: {}", error.what()));
  }
  return material;
}

}  // namespace deckmesh::gdml
