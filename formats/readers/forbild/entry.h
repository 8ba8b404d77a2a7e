#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/readers/forbild/report.h"
#include "kernel/shapes.h"

namespace deckmesh::forbild {

/// `key=number` or `key(x, y, z)`.
struct Setting {
  Token key;
  /// In English and lower case.
  std::string name;
  std::variant<double, Vec3> value;
};

struct Density {
  Token key;
  /// Absent if the deck names a material and does not define it.
  std::optional<double> value;
  /// That name, or the name of the macro that gave the value.
  std::string_view tissue;
};

/// An object or a detector as the deck wrote it, with its expressions evaluated.
/// The functions throw StatementError.
struct Entry {
  Token start;
  Token type{};
  bool follows_detector_word = false;
  std::string label{};
  std::vector<Setting> settings{};
  std::vector<HalfSpace> clips{};
  std::optional<Density> density{};
  std::string_view formula{};
  Token formula_key{};
  /// XCIST's name for a material.
  std::string_view material{};

  /// Drops the settings that are not in `keys` and say only what the type does, such as axis(0,0,1)
  /// for a Cylinder_z.
  void drop_redundant(std::string_view keys);
  /// Refuses any setting not in `keys`, a list such as "r l axis()". Every type takes a position.
  void allow_only(std::string_view keys) const;

  const Setting* find(std::string_view name) const;
  /// Zero if it is not given.
  double number(std::string_view name) const;
  /// The same, and it must not be negative.
  double size(std::string_view name) const;
  /// The origin if it is not given.
  Vec3 point(std::string_view name) const;
  /// From x, y and z, or from center().
  Vec3 position() const;
  /// A unit vector, which must be given.
  Vec3 direction(std::string_view name) const;
  /// From any two of a_x, a_y and `z_name`.
  Frame orientation(std::string_view z_name, Report& report) const;
};

}  // namespace deckmesh::forbild
