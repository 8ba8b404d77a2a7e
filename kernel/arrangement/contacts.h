#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernel/arrangement/solid.h"

// Arrays of two have one entry for each of the two solids.
namespace deckmesh {

struct ContactEnd {
  /// Into `Touch::points`.
  Index point = no_index;
  /// The edge of each face that it is known to lie on, or `no_index`. This only saves arithmetic.
  std::array<Index, 2> edges{no_index, no_index};
};

/// A segment, or a single point, that a face of one solid shares with a face of another.
struct Contact {
  std::array<Index, 2> faces{};
  ContactEnd from;
  ContactEnd to;
  /// If the faces are coplanar, a plane that crosses them along the segment.
  const exact::Plane* across = nullptr;
};

/// All that the surfaces of two solids share. An area in common is given by its outline.
struct Touch {
  std::array<Index, 2> solids{};
  exact::PointFactory factory;
  std::vector<exact::Point> points;
  std::vector<Contact> contacts;
  /// Owns the planes of the contacts.
  std::forward_list<exact::Plane> planes;

  /// Copies of the points stay valid.
  void keep_only_constructions() {
    points = std::vector<exact::Point>();
    contacts = std::vector<Contact>();
  }
};

/// By solid and face: whether it may come within single precision of a face of another solid.
using NearFaces = std::vector<std::vector<std::atomic<bool>>>;

/// The touches of all pairs of solids that have one. `solid_tree` holds the solids' bounds.
std::vector<Touch> find_touches(std::span<const Solid> solids, const BoxTree& solid_tree,
                                NearFaces& near_faces);

/// The contacts between some pairs of faces of one solid, which need not be linked.
Touch find_own_contacts(const Solid& solid, std::span<const std::array<Index, 2>> pairs);

}  // namespace deckmesh
