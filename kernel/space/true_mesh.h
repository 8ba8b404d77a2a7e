#pragma once

#include <deque>
#include <unordered_map>

#include "kernel/arrangement/arrangement.h"
#include "kernel/detail/seats.h"
#include "kernel/faceting/scene.h"

namespace deckmesh {

/// Whether it is the wall of a bend.
inline bool is_ring(const TrueFace* face) {
  return face != nullptr && face->layout == TrueFace::Layout::turned && std::isfinite(face->grain);
}

/// An arrangement, laid onto the true surfaces: each triangle onto its own, each edge between two
/// onto the curve where they meet, and each corner onto the point where three do.
class TrueMesh {
 public:
  /// The arguments must outlive it. The arrangement must have all its patches.
  TrueMesh(const Scene& scene, const Arrangement& arrangement);

  const Arrangement& arrangement() const { return arrangement_; }
  /// Null if the triangle is flat and nowhere near a curved one.
  const TrueFace* face_of(Index patch, std::size_t triangle) const {
    return faces_[starts_[patch] + triangle];
  }
  const Vec3& vertex(Index number) const { return vertices_[number]; }

  /// Whether an edge of a triangle on this face is bent by another.
  bool is_crease(Index from, Index to) const { return creases_.contains(key_of(from, to)); }
  /// Fills in points at even steps along an edge of a triangle on `face`, both ends included. Every
  /// triangle at the edge gets the very same.
  void trace(Index from, Index to, const TrueFace* face, std::span<Vec3> points) const;

  /// The edges and corners where surfaces meet. They refer to this mesh.
  const std::vector<Wire>& wires() const { return wires_; }

 private:
  static std::uint64_t key_of(Index a, Index b) {
    return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
  }
  void find_faces();
  /// Returns, by vertex, 1 if it lies within one curved face.
  std::vector<char> lay_vertices();
  void find_creases(std::span<const char> is_inner);

  const Scene& scene_;
  const Arrangement& arrangement_;
  /// Triangles are numbered through all patches.
  std::vector<std::size_t> starts_;
  std::vector<const Triangle*> triangles_;
  std::vector<const TrueFace*> faces_;
  std::deque<TrueFace> planes_;
  std::vector<bool> is_on_curve_;
  std::vector<Vec3> vertices_;
  std::unordered_map<std::uint64_t, Seat> creases_;
  std::vector<Wire> wires_;
};

}  // namespace deckmesh
