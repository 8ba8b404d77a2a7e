#include "formats/writers/gdml/notation.h"

#include <fmt/format.h>

#include <array>

#include "kernel/diagnostics.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::gdml {
namespace {

double tidy(double value, double size) {
  const double error = 0x1p-50 * std::max(size, std::abs(value));
  if (std::abs(value) <= error) return 0;
  // A decimal this much shorter is no accident.
  const double digits = std::floor(-std::log10(1000 * error));
  if (digits < 0 || digits > 22) return value;
  const double power = std::pow(10.0, digits);
  const double decimal = std::round(value * power) / power;
  return std::abs(decimal - value) <= error ? decimal : value;
}

/// The angles for which Rz Ry Rx has the frame's axes as its columns. The last is taken from what
/// the first has left, which stays right where the two turn about nearly the same axis.
Vec3 angles_of(const Frame& m) {
  const double level = std::hypot(m.x.x, m.x.y);
  const double z = level < 1e-15 ? 0 : std::atan2(m.x.y, m.x.x);
  const Vec3 across{-std::sin(z), std::cos(z), 0};
  return {tidy_degrees(std::atan2(-dot(across, m.z), dot(across, m.y))),
          tidy_degrees(std::atan2(-m.x.z, level)), tidy_degrees(z)};
}

std::string plain_name(std::string_view wanted) {
  constexpr std::size_t longest = 120;
  std::string name;
  for (const char c : wanted.substr(0, longest)) {
    if (continues_character(c)) continue;
    // Geant4 and ROOT cut a name where they see what could start an address.
    if (c == 'x' && name.ends_with('0')) name += '_';
    name += is_letter(c) || is_digit(c) ? c : '_';
  }
  if (name.empty() || is_digit(name[0])) name.insert(name.begin(), '_');
  return name;
}

}  // namespace

Names::Names(std::string prefix) : prefix_(std::move(prefix)) {
  if (!prefix_.empty() && (plain_name(prefix_) != prefix_ || prefix_.size() > 60)) {
    throw InputError(fmt::format(
        "--prefix takes up to 60 letters, digits and _, with no digit first and no 0x, not '{}'",
        prefix_));
  }
}

std::string Names::take(std::string_view wanted, std::size_t number) {
  return taken_.take(plain_name(prefix_ + std::string(wanted)), number);
}

bool Names::keep(const std::string& name) {
  return plain_name(prefix_ + name) == prefix_ + name && taken_.keep(prefix_ + name);
}

Notation::Notation(const Unit& from, const Unit& to)
    : unit_(to.name), scale_(from.in(to)), tolerance_(1e-9 * millimetre.in(from)) {
  if (!unit_.ends_with('m'))
    throw InputError(fmt::format("Geant4 has no unit {}; give another --unit", unit_));
}

double Notation::length(double value, double size) const {
  return tidy(scale_ * value, scale_ * size);
}

std::string Notation::as_daughter(const Frame& inner, const Frame& outer,
                                  std::string_view name) const {
  return placement(inner, outer, name, true);
}

std::string Notation::as_operand(const Frame& inner, const Frame& outer,
                                 std::string_view name) const {
  return placement(inner, outer, name, false);
}

/// Geant4 turns an operand by the angles, but a daughter by their inverse.
std::string Notation::placement(const Frame& inner, const Frame& outer, std::string_view name,
                                bool is_inverse) const {
  const double size = std::max(magnitude(inner.origin), magnitude(outer.origin));
  const Vec3 at = outer.to_local(inner.origin);
  const Vec3 position{length(at.x, size), length(at.y, size), length(at.z, size)};
  const Frame turn = outer.inverse().place(inner);
  const Vec3 angles = angles_of(is_inverse ? turn.inverse() : turn);
  std::string text;
  const auto add = [&](std::string_view tag, std::string_view unit, const Vec3& v) {
    if (v != Vec3{})
      text += fmt::format(R"(<{} name="{}.{}" unit="{}" x="{}" y="{}" z="{}"/>)", tag, name, tag[0],
                          unit, v.x, v.y, v.z);
  };
  add("position", unit_, position);
  add("rotation", "deg", angles);
  return text;
}

bool is_steady(const Frame& inner, const Frame& outer, double reach) {
  const Frame turn = outer.inverse().place(inner);
  const double sine = length({turn.y.z - turn.z.y, turn.z.x - turn.x.z, turn.x.y - turn.y.x}) / 2;
  if (sine > std::clamp(2e-15 * reach, 1e-6, 0.1)) return true;
  // Exact half turns about the axes come out exact.
  const auto is_whole = [](const Vec3& angles) {
    return std::ranges::all_of(std::array{angles.x, angles.y, angles.z},
                               [](double angle) { return std::fmod(angle, 180) == 0; });
  };
  return is_whole(angles_of(turn)) && is_whole(angles_of(turn.inverse()));
}

double tidy_degrees(double angle) {
  return tidy(degrees(angle), 90);
}

}  // namespace deckmesh::gdml
