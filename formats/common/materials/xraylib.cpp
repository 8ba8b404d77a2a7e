#include "formats/common/materials/xraylib.h"

#include <dlfcn.h>
#include <xraylib/xraylib.h>

#include <memory>
#include <stdexcept>

#include "formats/common/materials/elements.h"

namespace deckmesh {
namespace {

void* symbol(const char* name) {
  static void* const library = dlopen("libxrl.so.11", RTLD_LAZY);
  void* found = library == nullptr ? nullptr : dlsym(library, name);
  if (found == nullptr)
    throw std::runtime_error("this needs xraylib 4 (libxrl.so.11), which cannot be loaded");
  return found;
}

#define XRAYLIB(function) reinterpret_cast<decltype(&(function))>(symbol(#function))

}  // namespace

const std::vector<Material>& xraylib_compounds() {
  static const std::vector<Material> all = [] {
    const auto compound_at = XRAYLIB(GetCompoundDataNISTByIndex);
    const auto release = XRAYLIB(FreeCompoundDataNIST);
    std::vector<Material> result;
    while (const std::unique_ptr<compoundDataNIST, decltype(release)> compound{
        compound_at(static_cast<int>(result.size()), nullptr), release}) {
      result.push_back({compound->name, compound->density});
      for (int i = 0; i < compound->nElements; ++i) {
        result.back().fractions.push_back(
            {std::string(elements()[compound->Elements[i] - 1].symbol),
             compound->massFractions[i]});
      }
    }
    return result;
  }();
  return all;
}

std::optional<double> mass_attenuation(int atomic_number, double kiloelectronvolts) {
  static const auto cross_section = XRAYLIB(CS_Total);
  const double value = cross_section(atomic_number, kiloelectronvolts, nullptr);
  return value > 0 ? std::optional(value) : std::nullopt;
}

}  // namespace deckmesh
