#pragma once

#include "kernel/geometry/box_tree.h"
#include "kernel/remeshing/remesh.h"

namespace deckmesh::remeshing {

/// What a vertex may move along.
enum class Freedom : std::uint8_t { surface, curve, none };

/// The facets as they were given, sorted into smooth patches and the curves between those. It says
/// where a new vertex belongs. Any thread may ask it.
class Reference {
 public:
  struct Patch {
    Index front = no_index;
    Index back = no_index;
    bool has_finish = false;
    /// Null if its triangles are the true surface.
    const TrueFace* face = nullptr;
    /// 1 if its triangles face as that does, and else -1.
    double sense = 1;
    bool is_flat = false;
    /// Of its largest triangle.
    Vec3 normal{};
    Vec3 point{};
  };
  struct Segment {
    std::array<Index, 2> ends{};
    Index curve = no_index;
    std::vector<Index> triangles{};
  };

  /// The job must outlive it.
  Reference(const Partition& partition, const RemeshJob& job);

  const Mesh& mesh() const { return mesh_; }
  const BoxTree& triangle_tree() const { return triangle_tree_; }
  Index patch_of(Index triangle) const { return patch_of_[triangle]; }
  const Patch& patch(Index number) const { return patches_[number]; }
  std::span<const Segment> segments() const { return segments_; }
  const BoxTree& segment_tree() const { return segment_tree_; }
  Freedom freedom_of(Index vertex) const { return freedoms_[vertex]; }
  /// The corners at which a curve ends, or `no_index` for a closed one.
  const std::array<Index, 2>& ends_of(Index curve) const { return curve_ends_[curve]; }
  bool is_straight(Index curve) const { return is_straight_[curve]; }

  // Points of the true shapes, near a point that is near them.
  Vec3 on_patch(Index number, const Vec3& point) const;
  Vec3 on_curve(Index curve, const Vec3& point) const;
  const Vec3& on_corner(Index vertex) const { return corners_[vertex]; }
  Vec3 normal_at(Index number, const Vec3& point) const;

 private:
  struct OwnTriangles {
    std::vector<Index> numbers;
    BoxTree tree;
  };

  void find_patches(const Partition& partition, const RemeshJob& job);
  void describe_patches(const Partition& partition, const RemeshJob& job);
  void find_corners(const RemeshJob& job);
  void find_curves();
  void index_rough_patches();
  void lay_corners();
  /// On all the surfaces that some of the triangles stand for.
  Vec3 on_all(std::span<const Index> triangles, const Vec3& point) const;
  /// And its nearest point.
  std::pair<Index, Vec3> nearest_triangle(Index number, const Vec3& point) const;

  Mesh mesh_;
  double tolerance_;
  std::vector<Index> patch_of_;
  std::vector<Patch> patches_;
  std::vector<Segment> segments_;
  /// By vertex: into how many smooth fans the segments part its triangles.
  std::vector<Index> fan_counts_;
  std::vector<Freedom> freedoms_;
  std::vector<Vec3> corners_;
  std::vector<std::array<Index, 2>> curve_ends_;
  std::vector<bool> is_straight_;
  BoxTree triangle_tree_;
  /// By patch, for those that are neither flat nor on a true face.
  std::vector<OwnTriangles> own_triangles_;
  BoxTree segment_tree_;
};

}  // namespace deckmesh::remeshing
