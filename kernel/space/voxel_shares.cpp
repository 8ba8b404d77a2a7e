#include "kernel/space/voxel_shares.h"

#include <algorithm>

// Along a row, a solid's share of a voxel is the cross-section that has entered before it, plus
// what the facets within it add on the way to its far side.
namespace deckmesh {
namespace {

/// A share below this is rounding.
constexpr double nothing = 1e-11;

/// What six planes can leave of a triangle, with room for corners that rounding repeats.
struct Polygon {
  std::array<Vec3, 16> corners;
  std::size_t count = 0;

  void add(const Vec3& corner) {
    if (count < corners.size()) corners[count++] = corner;
  }

  /// Returns what lies below the level along an axis, and keeps the rest.
  Polygon cut_off(int axis, double level) {
    Polygon below;
    Polygon above;
    for (std::size_t i = 0; i < count; ++i) {
      const Vec3& from = corners[i];
      const Vec3& to = corners[i + 1 == count ? 0 : i + 1];
      const bool is_below = from[axis] < level;
      (is_below ? below : above).add(from);
      if (is_below == (to[axis] < level)) continue;
      Vec3 crossing = from + (level - from[axis]) / (to[axis] - from[axis]) * (to - from);
      crossing[axis] = level;
      below.add(crossing);
      above.add(crossing);
    }
    *this = above;
    return below;
  }

  /// Calls `visit(cell, piece)` for the cells from `first` up to `end` along an axis. The cell
  /// before them gets all that lies below.
  template <class Visit>
  void for_each_cell(int axis, double first, double end, const Visit& visit) {
    double low = Bounds::infinity;
    for (std::size_t i = 0; i < count; ++i) low = std::min(low, corners[i][axis]);
    for (double cell = std::max(first - 1, std::floor(low)); cell < end && count > 0; ++cell) {
      Polygon piece = cut_off(axis, cell + 1);
      if (piece.count > 0) visit(cell, piece);
    }
  }
};

/// The surface of a region within one voxel.
struct Crossing {
  /// From -1, for what lies before the row.
  std::ptrdiff_t column;
  Index region;
  /// What it adds to the share of that voxel, and to that of all after it.
  double here = 0;
  double after = 0;
};

Crossing crossing_of(const Polygon& piece, double column, Index region) {
  Crossing result{static_cast<std::ptrdiff_t>(column), region};
  const Vec3& a = piece.corners[0];
  for (std::size_t i = 2; i < piece.count; ++i) {
    const Vec3& b = piece.corners[i - 1];
    const Vec3& c = piece.corners[i];
    const double entering = -cross(b - a, c - a).x / 2;
    result.after += entering;
    result.here += entering * (column + 1 - (a.x + b.x + c.x) / 3);
  }
  return result;
}

class RowFiller {
 public:
  explicit RowFiller(Palette& palette) : palette_(palette) {}

  void fill(std::vector<Crossing>& crossings, std::span<float> row) {
    std::ranges::stable_sort(crossings, {}, &Crossing::column);
    shares_.clear();
    auto next = row.begin();
    for (auto crossing = crossings.begin(); crossing != crossings.end();) {
      const std::ptrdiff_t column = crossing->column;
      if (next < row.begin() + std::max<std::ptrdiff_t>(column, 0))
        std::fill(next, row.begin() + column, blend());
      for (; crossing != crossings.end() && crossing->column == column; ++crossing) {
        const auto known = std::ranges::find(shares_, crossing->region, &Crossing::region);
        Crossing& share =
            known == shares_.end() ? shares_.emplace_back(Crossing{0, crossing->region}) : *known;
        share.here += crossing->here;
        share.after += crossing->after;
      }
      next = row.begin() + (column + 1);
      if (column >= 0) row[column] = blend();
      std::erase_if(shares_, [](const Crossing& share) { return std::abs(share.after) < nothing; });
      for (Crossing& share : shares_) share.here = share.after;
    }
    if (next != row.end()) std::fill(next, row.end(), blend());
  }

 private:
  float blend() {
    tally_.clear();
    double empty = 1;
    for (const Crossing& share : shares_) {
      if (share.here > nothing) tally_.emplace_back(share.region, share.here);
      empty -= share.here;
    }
    if (empty > nothing) tally_.emplace_back(no_index, empty);
    return palette_.blend(tally_);
  }

  Palette& palette_;
  /// The sums so far, for each region that is in the row there.
  std::vector<Crossing> shares_;
  std::vector<Palette::Share> tally_;
};

}  // namespace

VoxelShares::VoxelShares(std::vector<Mesh> solids, const VoxelGrid& grid) : width_(grid.counts[0]) {
  for (Index region = 0; region < solids.size(); ++region) {
    const Mesh solid = std::move(solids[region]);
    const auto first = static_cast<Index>(mesh_.vertices.size());
    for (Vec3 vertex : solid.vertices) {
      for (int axis = 0; axis < 3; ++axis)
        vertex[axis] = (vertex[axis] - grid.origin[axis]) / grid.spacing[axis] + 0.5;
      mesh_.vertices.push_back(vertex);
    }
    for (const auto& [a, b, c] : solid.triangles)
      mesh_.triangles.push_back({first + a, first + b, first + c});
    regions_.resize(mesh_.triangles.size(), region);
  }
  tree_ = BoxTree(mesh_);
}

void VoxelShares::fill(Palette& palette, std::size_t layer, std::size_t first_row,
                       std::span<float> values) const {
  std::vector<std::vector<Crossing>> rows(values.size() / width_);
  const Vec3 low{-Bounds::infinity, static_cast<double>(first_row), static_cast<double>(layer)};
  const Vec3 high{static_cast<double>(width_), static_cast<double>(first_row + rows.size()),
                  low.z + 1};
  tree_.for_each_meeting({low, high}, [&](Index triangle) {
    if (!palette.counts(regions_[triangle])) return;
    Polygon whole;
    for (const Vec3& corner : mesh_.corners(mesh_.triangles[triangle])) whole.add(corner);
    whole.cut_off(2, low.z);
    whole.cut_off(2, high.z).for_each_cell(1, low.y, high.y, [&](double row, Polygon& strip) {
      if (row < low.y) return;
      strip.for_each_cell(0, 0, high.x, [&](double column, const Polygon& piece) {
        rows[static_cast<std::size_t>(row) - first_row].push_back(
            crossing_of(piece, column, regions_[triangle]));
      });
    });
  });
  RowFiller filler(palette);
  for (std::size_t row = 0; row < rows.size(); ++row)
    filler.fill(rows[row], values.subspan(row * width_, width_));
}

}  // namespace deckmesh
