#include "formats/common/output/colours.h"

#include <fmt/format.h>

#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

Colour colour_from(double hue, double lightness) {
  const auto channel = [&](double peak) { return lightness + 0.2 * cos_degrees(hue - peak); };
  return {channel(0), channel(120), channel(240)};
}

}  // namespace

const std::string& colour_key(const Part& part) {
  if (part.material) return part.material->name;
  return part.attributes && !part.attributes->colour_key.empty() ? part.attributes->colour_key
                                                                 : part.name;
}

std::optional<Colour> given_colour(const Part& part) {
  if (part.material && part.material->colour) return part.material->colour;
  return part.attributes ? part.attributes->colour : std::nullopt;
}

Colour colour_of(const Part& part) {
  if (const std::optional<Colour> given = given_colour(part)) return *given;
  // FNV-1a, since std::hash differs between libraries.
  std::uint32_t hash = 2166136261U;
  for (const char c : colour_key(part)) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  hash = (hash ^ (hash >> 15)) * 2654435769U;
  return colour_from((hash >> 8) % 360, 0.55 + 0.08 * (hash >> 30));
}

Colour distinct_colour(std::size_t number) {
  constexpr std::array<unsigned, 12> first{0x86B0DE, 0xE3BE8F, 0x6FB583, 0x9479C9,
                                           0xE8DC6E, 0x3F9AA8, 0xDC9BC8, 0xEFEAE0,
                                           0x94714F, 0x4A63B5, 0xB5E3D0, 0x7C838C};
  if (number < first.size()) {
    const auto channel = [&](unsigned shift) { return (first[number] >> shift & 0xFFU) / 255.0; };
    return {channel(16), channel(8), channel(0)};
  }
  // Steps of the golden ratio never come back to a hue.
  const double hue = 40 + 280 * std::fmod(0.381966 * static_cast<double>(number), 1);
  return colour_from(hue, number % 2 == 0 ? 0.7 : 0.5);
}

std::string hex_of(const Colour& colour) {
  const auto byte = [&](std::size_t channel) { return std::lround(255 * colour[channel]); };
  return fmt::format("#{:02X}{:02X}{:02X}", byte(0), byte(1), byte(2));
}

double linear_of(double srgb) {
  return srgb <= 0.04045 ? srgb / 12.92 : std::pow((srgb + 0.055) / 1.055, 2.4);
}

double srgb_of(double linear) {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

}  // namespace deckmesh
