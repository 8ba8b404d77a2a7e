#include "formats/common/materials/elements.h"

#include <algorithm>
#include <array>

namespace deckmesh {
namespace {

// From the NIST tables in Geant4 11.4.
constexpr auto table = std::to_array<Element>({
    {"H", "hydrogen", 1.00794, 8.3748e-05, 19.2},
    {"He", "helium", 4.00264, 0.000166322, 41.8},
    {"Li", "lithium", 6.94003, 0.534, 40},
    {"Be", "beryllium", 9.01218, 1.848, 63.7},
    {"B", "boron", 10.811, 2.37, 76},
    {"C", "carbon", 12.0107, 2, 81},
    {"N", "nitrogen", 14.0068, 0.0011652, 82},
    {"O", "oxygen", 15.9994, 0.00133151, 95},
    {"F", "fluorine", 18.9984, 0.00158029, 115},
    {"Ne", "neon", 20.18, 0.000838505, 137},
    {"Na", "sodium", 22.9898, 0.971, 149},
    {"Mg", "magnesium", 24.305, 1.74, 156},
    {"Al", "aluminum", 26.9815, 2.699, 166},
    {"Si", "silicon", 28.0854, 2.33, 173},
    {"P", "phosphorus", 30.9738, 2.2, 173},
    {"S", "sulfur", 32.0661, 2, 180},
    {"Cl", "chlorine", 35.4526, 0.00299473, 174},
    {"Ar", "argon", 39.9477, 0.00166201, 188},
    {"K", "potassium", 39.0983, 0.862, 190},
    {"Ca", "calcium", 40.078, 1.55, 191},
    {"Sc", "scandium", 44.9559, 2.989, 216},
    {"Ti", "titanium", 47.8667, 4.54, 233},
    {"V", "vanadium", 50.9415, 6.11, 245},
    {"Cr", "chromium", 51.9961, 7.18, 257},
    {"Mn", "manganese", 54.938, 7.44, 272},
    {"Fe", "iron", 55.8451, 7.874, 286},
    {"Co", "cobalt", 58.9332, 8.9, 297},
    {"Ni", "nickel", 58.6933, 8.902, 311},
    {"Cu", "copper", 63.5456, 8.96, 322},
    {"Zn", "zinc", 65.3955, 7.133, 330},
    {"Ga", "gallium", 69.7231, 5.904, 334},
    {"Ge", "germanium", 72.6128, 5.323, 350},
    {"As", "arsenic", 74.9216, 5.73, 347},
    {"Se", "selenium", 78.9594, 4.5, 348},
    {"Br", "bromine", 79.9035, 0.0070721, 343},
    {"Kr", "krypton", 83.7993, 0.00347832, 352},
    {"Rb", "rubidium", 85.4677, 1.532, 363},
    {"Sr", "strontium", 87.6166, 2.54, 366},
    {"Y", "yttrium", 88.9058, 4.469, 379},
    {"Zr", "zirconium", 91.2236, 6.506, 393},
    {"Nb", "niobium", 92.9064, 8.57, 417},
    {"Mo", "molybdenum", 95.9313, 10.22, 424},
    {"Tc", "technetium", 97.9072, 11.5, 428},
    {"Ru", "ruthenium", 101.065, 12.41, 441},
    {"Rh", "rhodium", 102.906, 12.41, 449},
    {"Pd", "palladium", 106.415, 12.02, 470},
    {"Ag", "silver", 107.868, 10.5, 470},
    {"Cd", "cadmium", 112.411, 8.65, 469},
    {"In", "indium", 114.818, 7.31, 488},
    {"Sn", "tin", 118.71, 7.31, 488},
    {"Sb", "antimony", 121.76, 6.691, 487},
    {"Te", "tellurium", 127.603, 6.24, 485},
    {"I", "iodine", 126.904, 4.93, 491},
    {"Xe", "xenon", 131.292, 0.00548536, 482},
    {"Cs", "cesium", 132.905, 1.873, 488},
    {"Ba", "barium", 137.327, 3.5, 491},
    {"La", "lanthanum", 138.905, 6.154, 501},
    {"Ce", "cerium", 140.115, 6.657, 523},
    {"Pr", "praseodymium", 140.908, 6.71, 535},
    {"Nd", "neodymium", 144.236, 6.9, 546},
    {"Pm", "promethium", 144.913, 7.22, 560},
    {"Sm", "samarium", 150.366, 7.46, 574},
    {"Eu", "europium", 151.964, 5.243, 580},
    {"Gd", "gadolinium", 157.252, 7.9004, 591},
    {"Tb", "terbium", 158.925, 8.229, 614},
    {"Dy", "dysprosium", 162.497, 8.55, 628},
    {"Ho", "holmium", 164.93, 8.795, 650},
    {"Er", "erbium", 167.256, 9.066, 658},
    {"Tm", "thulium", 168.934, 9.321, 674},
    {"Yb", "ytterbium", 173.038, 6.73, 684},
    {"Lu", "lutetium", 174.967, 9.84, 694},
    {"Hf", "hafnium", 178.485, 13.31, 705},
    {"Ta", "tantalum", 180.948, 16.654, 718},
    {"W", "tungsten", 183.842, 19.3, 727},
    {"Re", "rhenium", 186.207, 21.02, 736},
    {"Os", "osmium", 190.225, 22.57, 746},
    {"Ir", "iridium", 192.216, 22.42, 757},
    {"Pt", "platinum", 195.078, 21.45, 790},
    {"Au", "gold", 196.967, 19.32, 790},
    {"Hg", "mercury", 200.599, 13.546, 800},
    {"Tl", "thallium", 204.383, 11.72, 810},
    {"Pb", "lead", 207.217, 11.35, 823},
    {"Bi", "bismuth", 208.98, 9.747, 823},
    {"Po", "polonium", 208.982, 9.32, 830},
    {"At", "astatine", 209.987, 9.32, 825},
    {"Rn", "radon", 222.018, 0.00900662, 794},
    {"Fr", "francium", 223.02, 1, 827},
    {"Ra", "radium", 226.025, 5, 826},
    {"Ac", "actinium", 227.028, 10.07, 841},
    {"Th", "thorium", 232.038, 11.72, 847},
    {"Pa", "protactinium", 231.036, 15.37, 878},
    {"U", "uranium", 238.029, 18.95, 890},
    {"Np", "neptunium", 237.048, 20.25, 902},
    {"Pu", "plutonium", 244.064, 19.84, 921},
    {"Am", "americium", 243.061, 13.67, 934},
    {"Cm", "curium", 247.07, 13.51, 939},
    {"Bk", "berkelium", 247.07, 14, 952},
    {"Cf", "californium", 251.08, 10, 966},
});

}  // namespace

std::span<const Element> elements() {
  return table;
}

int Element::atomic_number() const {
  return static_cast<int>(this - table.data()) + 1;
}

const Element* find_element(std::string_view symbol) {
  const auto* found = std::ranges::find(table, symbol, &Element::symbol);
  return found == table.end() ? nullptr : found;
}

}  // namespace deckmesh
