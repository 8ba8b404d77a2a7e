#include "formats/common/input/unit_names.h"

#include <array>

#include "kernel/support/words.h"

namespace deckmesh {

std::optional<Unit> unit_named(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 15> names{
      {{"µm", "um"},
       {"micron", "um"},
       {"micrometer", "um"},
       {"micrometre", "um"},
       {"millimeter", "mm"},
       {"millimetre", "mm"},
       {"centimeter", "cm"},
       {"centimetre", "cm"},
       {"meter", "m"},
       {"metre", "m"},
       {"kilometer", "km"},
       {"kilometre", "km"},
       {"inch", "in"},
       {"foot", "ft"},
       {"feet", "ft"}}};
  const std::string given = lower_case(word);
  for (const auto& [name, ours] : names) {
    if (!given.starts_with(name)) continue;
    const std::string_view ending = std::string_view(given).substr(name.size());
    if (ending.empty() || ending == "s" || ending == "es") return find_unit(ours);
  }
  return find_unit(word);
}

}  // namespace deckmesh
