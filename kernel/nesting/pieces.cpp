#include "kernel/nesting/pieces.h"

#include "kernel/analytic/analytic.h"
#include "kernel/geometry/spread_points.h"

namespace deckmesh {
namespace {

/// Fewer operands than this cost less than the volumes that would replace them.
constexpr std::size_t many = 16;

/// The piece and all within it, as far as they are in a set.
RegionPiece restricted(RegionPiece piece, const Expression& set, bool is_inner) {
  piece.shape = all_of({std::move(piece.shape), set});
  piece.is_parted = true;
  piece.is_inner = piece.is_inner || is_inner;
  for (RegionPiece& daughter : piece.daughters)
    daughter = restricted(std::move(daughter), set, is_inner);
  return piece;
}

class Parter {
 public:
  Parter(const Model& model, std::span<const Bounds> boxes, const Nesting& nesting)
      : model_(model),
        boxes_(boxes),
        tree_(nesting.tree),
        slack_(Bounds::of(model.slack).magnitude()) {}

  /// The siblings are in rising order, and stay so.
  void part(std::vector<RegionPiece>& siblings) const {
    std::vector<bool> is_parted(siblings.size());
    for (std::size_t i = 0; i < siblings.size(); ++i) {
      RegionPiece& host = siblings[i];
      if (is_parted[i] || host.cut_by.size() < many) continue;
      const std::vector<std::size_t> piercers = piercers_of(host, siblings);
      if (piercers.size() < many) continue;
      std::erase_if(host.cut_by, [&](Index cutter) {
        return std::ranges::binary_search(
            piercers, cutter, {}, [&](std::size_t place) { return siblings[place].region; });
      });
      for (const std::size_t place : piercers) {
        RegionPiece& piercer = siblings[place];
        const Expression room = room_for(piercer, host);
        host.daughters.push_back(restricted(piercer, room, true));
        piercer = restricted(std::move(piercer), complement(room), false);
        is_parted[place] = true;
      }
      std::ranges::stable_sort(host.daughters, {}, &RegionPiece::region);
    }
    for (RegionPiece& piece : siblings) part(piece.daughters);
  }

 private:
  std::vector<std::size_t> piercers_of(const RegionPiece& host,
                                       const std::vector<RegionPiece>& siblings) const {
    std::vector<std::size_t> places;
    for (const Index cutter : host.cut_by) {
      const auto found = std::ranges::lower_bound(siblings, cutter, {}, &RegionPiece::region);
      if (cutter > host.region && found != siblings.end() && found->region == cutter &&
          pierces(*found, host))
        places.push_back(found - siblings.begin());
    }
    return places;
  }

  /// The host, less what stays subtracted from it and has given way to the piercer.
  Expression room_for(const RegionPiece& piercer, const RegionPiece& host) const {
    Expression room = all_of({host.shape});
    for (const Index other : host.cut_by) {
      if (std::ranges::binary_search(tree_[other].cut_by, piercer.region))
        room.operands.push_back(complement(model_.regions[other].expression));
    }
    return room;
  }

  /// Whether it is plainly both within the host and beyond it, so that neither piece is a sliver.
  bool pierces(const RegionPiece& piece, const RegionPiece& host) const {
    const Bounds& own = boxes_[piece.region];
    const Bounds& other = boxes_[host.region];
    // Other operands are cut to size. On a large ellipsoid, Geant4 would not find a small piece.
    bool has_ellipsoid = false;
    host.shape.for_each_shape([&](Index shape) {
      has_ellipsoid = has_ellipsoid || std::holds_alternative<Ellipsoid>(model_.shapes[shape]);
    });
    if (has_ellipsoid && other.diagonal() > 20 * own.diagonal()) return false;
    const auto has_point = [&](const Bounds& box, bool is_in_host) {
      if (box.padded(-std::max(1e-5 * own.diagonal(), 10 * slack_)).empty()) return false;
      for (int i = 0; i < 200; ++i) {
        const Vec3 point = spread_point(box, i);
        const auto side = [&](Index shape) { return side_of(model_.shapes[shape], point); };
        if (piece.shape.holds(side) && host.shape.holds(side) == is_in_host) return true;
      }
      return false;
    };
    bool sticks_out = has_point(own, false);
    for (int axis = 0; axis < 3 && !sticks_out; ++axis) {
      std::array ends{own, own};
      ends[0].high[axis] = other.low[axis];
      ends[1].low[axis] = other.high[axis];
      sticks_out = has_point(ends[0], false) || has_point(ends[1], false);
    }
    return sticks_out && has_point(own.intersection(other), true);
  }

  const Model& model_;
  std::span<const Bounds> boxes_;
  const std::vector<NestedRegion>& tree_;
  double slack_;
};

}  // namespace

std::vector<RegionPiece> pieces_of(const Model& model, std::span<const Bounds> boxes,
                                   const Nesting& nesting) {
  const std::size_t count = nesting.tree.size();
  // Those of the world come last. A mother comes before its daughters, so go backward.
  std::vector<std::vector<RegionPiece>> daughters(count + 1);
  for (std::size_t region = count; region-- > 0;) {
    if (!nesting.shows[region]) continue;
    std::ranges::reverse(daughters[region]);
    const auto& [mother, cut_by] = nesting.tree[region];
    daughters[std::min<std::size_t>(mother, count)].push_back(
        {static_cast<Index>(region), model.regions[region].expression, cut_by, false, false,
         std::move(daughters[region])});
  }
  std::vector<RegionPiece> pieces = std::move(daughters.back());
  std::ranges::reverse(pieces);
  Parter(model, boxes, nesting).part(pieces);
  return pieces;
}

}  // namespace deckmesh
