#include "kernel/units.h"

#include <array>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

constexpr std::array units{Unit{"um", 1},   millimetre,        centimetre,        metre,
                           Unit{"km", 1e9}, Unit{"in", 25400}, Unit{"ft", 304800}};

}  // namespace

std::optional<Unit> find_unit(std::string_view name) {
  for (const Unit& unit : units) {
    if (same_word(unit.name, name)) return unit;
  }
  return std::nullopt;
}

std::string unit_names() {
  std::vector<std::string_view> names;
  names.reserve(units.size());
  for (const Unit& unit : units) names.push_back(unit.name);
  return list_of(names, "or");
}

}  // namespace deckmesh
