#pragma once

#include "kernel/detail/plan.h"
#include "kernel/detail/scanner.h"
#include "kernel/support/lazy.h"

namespace deckmesh {

/// A true shape that is to be faceted.
struct Subject {
  /// Null for one that is not in use. It is no sheet.
  const Shape* shape = nullptr;
  /// Where it matters.
  Bounds extent{};
  /// As `Model::slack`.
  Vec3 slack{};
  /// The subjects whose facets are made to meet its own already.
  std::array<Index, 2> joined{no_index, no_index};
  /// As in `Detail`.
  double refinement = 1;
};

/// Finds where ordinary facets would divide space in another way than the true shapes do, and the
/// detail that mends it.
class Detailer {
 public:
  /// Whether anything depends on the sides of all these shapes within a radius of a point.
  using Matters =
      std::function<bool(std::span<const Index> shapes, const Vec3& point, double radius)>;

  /// Looks at the faces, edges and corners of each two shapes, which need not outlive it. The zone
  /// is as for `Plan`.
  Detailer(std::vector<Subject> subjects, const Fineness& fineness, Rigour rigour,
           const Bounds& zone, Matters matters);

  /// Looks at edges and corners where several shapes meet. Returns whether they need more detail.
  bool look_along(std::span<const Wire> wires, bool with_touches);

  /// By subject. Throws InputError if the facets would be too many.
  std::vector<Detail> details() const { return plan_.details(subjects_.size()); }
  const std::vector<Tangency>& tangencies() const { return plan_.tangencies(); }
  /// All those of a curved shape, in the order of its skeleton.
  std::span<const TrueFace> faces_of(Index subject) const { return skeletons_[subject].faces; }

 private:
  void make_skeletons(const Fineness& fineness);
  FaceTree tree_of_all_faces() const;
  void compare_pairs();
  /// The wires of one shape with the faces of another.
  void compare(Index own, Index rival, const Bounds& around_rival, std::vector<Needs>& found) const;
  /// `shapes` are those that have a part in it, as far as its faces do not tell.
  void assess(const Approach& approach, std::span<const Index> shapes,
              std::vector<Needs>& found) const;
  bool matters(const Approach& approach) const;
  bool add_all(const std::vector<std::vector<Needs>>& found);

  std::vector<Subject> subjects_;
  Rigour rigour_;
  bool straddles_;
  bool ignores_touches_ = false;
  double band_;
  Matters matters_;
  std::vector<Skeleton> skeletons_;
  std::vector<FaceTree> face_trees_;
  /// Most small shapes come near no other surface, and never need theirs.
  std::vector<Lazy<BoxTree>> wire_trees_;
  Plan plan_;
};

}  // namespace deckmesh
