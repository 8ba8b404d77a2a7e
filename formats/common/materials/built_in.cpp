#include "formats/common/materials/built_in.h"

#include <array>

#include "formats/common/materials/composition.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

// Mass fractions from the NIST tables of Geant4 11.4.
constexpr std::string_view adipose = "H:.114 C:.598 N:.007 O:.278 Na:.001 S:.001 Cl:.001";
constexpr std::string_view air = "C:.000124 N:.755267 O:.231781 Ar:.012827";
constexpr std::string_view blood =
    "H:.102 C:.110 N:.033 O:.745 Na:.001 P:.001 S:.002 Cl:.003 K:.002 Fe:.001";
constexpr std::string_view bone =
    "H:.034 C:.155 N:.042 O:.435 Na:.001 Mg:.002 P:.103 S:.003 Ca:.225";
constexpr std::string_view brain =
    "H:.107 C:.145 N:.022 O:.712 Na:.002 P:.004 S:.002 Cl:.003 K:.003";
constexpr std::string_view lens = "H:.096 C:.195 N:.057 O:.646 Na:.001 P:.001 S:.003 Cl:.001";
constexpr std::string_view lung =
    "H:.105 C:.083 N:.023 O:.779 Na:.002 P:.001 S:.002 Cl:.003 K:.002";
constexpr std::string_view muscle =
    "H:.102 C:.143 N:.034 O:.710 Na:.001 P:.002 S:.003 Cl:.001 K:.004";
constexpr std::string_view skin =
    "H:.100 C:.204 N:.042 O:.645 Na:.002 P:.001 S:.002 Cl:.003 K:.001";
constexpr std::string_view soft =
    "H:.105 C:.256 N:.027 O:.602 Na:.001 P:.002 S:.003 Cl:.002 K:.002";

struct Tissue {
  std::string_view name;
  double density;
  std::string_view composition{};
};

constexpr auto tissues = std::to_array<Tissue>({
    // Densities from the same tables.
    {"ADIPOSE", 0.95, adipose},
    {"AIR", 0.00120479, air},
    {"BLOOD", 1.06, blood},
    {"BONE", 1.92, bone},
    {"EYE_LENS", 1.07, lens},
    {"PMMA", 1.19, "C5H8O2"},
    {"SKIN", 1.09, skin},
    {"SOFT_TISSUE", 1.03, soft},
    // Densities from the FORBILD project's table of tissues. Its lung is inflated.
    {"AORTA", 1.05, blood},
    {"BONEMARROW", 0.98},
    {"BRAIN", 1.04, brain},
    {"CLAVICULUM", 1.46},
    {"CRANIUM", 1.61},
    {"FAT", 0.93, adipose},
    {"FEMUR", 1.43},
    {"HEART", 1.05},
    {"HUMERUS", 1.46},
    {"KIDNEY", 1.05},
    {"KORTIKALIS", 1.92, bone},
    {"LIVER", 1.05},
    {"LUNG", 0.26, lung},
    {"MANDIBULA", 1.68},
    {"MUSCLE", 1.05, muscle},
    {"PANCREAS", 1.04},
    {"RIPS_10TH", 1.51},
    {"RIPS_2ND", 1.41},
    {"SKAPULUM", 1.46},
    {"SPONGIOSA", 1.18},
    {"STERNUM", 1.25},
    {"TEETH", 2.5},
    {"URINE", 1.02},
    {"WATER", 1.0, "H2O"},
    // From CONRAD's material database.
    {"LYMPH", 1.03},
});

}  // namespace

std::optional<Material> built_in_material(std::string_view name) {
  for (const Tissue& tissue : tissues) {
    if (!same_word(tissue.name, name)) continue;
    Material material{std::string(name), tissue.density};
    set_composition(material, tissue.composition);
    return material;
  }
  return std::nullopt;
}

}  // namespace deckmesh
