#include "formats/common/materials/elements.h"

#include <algorithm>
#include <array>

namespace deckmesh {
namespace {

// In order of atomic number, with the molar masses of the NIST tables in Geant4 11.4.
constexpr auto table = std::to_array<std::pair<std::string_view, double>>({
    {"H", 1.00794},  {"He", 4.00264}, {"Li", 6.94003}, {"Be", 9.01218}, {"B", 10.811},
    {"C", 12.0107},  {"N", 14.0068},  {"O", 15.9994},  {"F", 18.9984},  {"Ne", 20.18},
    {"Na", 22.9898}, {"Mg", 24.305},  {"Al", 26.9815}, {"Si", 28.0854}, {"P", 30.9738},
    {"S", 32.0661},  {"Cl", 35.4526}, {"Ar", 39.9477}, {"K", 39.0983},  {"Ca", 40.078},
    {"Sc", 44.9559}, {"Ti", 47.8667}, {"V", 50.9415},  {"Cr", 51.9961}, {"Mn", 54.938},
    {"Fe", 55.8451}, {"Co", 58.9332}, {"Ni", 58.6933}, {"Cu", 63.5456}, {"Zn", 65.3955},
    {"Ga", 69.7231}, {"Ge", 72.6128}, {"As", 74.9216}, {"Se", 78.9594}, {"Br", 79.9035},
    {"Kr", 83.7993}, {"Rb", 85.4677}, {"Sr", 87.6166}, {"Y", 88.9058},  {"Zr", 91.2236},
    {"Nb", 92.9064}, {"Mo", 95.9313}, {"Tc", 97.9072}, {"Ru", 101.065}, {"Rh", 102.906},
    {"Pd", 106.415}, {"Ag", 107.868}, {"Cd", 112.411}, {"In", 114.818}, {"Sn", 118.71},
    {"Sb", 121.76},  {"Te", 127.603}, {"I", 126.904},  {"Xe", 131.292}, {"Cs", 132.905},
    {"Ba", 137.327}, {"La", 138.905}, {"Ce", 140.115}, {"Pr", 140.908}, {"Nd", 144.236},
    {"Pm", 144.913}, {"Sm", 150.366}, {"Eu", 151.964}, {"Gd", 157.252}, {"Tb", 158.925},
    {"Dy", 162.497}, {"Ho", 164.93},  {"Er", 167.256}, {"Tm", 168.934}, {"Yb", 173.038},
    {"Lu", 174.967}, {"Hf", 178.485}, {"Ta", 180.948}, {"W", 183.842},  {"Re", 186.207},
    {"Os", 190.225}, {"Ir", 192.216}, {"Pt", 195.078}, {"Au", 196.967}, {"Hg", 200.599},
    {"Tl", 204.383}, {"Pb", 207.217}, {"Bi", 208.98},  {"Po", 208.982}, {"At", 209.987},
    {"Rn", 222.018}, {"Fr", 223.02},  {"Ra", 226.025}, {"Ac", 227.028}, {"Th", 232.038},
    {"Pa", 231.036}, {"U", 238.029},  {"Np", 237.048}, {"Pu", 244.064}, {"Am", 243.061},
    {"Cm", 247.07},  {"Bk", 247.07},  {"Cf", 251.08},
});

}  // namespace

std::optional<Element> find_element(std::string_view symbol) {
  const auto* found = std::ranges::find(table, symbol, &decltype(table)::value_type::first);
  if (found == table.end()) return std::nullopt;
  return Element{static_cast<int>(found - table.begin()) + 1, found->second};
}

}  // namespace deckmesh
