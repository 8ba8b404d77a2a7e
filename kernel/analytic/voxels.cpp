#include "kernel/analytic/voxels.h"

#include <numbers>

#include "kernel/analytic/analytic.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// Voxels of one layer: the first and one past the last, along x and y.
struct Block {
  std::array<std::size_t, 2> first;
  std::array<std::size_t, 2> end;

  std::size_t size(std::size_t axis) const { return end[axis] - first[axis]; }
};

}  // namespace

/// Halves a block until no region is in doubt there.
class Voxelizer::Filler {
 public:
  Filler(const Voxelizer& whole, Palette& palette, std::size_t layer, std::size_t first_row,
         std::span<float> values)
      : whole_(whole),
        palette_(palette),
        grid_(whole.grid_),
        layer_(layer),
        first_row_(first_row),
        values_(values) {}

  void run() {
    const Block block{{0, first_row_},
                      {grid_.counts[0], first_row_ + values_.size() / grid_.counts[0]}};
    whole_.tree_.for_each_meeting(hull_of_samples(block),
                                  [&](Index region) { doubtful_.push_back(region); });
    std::ranges::sort(doubtful_, std::greater());
    fill(block, 0, no_index);
  }

 private:
  Vec3 sample(std::size_t x, std::size_t y, const std::array<int, 3>& within) const {
    const auto along = [&](int axis, std::size_t voxel) {
      const double offset = (within[axis] + 0.5) / whole_.samples_ - 0.5;
      return grid_.origin[axis] + (static_cast<double>(voxel) + offset) * grid_.spacing[axis];
    };
    return {along(0, x), along(1, y), along(2, layer_)};
  }

  Bounds hull_of_samples(const Block& block) const {
    const int last = whole_.samples_ - 1;
    return {sample(block.first[0], block.first[1], {}),
            sample(block.end[0] - 1, block.end[1] - 1, {last, last, last})};
  }

  /// The regions from `doubtful_[first]` on may reach into the block. Where none does, the owner is
  /// `behind`.
  void fill(const Block& block, std::size_t first, Index behind) {
    const std::size_t end = doubtful_.size();
    const Bounds hull = hull_of_samples(block);
    for (std::size_t i = first; i < end; ++i) {
      const Index region = doubtful_[i];
      if (!whole_.region_boxes_[region].meets(hull)) continue;
      const Side side = whole_.expressions_.with(region, hull, [&](const Expression& set) {
        return side_of_ball(set, whole_.model_.shapes, hull.centre(), hull.diagonal() / 2);
      });
      if (side == Side::on) doubtful_.push_back(region);
      if (side != Side::inside) continue;
      behind = region;
      break;
    }
    const std::size_t fewest_to_halve = whole_.samples_ == 1 ? 8 : 2;
    if (doubtful_.size() > end && block.size(0) * block.size(1) >= fewest_to_halve) {
      const std::size_t axis = hull.high.x - hull.low.x > hull.high.y - hull.low.y
                                   ? (block.size(0) > 1 ? 0 : 1)
                                   : (block.size(1) > 1 ? 1 : 0);
      std::array halves{block, block};
      halves[0].end[axis] = halves[1].first[axis] = block.first[axis] + block.size(axis) / 2;
      for (const Block& half : halves) fill(half, end, behind);
    } else {
      fill_plainly(block, std::span(doubtful_).subspan(end), behind);
    }
    doubtful_.resize(end);
  }

  void fill_plainly(const Block& block, std::span<const Index> regions, Index behind) {
    for (std::size_t y = block.first[1]; y < block.end[1]; ++y) {
      const std::span<float> row =
          values_.subspan((y - first_row_) * grid_.counts[0] + block.first[0], block.size(0));
      if (regions.empty()) std::ranges::fill(row, palette_.show(behind));
      for (std::size_t i = 0; !regions.empty() && i < row.size(); ++i)
        row[i] = voxel_value(block.first[0] + i, y, regions, behind);
    }
  }

  float voxel_value(std::size_t x, std::size_t y, std::span<const Index> regions, Index behind) {
    const int across = whole_.samples_;
    const int count = across * across * across;
    stop_if_asked();
    tally_.clear();
    for (int i = 0; i < count; ++i) {
      const Vec3 point = sample(x, y, {i % across, i / across % across, i / across / across});
      const auto owner = std::ranges::find_if(regions, [&](Index region) {
        return whole_.expressions_.with(region, {point, point}, [&](const Expression& set) {
          return set.holds(
              [&](Index shape) { return side_of(whole_.model_.shapes[shape], point); });
        });
      });
      const Index region = owner == regions.end() ? behind : *owner;
      const auto known = std::ranges::find(tally_, region, &Palette::Share::first);
      ++(known == tally_.end() ? tally_.emplace_back(region, 0) : *known).second;
    }
    return palette_.blend(tally_);
  }

  const Voxelizer& whole_;
  Palette& palette_;
  const VoxelGrid& grid_;
  std::size_t layer_;
  std::size_t first_row_;
  std::span<float> values_;
  /// A list of regions for each block that is in hand, each with the later regions first.
  std::vector<Index> doubtful_;
  std::vector<Palette::Share> tally_;
};

Voxelizer::Voxelizer(const Model& model, std::span<const Bounds> region_boxes,
                     const VoxelGrid& grid, int samples)
    : model_(model),
      grid_(grid),
      samples_(samples),
      region_boxes_(reach_of_regions(region_boxes)),
      tree_(region_boxes_),
      expressions_(model) {
  // Every sample moves by a hair, in a direction that lies in no face that a deck is likely to
  // have.
  const double hair = 100 * noise * (grid.bounds().magnitude() + grid.bounds().diagonal());
  grid_.origin = grid_.origin + hair * Vec3{1, std::numbers::phi, std::numbers::pi};
}

void Voxelizer::fill(Palette& palette, std::size_t layer, std::size_t first_row,
                     std::span<float> values) const {
  Filler(*this, palette, layer, first_row, values).run();
}

}  // namespace deckmesh
