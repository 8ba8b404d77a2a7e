#pragma once

#include <set>

#include "kernel/detail/detail.h"
#include "kernel/detail/needs.h"

namespace deckmesh {

/// Gathers the needs of all approaches, and works out the detail that meets them.
class Plan {
 public:
  /// Outside the zone, the facets of a large shape need not keep the tolerance.
  Plan(const Fineness& fineness, const Bounds& zone) : fineness_(fineness), zone_(zone) {}

  /// The face must outlive the plan, as must those of `Needs`.
  void add(const TrueFace& curved_face, double refinement);
  /// Returns whether any of it is new.
  bool add(const Needs& needs);

  /// For each of `count` shapes.
  std::vector<Detail> details(std::size_t count) const;
  const std::vector<Tangency>& tangencies() const { return tangencies_; }

 private:
  class Drafter;

  /// The spokes of a face, the triangles of a ball, or the spokes of a girdle on a ball.
  struct Member {
    /// The widest face that it divides.
    const TrueFace* face = nullptr;
    /// Of a girdle.
    std::optional<Vec3> axis{};
    double refinement = 1;
    bool needs_match = false;
    /// On the unit circle or sphere, in the directions of `TrueFace::round_of`.
    std::vector<Focus> foci{};
    /// In space. For a girdle, the places of its circles.
    std::vector<Focus> rows{};
  };
  struct Link {
    Index first;
    Index second;
    bool is_flush;

    auto operator<=>(const Link&) const = default;
  };

  Index member_for(const TrueFace& face, const std::optional<Match>& match);
  static bool add(const Need& need, const Needs& all, Member& member);

  Fineness fineness_;
  Bounds zone_;
  std::vector<Member> members_;
  /// By shape and division. Girdles come after their ball.
  std::vector<std::vector<std::vector<Index>>> members_of_;
  std::set<Link> links_;
  std::vector<Tangency> tangencies_;
};

}  // namespace deckmesh
