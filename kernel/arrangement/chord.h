#pragma once

#include "kernel/arrangement/solid.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {

/// Where the outline of a face reaches a plane.
struct ChordEnd {
  Index edge = no_index;
  /// The edge's vertex that is strictly to one side of the plane.
  Index off = no_index;
  /// Its other vertex, which is on the plane or beyond it.
  Index far = no_index;
  bool at_far_vertex = false;
  /// Those of the two vertices, as `SideTest::height` gives them.
  std::array<double, 2> heights{};
};

/// What a convex face shares with a plane, unless it lies in it.
struct Chord {
  /// In the direction of (face normal) x (plane normal).
  ChordEnd first;
  ChordEnd last;
  /// The side of the plane that both `off` vertices are on.
  int side = 0;
  /// Whether the plane crosses just two edges, and every vertex is well off it.
  bool is_plain = false;
};

enum class Meets { never, along_chord, everywhere };

/// Sets one face after another against a plane.
class ChordFinder {
 public:
  /// A vertex is well off a plane if it is further from it than `margin`.
  ChordFinder(const Solid& solid, double margin) : solid_(solid), margin_(margin) {}

  /// The plane must outlive its use here.
  void set_cutter(const exact::Plane& cutter) {
    if (&cutter == cutter_) return;
    cutter_ = &cutter;
    const exact::SideTest& test = test_.emplace(cutter);
    const Vec3 size = absolute(test.normal());
    least_height_ = margin_ * (size.x + size.y + size.z + 0x1p-24 * test.weight());
  }

  /// Takes up a face. Returns whether all of it is well to one side of the plane.
  bool is_well_clear(Index face) {
    face_ = face;
    polygon_ = solid_.corners_of(face);
    if (polygon_.size() > few) return is_large_face_clear();
    sides_met_ = 0;
    for (Index i = 0; i < polygon_.size(); ++i) sides_met_ |= bit_of(heights_[i] = height_at(i));
    return sides_met_ == front || sides_met_ == back;
  }

  /// Of the face that was taken up last, if that is not well clear.
  Meets find(Chord& chord);
  /// How many times further than from the plane a point of that face may be from its chord, if it
  /// is within the margin. It is infinite if a vertex is within the margin, and not in the plane.
  double slant_of(const Chord& chord) const;

 private:
  static constexpr std::size_t few = 8;
  static constexpr unsigned front = 1;
  static constexpr unsigned back = 2;
  static constexpr unsigned near = 4;

  const exact::Point& vertex_at(Index i) const { return solid_.vertices[polygon_[i].vertex]; }
  double height_at(Index i) const { return test_->height(vertex_at(i).at); }
  unsigned bit_of(double height) const {
    return near >> (2 * static_cast<unsigned>(height > least_height_) +
                    static_cast<unsigned>(height < -least_height_));
  }
  bool is_large_face_clear();
  bool bisect(Index in_front, Index behind);
  ChordEnd end_at(Index edge, bool leaves) const;

  const Solid& solid_;
  double margin_;
  const exact::Plane* cutter_ = nullptr;
  std::optional<exact::SideTest> test_;
  double least_height_ = 0;

  Index face_ = no_index;
  std::span<const Corner> polygon_;
  unsigned sides_met_ = 0;
  /// By corner. After a bisection, only those at the two edges are set.
  std::vector<double> heights_ = std::vector<double>(few);
  /// Set by a bisection: the edges that leave the front and that enter it.
  std::optional<std::array<Index, 2>> crossed_;
  std::vector<int> sides_;
};

}  // namespace deckmesh
