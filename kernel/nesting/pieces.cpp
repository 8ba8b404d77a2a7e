#include "kernel/nesting/pieces.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/hulls.h"
#include "kernel/geometry/spread_points.h"

namespace deckmesh {
namespace {

/// Fewer operands than this cost less than the volumes that would replace them.
constexpr std::size_t many = 16;

/// What there is of a piece within a set, and beyond it.
struct Halves {
  std::optional<RegionPiece> inner{};
  std::optional<RegionPiece> outer{};
};

class Parter {
 public:
  Parter(const Scope& scope, const Nesting& nesting)
      : scope_(scope),
        model_(scope.model),
        tree_(nesting.tree),
        slack_(Bounds::of(model_.slack).magnitude()) {}

  /// The siblings are in rising order, and stay so.
  void part(std::vector<RegionPiece>& siblings) const {
    std::vector<bool> is_parted(siblings.size());
    for (std::size_t i = 0; i < siblings.size(); ++i) {
      RegionPiece& host = siblings[i];
      if (is_parted[i] || host.cut_by.size() < many) continue;
      // Whether one can be parted depends on which earlier ones stay subtracted.
      std::vector<Index> subtracted;
      std::vector<std::pair<std::size_t, Halves>> piercers;
      for (const Index cutter : host.cut_by) {
        const auto found = std::ranges::lower_bound(siblings, cutter, {}, &RegionPiece::region);
        const bool may_pierce = cutter > host.region && found != siblings.end() &&
                                found->region == cutter && !is_lost_on(host, *found);
        std::optional<Halves> halves =
            may_pierce
                ? halves_of(*found, room_for(cutter, host, subtracted), scope_.boxes[host.region])
                : std::nullopt;
        if (halves && halves->inner && halves->outer) {
          piercers.emplace_back(found - siblings.begin(), std::move(*halves));
        } else {
          subtracted.push_back(cutter);
        }
      }
      if (piercers.size() < many) continue;
      host.cut_by = std::move(subtracted);
      for (auto& [place, halves] : piercers) {
        host.daughters.push_back(std::move(*halves.inner));
        siblings[place] = std::move(*halves.outer);
        is_parted[place] = true;
      }
      std::ranges::stable_sort(host.daughters, {}, &RegionPiece::region);
    }
    for (RegionPiece& piece : siblings) part(piece.daughters);
  }

 private:
  /// Other operands are cut to size. On a large ellipsoid, Geant4 would not find a small piece.
  bool is_lost_on(const RegionPiece& host, const RegionPiece& piece) const {
    bool has_ellipsoid = false;
    host.shape.for_each_shape([&](Index shape) {
      has_ellipsoid = has_ellipsoid || std::holds_alternative<Ellipsoid>(model_.shapes[shape]);
    });
    return has_ellipsoid &&
           scope_.boxes[host.region].diagonal() > 20 * scope_.boxes[piece.region].diagonal();
  }

  /// The host, less what stays subtracted from it and has given way to the piercer.
  Expression room_for(Index piercer, const RegionPiece& host,
                      std::span<const Index> subtracted) const {
    Expression room = all_of({host.shape});
    for (const Index other : subtracted) {
      if (std::ranges::binary_search(tree_[other].cut_by, piercer))
        room.operands.push_back(complement(model_.regions[other].expression));
    }
    return room;
  }

  /// Absent if a half of it, or of anything in it, may be a sliver.
  std::optional<Halves> halves_of(const RegionPiece& piece, const Expression& room,
                                  const Bounds& room_box) const {
    const bool has_inner =
        has_point(piece, scope_.boxes[piece.region].intersection(room_box), room, true);
    const bool has_outer = sticks_out(piece, room, room_box);
    if (has_inner != has_outer) {
      const Convex hull = hull_of(piece.shape, scope_.boxes[piece.region], model_.shapes);
      if (!is_all(has_inner ? Side::inside : Side::outside, hull, room, model_.shapes))
        return std::nullopt;
      return has_inner ? Halves{piece} : Halves{{}, piece};
    }
    if (!has_inner) return std::nullopt;
    Halves result{RegionPiece{piece.region, all_of({piece.shape, room}), piece.cut_by, true, true},
                  RegionPiece{piece.region, all_of({piece.shape, complement(room)}), piece.cut_by,
                              true, piece.is_inner}};
    for (const RegionPiece& daughter : piece.daughters) {
      std::optional<Halves> halves = halves_of(daughter, room, room_box);
      if (!halves) return std::nullopt;
      if (halves->inner) result.inner->daughters.push_back(std::move(*halves->inner));
      if (halves->outer) result.outer->daughters.push_back(std::move(*halves->outer));
    }
    return result;
  }

  bool sticks_out(const RegionPiece& piece, const Expression& room, const Bounds& room_box) const {
    const Bounds& own = scope_.boxes[piece.region];
    bool result = has_point(piece, own, room, false);
    for (int axis = 0; axis < 3 && !result; ++axis) {
      std::array ends{own, own};
      ends[0].high[axis] = room_box.low[axis];
      ends[1].low[axis] = room_box.high[axis];
      result = has_point(piece, ends[0], room, false) || has_point(piece, ends[1], room, false);
    }
    return result;
  }

  /// Whether a quick look in a box that is no sliver finds the piece on one side of the room.
  bool has_point(const RegionPiece& piece, Bounds box, const Expression& room,
                 bool is_in_room) const {
    if (scope_.crop) box = box.intersection(*scope_.crop);
    if (box.padded(-std::max(1e-5 * scope_.boxes[piece.region].diagonal(), 10 * slack_)).empty())
      return false;
    for (int i = 1; i <= 200; ++i) {
      const Vec3 point = spread_point(box, i);
      const auto side = [&](Index shape) { return side_of(model_.shapes[shape], point); };
      const auto takes_it = [&](Index cutter) {
        return model_.regions[cutter].expression.holds(side);
      };
      if (piece.shape.holds(side) && room.holds(side) == is_in_room &&
          std::ranges::none_of(piece.cut_by, takes_it))
        return true;
    }
    return false;
  }

  const Scope& scope_;
  const Model& model_;
  const std::vector<NestedRegion>& tree_;
  double slack_;
};

}  // namespace

std::vector<RegionPiece> pieces_of(const Scope& scope, const Nesting& nesting) {
  const std::size_t count = nesting.tree.size();
  // Those of the world come last. A mother comes before its daughters, so go backward.
  std::vector<std::vector<RegionPiece>> daughters(count + 1);
  for (std::size_t region = count; region-- > 0;) {
    if (!nesting.shows[region]) continue;
    std::ranges::reverse(daughters[region]);
    const auto& [mother, cut_by] = nesting.tree[region];
    daughters[std::min<std::size_t>(mother, count)].push_back(
        {static_cast<Index>(region), scope.model.regions[region].expression, cut_by, false, false,
         std::move(daughters[region])});
  }
  std::vector<RegionPiece> pieces = std::move(daughters.back());
  std::ranges::reverse(pieces);
  Parter(scope, nesting).part(pieces);
  return pieces;
}

}  // namespace deckmesh
