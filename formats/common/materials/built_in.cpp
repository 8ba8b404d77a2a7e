#include "formats/common/materials/built_in.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/common/materials/composition.h"
#include "formats/common/materials/elements.h"
#include "formats/common/materials/formula.h"
#include "formats/common/materials/geant4_tables.h"
#include "formats/common/materials/xraylib.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

struct Tissue {
  std::string_view name;
  double density;
  /// The compound of Geant4 whose composition it has, if any.
  std::string_view compound{};
};

constexpr auto tissues = std::to_array<Tissue>({
    // Densities from the tables of Geant4.
    {"ADIPOSE", 0.95, "ADIPOSE_TISSUE_ICRP"},
    {"AIR", 0.00120479, "AIR"},
    {"BLOOD", 1.06, "BLOOD_ICRP"},
    {"BONE", 1.92, "BONE_CORTICAL_ICRP"},
    {"EYE_LENS", 1.07, "EYE_LENS_ICRP"},
    {"PMMA", 1.19, "PLEXIGLASS"},
    {"SKIN", 1.09, "SKIN_ICRP"},
    {"SOFT_TISSUE", 1.03, "TISSUE_SOFT_ICRP"},
    // Densities from the FORBILD project's table of tissues. Its lung is inflated.
    {"AORTA", 1.05, "BLOOD_ICRP"},
    {"BONEMARROW", 0.98},
    {"BRAIN", 1.04, "BRAIN_ICRP"},
    {"CLAVICULUM", 1.46},
    {"CRANIUM", 1.61},
    {"FAT", 0.93, "ADIPOSE_TISSUE_ICRP"},
    {"FEMUR", 1.43},
    {"HEART", 1.05},
    {"HUMERUS", 1.46},
    {"KIDNEY", 1.05},
    {"KORTIKALIS", 1.92, "BONE_CORTICAL_ICRP"},
    {"LIVER", 1.05},
    {"LUNG", 0.26, "LUNG_ICRP"},
    {"MANDIBULA", 1.68},
    {"MUSCLE", 1.05, "MUSCLE_SKELETAL_ICRP"},
    {"PANCREAS", 1.04},
    {"RIPS_10TH", 1.51},
    {"RIPS_2ND", 1.41},
    {"SKAPULUM", 1.46},
    {"SPONGIOSA", 1.18},
    {"STERNUM", 1.25},
    {"TEETH", 2.5},
    {"URINE", 1.02},
    {"WATER", 1.0, "WATER"},
    // From CONRAD's material database.
    {"LYMPH", 1.03},
});

/// Other names, each with the one that Geant4 has.
constexpr auto aliases = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"acrylic", "PLEXIGLASS"},
    {"perspex", "PLEXIGLASS"},
    {"plexi", "PLEXIGLASS"},
    {"plexiglas", "PLEXIGLASS"},
    {"polymethyl methacrylate", "PLEXIGLASS"},
    {"PVC", "POLYVINYL_CHLORIDE"},
    {"PS", "POLYSTYRENE"},
    {"PC", "POLYCARBONATE"},
    {"lexan", "POLYCARBONATE"},
    {"PE", "POLYETHYLENE"},
    {"HDPE", "POLYETHYLENE"},
    {"LDPE", "POLYETHYLENE"},
    {"polythene", "POLYETHYLENE"},
    {"PP", "POLYPROPYLENE"},
    {"PTFE", "TEFLON"},
    {"polytetrafluoroethylene", "TEFLON"},
    {"PET", "MYLAR"},
    {"polyethylene terephthalate", "MYLAR"},
    {"POM", "POLYOXYMETHYLENE"},
    {"delrin", "POLYOXYMETHYLENE"},
    {"PVA", "POLYVINYL_ALCOHOL"},
    {"PVB", "POLYVINYL_BUTYRAL"},
    {"PVDF", "POLYVINYLIDENE_FLUORIDE"},
    {"PVP", "POLYVINYL_PYRROLIDONE"},
    {"PVT", "PLASTIC_SC_VINYLTOLUENE"},
    {"PI", "KAPTON"},
    {"polyimide", "KAPTON"},
    {"nylon", "NYLON-6-6"},
    {"GOS", "GADOLINIUM_OXYSULFIDE"},
    {"alumina", "ALUMINUM_OXIDE"},
    {"silica", "SILICON_DIOXIDE"},
    {"pyrex", "Pyrex_Glass"},
    {"lead glass", "GLASS_LEAD"},
    {"ethanol", "ETHYL_ALCOHOL"},
    {"cortical bone", "BONE_CORTICAL_ICRP"},
    {"compact bone", "BONE_COMPACT_ICRU"},
    {"adipose tissue", "ADIPOSE_TISSUE_ICRP"},
    // As XCIST calls it.
    {"ICRU_skeleton_cortical_bone_adult", "BONE_CORTICAL_ICRP"},
});

/// Those that Geant4 lacks. Their densities vary, or come from no table of ours.
constexpr auto formulas = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"hydroxyapatite", "Ca10(PO4)6(OH)2"},
    {"PEEK", "C19H12O3"},
    {"PLA", "C3H4O2"},
    {"LSO", "Lu2SiO5"},
});

/// In lower case and American spelling, with letters and digits alone.
std::string key_of(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(
      key, [](char c) { return std::string_view(" _-,()/").find(c) != std::string_view::npos; });
  for (const auto& [british, american] :
       {std::pair<std::string_view, std::string_view>{"aluminium", "aluminum"},
        {"sulph", "sulf"},
        {"caesium", "cesium"}}) {
    if (const std::size_t at = key.find(british); at != std::string::npos)
      key.replace(at, british.size(), american);
  }
  return key;
}

Material material_of(const Element& element) {
  return {.name = "",
          .density = element.density,
          .formula = std::string(element.symbol),
          .excitation_energy = element.excitation_energy};
}

Material material_of(const SpeltCompound& compound) {
  Material material{"", compound.density};
  set_composition(material, compound.composition);
  material.excitation_energy = compound.excitation_energy;
  return material;
}

/// By the keys of their names at NIST and in Geant4.
const std::map<std::string, Material>& nist_compounds() {
  static const std::map<std::string, Material> all = [] {
    std::map<std::string, Material> result;
    for (const Material& compound : xraylib_compounds()) result[key_of(compound.name)] = compound;
    for (const auto& [name, energy, other_name] : compounds_in_xraylib()) {
      Material& compound = result.at(key_of(other_name.empty() ? name : other_name));
      compound.excitation_energy = energy;
      result[key_of(name)] = compound;
    }
    return result;
  }();
  return all;
}

std::optional<Material> geant4_material(std::string_view name) {
  const std::string key = key_of(name);
  for (const SpeltCompound& compound : spelt_compounds()) {
    if (key_of(compound.name) == key) return material_of(compound);
  }
  for (const Element& element : elements()) {
    if (element.name == key) return material_of(element);
  }
  const auto found = nist_compounds().find(key);
  return found == nist_compounds().end() ? std::nullopt : std::optional(found->second);
}

std::optional<Material> find_material(std::string_view name) {
  const bool is_geant4s = same_word(name.substr(0, 3), "G4_");
  if (is_geant4s) name.remove_prefix(3);
  for (const Element& element : elements()) {
    // A material that is just called B or C is hardly boron or carbon.
    if (is_geant4s ? same_word(element.symbol, name) : element.symbol == name && name.size() == 2)
      return material_of(element);
  }
  const std::string key = key_of(name);
  for (const Tissue& tissue : tissues) {
    if (key_of(tissue.name) != key) continue;
    Material material =
        tissue.compound.empty() ? Material{} : geant4_material(tissue.compound).value();
    material.density = tissue.density;
    return material;
  }
  for (const auto& [alias, compound] : aliases) {
    if (key_of(alias) == key) return geant4_material(compound);
  }
  for (const auto& [alias, formula] : formulas) {
    if (key_of(alias) == key) return Material{"", {}, std::string(formula)};
  }
  std::optional<Material> material = geant4_material(name);
  // Geant4 has newer tissues under the names that NIST writes with "(ICRP)".
  if (material && name.ends_with(')') && nist_compounds().contains(key)) {
    const Material& older = nist_compounds().at(key);
    material->density = older.density;
    material->fractions = older.fractions;
  }
  return material;
}

struct Reference {
  std::map<std::string, double> fractions;
  double density = 0;
  double excitation_energy = 0;
};

const std::vector<Reference>& references() {
  static const std::vector<Reference> all = [] {
    std::vector<Reference> result;
    const auto add = [&](const Material& known) {
      if (known.excitation_energy)
        result.push_back(
            {mass_fractions_of(known), known.density.value(), *known.excitation_energy});
    };
    for (const SpeltCompound& compound : spelt_compounds()) add(material_of(compound));
    for (const Element& element : elements()) add(material_of(element));
    for (const auto& [key, compound] : nist_compounds()) add(compound);
    return result;
  }();
  return all;
}

}  // namespace

std::optional<Material> built_in_material(std::string_view name) {
  std::optional<Material> material = find_material(name);
  if (material) material->name = name;
  return material;
}

std::optional<double> excitation_energy_of(const Material& material) {
  if (material.excitation_energy || material.is_hole()) return material.excitation_energy;
  const auto fractions = mass_fractions_of(material);
  const double density = material.density.value_or(1);
  const auto is_gas = [](double own) { return own < 0.02; };
  const auto agree = [](const auto& a, const auto& b) {
    return a.first == b.first && std::abs(a.second - b.second) < 5e-4;
  };
  // Only the density tells polystyrene from benzene.
  const Reference* best = nullptr;
  for (const Reference& known : references()) {
    if (is_gas(known.density) == is_gas(density) &&
        std::ranges::equal(known.fractions, fractions, agree) &&
        (best == nullptr || std::abs(known.density - density) < std::abs(best->density - density)))
      best = &known;
  }
  return best == nullptr ? std::nullopt : std::optional(best->excitation_energy);
}

}  // namespace deckmesh
