#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// What a voxel gets that several regions share.
enum class Blend { mean, commonest };

/// The values that regions give to voxels. It notes which have shown in one. Any thread may use it.
class Palette {
 public:
  /// A region or `no_index`, and its weight in a voxel.
  using Share = std::pair<Index, double>;

  /// By region. Empty space has the value zero.
  Palette(std::vector<float> values, Blend blend)
      : values_(std::move(values)), blend_(blend), has_shown_(values_.size()) {}

  /// Whether a region can be told from empty space.
  bool counts(Index region) const { return values_[region] != 0; }
  bool has_shown(Index region) const { return has_shown_[region].load(std::memory_order_relaxed); }

  /// Of a voxel that is all in one region, or in `no_index`.
  float show(Index region);
  float blend(std::span<const Share> shares);

 private:
  float value_of(Index region) const { return region == no_index ? 0 : values_[region]; }

  std::vector<float> values_;
  Blend blend_;
  std::vector<std::atomic<bool>> has_shown_;
};

}  // namespace deckmesh
