#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernel/arrangement/solid.h"
#include "kernel/meshes/close_call.h"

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
  /// Rounding cannot tangle the two faces where their triangles are higher than this.
  float safe_height = 0;
};

/// All that the surfaces of two solids share. An area in common is given by its outline.
struct Touch {
  std::array<Index, 2> solids{};
  exact::PointFactory factory;
  std::vector<exact::Point> points;
  std::vector<Contact> contacts;
  /// Owns the planes of the contacts.
  std::forward_list<exact::Plane> planes;
  exact::Anchors anchors;
  /// Where faces are close, and neither `Contact::safe_height` nor `flush_height` answers for them.
  std::vector<CloseCall> close_calls;
  /// Faces that lie in one plane, and the safe height for them.
  std::vector<std::array<Index, 2>> flush_faces;
  double flush_height = 0;

  /// Copies of the points stay valid.
  void keep_only_constructions() {
    points = std::vector<exact::Point>();
    contacts = std::vector<Contact>();
  }
};

/// As a share of the coordinates, this is well over any error and over single precision.
inline constexpr double nearness = 0x1p-20;

/// As a share of the coordinates, the most that rounding to single precision brings two points
/// closer.
inline constexpr double rounding_gap = 0x1p-22;

/// Whether safe heights and close calls are wanted.
enum class Foresight { none, of_rounding };

/// It has no contacts if they do not touch.
Touch find_touch(std::span<const Solid> solids, const std::array<Index, 2>& pair,
                 Foresight foresight = Foresight::none);

/// The contacts between some pairs of faces of one solid, which need not be linked.
Touch find_own_contacts(const Solid& solid, std::span<const std::array<Index, 2>> pairs);

}  // namespace deckmesh
