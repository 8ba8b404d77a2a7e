#include "formats/colours.h"

#include "kernel/angles.h"

namespace deckmesh {

const std::string& colour_key(const Part& part) {
  return part.material ? part.material->name : part.name;
}

Colour colour_of(std::string_view key) {
  // FNV-1a, since std::hash differs between libraries.
  std::uint32_t hash = 2166136261U;
  for (const char c : key) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  hash = (hash ^ (hash >> 15)) * 2654435769U;
  const double hue = (hash >> 8) % 360;
  const double lightness = 0.55 + 0.08 * (hash >> 30);
  const auto channel = [&](double peak) { return lightness + 0.2 * cos_degrees(hue - peak); };
  return {channel(0), channel(120), channel(240)};
}

}  // namespace deckmesh
