#pragma once

#include "kernel/detail/focus.h"
#include "kernel/detail/match.h"

namespace deckmesh {

/// How much of the true topology the facets must have.
enum class Rigour {
  /// Every overlap and gap between two shapes. Surfaces that only touch may part or cross.
  parts,
  /// Touches too, and no stray cell beside a shallow crossing.
  rules,
};

/// An approach matters if its gap is within this many times the sag of ordinary facets.
double band_of(Rigour rigour);

/// Where true surfaces touch.
struct Tangency {
  Vec3 point;
  /// The facets of all of them pass within this.
  double reach = 0;
};

/// What an approach asks of one curved face.
struct Need {
  const TrueFace* face = nullptr;
  Focus focus;
  /// The same for its spokes, which need far less if they are matched.
  Focus around;
};

struct Needs {
  std::vector<Need> faces;
  std::optional<Match> match;
  /// Whether the faces must be divided alike even if none needs more facets.
  bool needs_match = false;
  /// Whether the matched faces touch all the way round.
  bool is_flush = false;
  std::optional<Tangency> tangency;
};

/// What is known of the shapes at an approach.
struct Circumstances {
  Rigour rigour = Rigour::parts;
  /// Whether facets lie on both sides of the true surface.
  bool straddles = false;
  /// A gap up to this is the rounding of the file.
  double play = 0;
  /// Of the smallest shape.
  double diagonal = 0;
  /// Whether to pass over touches, and anything else that holds no volume.
  bool ignores_touches = false;
};

Needs needs_of(const Approach& approach, const Circumstances& circumstances);

}  // namespace deckmesh
