#pragma once

#include "converters/slice.h"
#include "converters/steps/sampling.h"
#include "kernel/analytic/locator.h"
#include "kernel/meshes/face_mesh.h"

namespace deckmesh {

/// What lies at each pixel of a plane section: the number of a region, or one of the marks.
class PixelSection {
 public:
  static constexpr Index nothing = no_index;
  static constexpr Index overlap = no_index - 1;
  static constexpr Index cavity = no_index - 2;
  /// Samples along each side of a pixel.
  static constexpr int fineness = 3;
  using Samples = std::array<Index, fineness * fineness>;

  /// `prepared` must outlive it. Overlaps and voids are found only `with_faults`.
  PixelSection(const Prepared& prepared, const SliceOptions& options, bool with_faults,
               Diagnostics& diagnostics);

  int width() const { return size_[0]; }
  int height() const { return size_[1]; }
  /// The axis that runs to the right (0) or up (1).
  int axis(std::size_t which) const { return axes_[which]; }
  double pixel_size() const { return step_; }
  /// At the lower left.
  const Vec3& corner() const { return corner_; }

  /// What the middles of the pixels show, in rows from the top.
  const std::vector<Index>& middles() const { return middles_; }
  /// Past the edge, that of the nearest pixel.
  Index middle(int x, int y) const {
    return middles_[static_cast<std::size_t>(std::clamp(y, 0, height() - 1)) * width() +
                    std::clamp(x, 0, width() - 1)];
  }
  /// Spread over a pixel. Any thread may ask.
  Samples samples(int x, int y) const;

 private:
  Vec3 point_at(double x, double y) const;
  Index look_at(const Vec3& point) const;
  void look_at_middles();
  bool may_have_void() const;
  void find_voids(const MeshOptions& options, Diagnostics& diagnostics);

  const Prepared& prepared_;
  Locator locator_;
  bool marks_overlaps_;
  /// Then only the pixels at an edge get more than one sample.
  bool is_slow_to_sample_;
  std::array<int, 2> axes_;
  std::array<int, 2> size_{};
  double step_ = 0;
  Vec3 corner_;
  std::vector<FaceMesh> voids_;
  BoxTree void_tree_;
  std::vector<Index> middles_;
};

}  // namespace deckmesh
