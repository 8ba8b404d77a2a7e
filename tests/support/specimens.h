#pragma once

#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "kernel/vec3.h"

// Shapes whose geometry is known here from formulas, for decks whose answers come from how they
// were put together.
namespace deckmesh::test {

enum class Language { lagrit, forbild, dump };

/// A shape of about unit size, with a spot on it. The plane that touches it there has all of it on
/// one side.
struct Specimen {
  std::string kind;
  /// Its definition when it is set down in a frame and made so many times larger: what follows the
  /// boundary type of a LaGriT surface, what stands in FORBILD's brackets, or an entity.
  std::function<std::string(const Frame&, double)> text;
  /// By its own formula, in its own frame.
  std::function<bool(const Vec3&)> holds;
  /// At the spot, with z outward and x along the first curvature.
  Frame spot{};
  /// From the spot into it.
  Vec3 inward{};
  /// Absent at an edge or a corner.
  std::optional<std::array<double, 2>> curvatures{};
  /// At a corner, the volume of the tip that a plane cuts off at depth 1.
  std::optional<double> tip_volume{};
  /// If set, a ball of this radius that touches it at the spot holds all of it.
  std::optional<double> fits_in{};
  /// If set, a ball of this radius that touches it at the spot lies within it.
  std::optional<double> has_room_for{};

  bool is_flat() const { return curvatures == std::array{0.0, 0.0}; }
};

/// Of any kind that the language has, with the spot on a face, an edge or a corner.
Specimen random_specimen(std::mt19937& random, Language language);

}  // namespace deckmesh::test
