#pragma once

#include "formats/readers/dump/scanner.h"
#include "kernel/shapes.h"

namespace deckmesh::dump {

/// The entities of one object or template.
struct Contents {
  std::vector<Shape> solids;
  /// One for each solid.
  std::vector<Doubt> doubts;
  Mesh surface;
  std::vector<Polyline> lines;

  void add(Shape solid, const Doubt& doubt) {
    solids.push_back(std::move(solid));
    doubts.push_back(doubt);
  }
};

bool is_keyword(std::string_view word);
/// Reads the entity that comes next, and returns its keyword in lower case. An empty one adds
/// nothing, with a warning.
std::string_view read_entity(Scanner& scanner, Contents& contents);

Doubt doubt_of_points_in(const Bounds& box);

// What the readers of the entities share. `keyword` is the piece of text that starts the entity.

void read_sweep(Scanner& scanner, std::string_view keyword, Contents& contents);
void read_face_set(Scanner& scanner, std::string_view keyword, Contents& contents);
void warn_of_empty(Scanner& scanner, std::string_view keyword);

/// An angle that rounds to a multiple of 15 degrees was meant to be one.
double meant_angle(double angle);

/// A direction as it was read, with its place for messages.
struct Axis {
  Vec3 direction;
  std::string_view place;

  static Axis read(Scanner& scanner, std::string_view what);
  /// Fails if it is zero.
  Vec3 unit(const Scanner& scanner) const;
};

/// The frame with its x along `first` and its y along `second`, which must be square to each other
/// but for rounding.
Frame frame_from(Scanner& scanner, const Vec3& origin, const Axis& first, const Axis& second);
/// The same, with its z along `first` and its x along `second`.
Frame frame_heading(Scanner& scanner, const Vec3& origin, const Axis& first, const Axis& second);

}  // namespace deckmesh::dump
