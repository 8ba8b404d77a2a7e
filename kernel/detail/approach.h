#pragma once

#include <functional>

#include "kernel/detail/true_face.h"

namespace deckmesh {

/// Where a face, an edge or a corner comes nearest to another surface, its rival, or goes deepest
/// into it. Only at such a place can a small move of a surface change how space is divided.
struct Approach {
  struct Party {
    const TrueFace* face = nullptr;
    /// How much the gap grows when the face moves along its normal.
    double weight = 0;
    /// How fast the gap curves away from here, over how fast this face alone would make it: in the
    /// direction where that is least, and in that where it is most.
    double least_ratio = Bounds::infinity;
    double most_ratio = 0;
  };

  /// On the face, edge or corner.
  Vec3 point;
  /// The height of that point over the rival.
  double gap = 0;
  /// 1 if the height is least here and -1 if it is greatest. At a saddle or a corner it is 0, and
  /// also if the surfaces run parallel.
  int sense = 0;
  /// Whether the gap curves so clearly all round that no other approach can be close to it.
  bool is_alone = false;
  /// Of an edge that passes through the rival and comes back, about the step to either crossing.
  std::optional<Vec3> to_crossing{};
  /// The rival comes last. Those after it have no face.
  std::array<Party, 4> all_parties{};

  std::span<const Party> parties() const {
    return {all_parties.begin(), std::ranges::find(all_parties, nullptr, &Party::face)};
  }
};

/// Whether a search that closes in on an approach may stop. It is told the point in hand with its
/// gap and weights, the next point, and the most that the gap will still change.
using Needless = std::function<bool(const Approach&, const Vec3&, double)>;

/// The one near `seed`, where the one to three faces of the `seat` meet. If they run along the
/// rival, it is any point of that line. Absent if there is none nearby, or if it is further than
/// `reach` along a straight line.
std::optional<Approach> find_approach(std::span<const TrueFace* const> seat, const TrueFace& rival,
                                      const Vec3& seed, double reach, const Needless& is_needless);

}  // namespace deckmesh
