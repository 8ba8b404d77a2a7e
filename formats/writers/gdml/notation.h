#pragma once

#include <string>
#include <string_view>

#include "kernel/support/words.h"
#include "kernel/units.h"
#include "kernel/vec3.h"

namespace deckmesh::gdml {

/// Hands out the names of one file. They have only letters, digits and `_`, so a name with a dot,
/// as we make up for solids and positions, can never be one of them.
class Names {
 public:
  /// Throws InputError if the prefix cannot start a name.
  explicit Names(std::string prefix);

  const std::string& prefix() const { return prefix_; }
  /// The result has the prefix.
  std::string take(std::string_view wanted, std::size_t number = 2);
  /// Takes a name as it is but for the prefix, if it needs no change.
  bool keep(const std::string& name);

 private:
  std::string prefix_;
  UniqueNames taken_;
};

/// Prints lengths and placements.
class Notation {
 public:
  /// Lengths are given in `from`. Throws InputError if Geant4 lacks the unit `to`.
  Notation(const Unit& from, const Unit& to);

  std::string_view unit() const { return unit_; }
  /// Geant4 takes points this close for one. In the unit of the lengths that are given.
  double tolerance() const { return tolerance_; }

  /// As a short decimal, if it misses one only by the rounding of numbers as large as `size`.
  double length(double value, double size = 0) const;
  double exact_length(double value) const { return scale_ * value + 0.0; }

  // The position and rotation elements that set down something with the frame `inner` in something
  // with the frame `outer`. Their names start with `name`.
  std::string as_daughter(const Frame& inner, const Frame& outer, std::string_view name) const;
  std::string as_operand(const Frame& inner, const Frame& outer, std::string_view name) const;

 private:
  std::string placement(const Frame& inner, const Frame& outer, std::string_view name,
                        bool is_inverse) const;

  std::string_view unit_;
  double scale_;
  double tolerance_;
};

/// Whether Geant4 will read the turn from `outer` to `inner` faithfully, for a solid that reaches
/// `reach` of its tolerances from its origin. It rebuilds each rotation from an axis and an arc
/// cosine, which loses half the digits near no turn, and can lose the axis near a half turn.
bool is_steady(const Frame& inner, const Frame& outer, double reach);

/// An angle in radians as degrees, without the noise of the conversion.
double tidy_degrees(double angle);

}  // namespace deckmesh::gdml
