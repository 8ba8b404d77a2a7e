#include "kernel/geometry/point_text.h"

#include <fmt/format.h>

namespace deckmesh {

std::string point_text(const Vec3& point, double within) {
  const auto text = [&](double value) {
    const double digits = std::ceil(std::log10(std::abs(value) / within)) + 1;
    if (!(digits > 0)) return std::string("0");
    const double whole_digits = std::floor(std::log10(std::abs(value))) + 1;
    return fmt::format("{:.{}g}", value,
                       static_cast<int>(std::min(std::max(digits, whole_digits), 17.0)));
  };
  return fmt::format("({}, {}, {})", text(point.x), text(point.y), text(point.z));
}

}  // namespace deckmesh
