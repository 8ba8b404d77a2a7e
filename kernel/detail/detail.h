#pragma once

#include <map>
#include <memory>

#include "kernel/detail/division.h"
#include "kernel/detail/unit_sphere.h"

namespace deckmesh {

/// The directions in which a round face has its corners. Faces that are matched have the same.
struct Spokes {
  Frame frame;
  std::vector<Stop> stops;

  /// The same, as rising angles about another frame that has nearly the same axis, either way.
  std::vector<Stop> seen_from(const Frame& other) const;
  /// Those of them that lie within an arc from 0 to `span` degrees, and its two ends.
  std::vector<double> along_arc(const Frame& other, double span) const;
};

std::vector<CirclePoint> circle_of(std::span<const Stop> stops);

/// How the facets of one shape depart from the ordinary. Empty, it changes nothing.
struct Detail {
  /// By `TrueFace::division`.
  std::map<Index, Spokes> spokes{};
  /// For rows and profiles, which spokes do not cover. Also by division.
  std::multimap<Index, Focus> foci{};
  /// For an ellipsoid. Its vertices are directions as `TrueFace::round_of` gives them.
  std::shared_ptr<const UnitSphere> sphere{};
  /// How many times shorter than usual all steps are.
  double refinement = 1;

  bool empty() const { return spokes.empty() && foci.empty() && !sphere && refinement == 1; }
  /// Null if they are ordinary.
  const Spokes* spokes_of(Index division = 0) const {
    const auto found = spokes.find(division);
    return found == spokes.end() ? nullptr : &found->second;
  }
};

}  // namespace deckmesh
