#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace deckmesh {

/// A unit of length.
struct Unit {
  std::string_view name = "m";
  /// Whole numbers of micrometres make the usual factors exact.
  double micrometres = 1e6;

  /// How many of `other` make one of this.
  double in(const Unit& other) const { return micrometres / other.micrometres; }
};

inline constexpr Unit millimetre{"mm", 1e3};
inline constexpr Unit centimetre{"cm", 1e4};
inline constexpr Unit metre{"m", 1e6};

/// The unit with this short name, in any letter case.
std::optional<Unit> find_unit(std::string_view name);
/// The short names, as a list for messages.
std::string unit_names();

}  // namespace deckmesh
