#include "kernel/detail/needs.h"

#include "kernel/geometry/noise.h"

namespace deckmesh {
namespace {

using Party = Approach::Party;

/// 1 if the chords of a face lie behind it, -1 if in front, and 0 if there are both.
int bulge_of(const TrueFace& face, const Vec3& point) {
  if (std::isinf(face.grain)) return 1;
  return face.layout == TrueFace::Layout::profile
             ? 0
             : static_cast<int>(dot(face.surface.level_at(point).normal,
                                    away_from(face.frame.z, point - face.frame.origin)) >
                                -1e-6 * face.radius);
}

class Assessor {
 public:
  Assessor(const Approach& approach, const Circumstances& circumstances)
      : approach_(approach), given_(circumstances) {
    for (const Party& party : approach.parties()) {
      size_ = std::max(size_, party.face->surface.size_at(approach.point));
      if (party.face->is_curved() && std::abs(party.weight) > 1e-9) curved_.push_back(&party);
    }
    // A thinner lens or corner would make a cell that is noise.
    const double least_gap = 8 * noise * size_;
    touch_gap_ = std::max(least_gap, given_.play);
    is_touch_ = std::abs(approach.gap) <= touch_gap_;
    is_exact_ = given_.rigour == Rigour::rules && given_.play <= least_gap;
  }

  Needs run() {
    if (curved_.empty() || (is_touch_ && given_.ignores_touches)) return {};
    needs_.match = match_at(approach_);
    if (needs_.match && needs_.match->axis && is_clear_of_ball()) needs_.match.reset();
    if (given_.rigour == Rigour::parts && !decides_a_cell()) return {};
    needs_.is_flush = needs_.match && needs_.match->widest_gap <= 2 * touch_gap_;
    needs_.needs_match = needs_.match && (given_.rigour == Rigour::rules || !needs_.is_flush);
    for (const Party* party : curved_)
      needs_.faces.push_back(is_touch_ ? need_at_touch(*party) : need_at_gap(*party));
    if (is_touch_ && given_.rigour == Rigour::rules && !is_one_surface()) mark_touch();
    return std::move(needs_);
  }

 private:
  /// Matching a ball takes many facets, which a wide gap that opens quickly can do without.
  bool is_clear_of_ball() const {
    double sag = 0;
    for (const Party* party : curved_) sag += std::abs(party->weight) * party->face->sag;
    return std::abs(approach_.gap) > 2.5 * sag &&
           std::ranges::any_of(curved_, [&](const Party* party) {
             return party->face->layout == TrueFace::Layout::ball &&
                    (party->most_ratio > 0.5 || approach_.parties().size() > 2);
           });
  }

  /// Whether a cell may come or go here. At a saddle, cells that are there anyway only join or
  /// part. Beside a ball that rounds off the end of a rod there are only slivers of the same two
  /// shapes.
  bool decides_a_cell() const {
    const std::span<const Party> parties = approach_.parties();
    const bool has_ball = std::ranges::any_of(
        curved_, [](const Party* party) { return party->face->layout == TrueFace::Layout::ball; });
    if (needs_.match && needs_.match->axis && has_ball) {
      return std::ranges::none_of(parties, [&](const Party& party) {
        const TrueFace& face = *party.face;
        const double along = face.frame.to_local(approach_.point).z;
        return face.layout == TrueFace::Layout::ruled &&
               (std::min(along - face.box.low.z, face.box.high.z - along) < face.radius / 10 ||
                face.box.unbounded());
      });
    }
    if (needs_.match) return true;
    double sag = 0;
    for (const Party* party : curved_)
      sag += recedes(*party) ? 0 : std::abs(party->weight) * party->face->sag;
    return (approach_.sense != 0 || parties.size() == 4) && std::abs(approach_.gap) < 1.5 * sag;
  }

  /// Whether the gap is narrowest here, and the facets of this face can only widen it.
  bool recedes(const Party& party) const {
    // A corner stays on its side then, though a cell beside it may grow too large to be measured.
    if (approach_.parties().size() == 4 && given_.rigour == Rigour::parts && !given_.straddles)
      return approach_.gap * party.weight * bulge_of(*party.face, approach_.point) < 0;
    return !given_.straddles && (is_touch_ || approach_.sense * approach_.gap > 0) &&
           approach_.sense * party.weight * bulge_of(*party.face, approach_.point) < 0;
  }

  /// Where surfaces cross, facets must not only be near enough but also turn by less than the angle
  /// between them, or they would cross more than once.
  Focus graded(const Party& party, double sag, double ratio) const {
    const double share = std::min(1e3, ratio) / static_cast<double>(curved_.size());
    const double spread = share / (1 + share);
    const bool may_cross_twice = given_.rigour == Rigour::rules && !given_.ignores_touches &&
                                 !is_touch_ && approach_.sense * approach_.gap <= 0 &&
                                 party.most_ratio > 1e-6;
    // Along a curve of contact, they cross in the other direction.
    const double steepness = party.least_ratio < 0.02 ? party.most_ratio : 2 * spread;
    const double care = may_cross_twice ? std::clamp(steepness, 0.2, 1.0) : 1;
    return {party.face->surface.foot_of(approach_.point), care * sag,
            std::clamp(0.7 * care * spread, 0.004, 0.4), care * sag / 4};
  }

  Need need_of(const Party& party, double sag) const {
    const std::optional<Match>& match = needs_.match;
    if (!match) {
      // No grading around single points can follow a curve of contact, so a very narrow one only
      // gets corners.
      if (party.least_ratio < 1e-3 && sag < party.face->sag / 400) {
        const double coarse = given_.ignores_touches ? Bounds::infinity : party.face->sag / 4;
        Focus focus = graded(party, coarse, 1);
        if (!given_.ignores_touches) focus.pin = sag / 4;
        return {party.face, focus, focus};
      }
      const Focus focus = graded(party, sag, party.least_ratio);
      return {party.face, focus, focus};
    }
    const double closeness = std::max(match->closeness, noise);
    const Focus around = graded(party, is_touch_ ? Bounds::infinity : sag / closeness,
                                std::max(0.3, party.least_ratio / closeness));
    // Along a circle, the gap of an edge does not curve, but it opens at once beside it.
    const double across = approach_.parties().size() > 2 ? 1 : party.most_ratio;
    return {party.face, match->axis ? graded(party, sag, across) : around, around};
  }

  Need need_at_gap(const Party& party) const {
    double share = 0.8 / static_cast<double>(std::max<std::size_t>(2, curved_.size()));
    // The rim of a tiny lens must be near the true one if the lens is to be measured.
    if (given_.rigour == Rigour::rules && approach_.sense * approach_.gap < 0 &&
        std::abs(approach_.gap) < party.face->sag / 10)
      share /= 4;
    if (recedes(party)) return need_of(party, Bounds::infinity);
    return need_of(party, std::max(noise * size_, share * std::abs(approach_.gap / party.weight)));
  }

  /// Short of exactness, it is enough that the facets do not swallow a small shape.
  Need need_at_touch(const Party& party) const {
    if (recedes(party) || is_one_surface()) return need_of(party, Bounds::infinity);
    if (is_exact_) return need_of(party, finest_sag());
    if (needs_.is_flush || given_.diagonal >= 8 * party.face->sag)
      return need_of(party, Bounds::infinity);
    return need_of(party, std::max(finest_sag(), given_.diagonal / 50));
  }

  double finest_sag() const {
    double radius = given_.diagonal;
    for (const Party* party : curved_) radius = std::min(radius, party->face->radius);
    return std::max(1e-8 * radius, 100 * noise * size_);
  }

  /// Whether the rival merely goes on where a face of the seat does.
  bool is_one_surface() const {
    const bool stays_flush = std::ranges::all_of(curved_, [](const Party* party) {
      return party->least_ratio < 1e-6 && party->most_ratio < 1e-6;
    });
    if (!needs_.is_flush) return stays_flush && !needs_.match;
    if (!needs_.match->axis || (stays_flush && approach_.parties().size() == 2)) return true;
    return std::ranges::all_of(approach_.parties(), [](const Party& party) {
      return party.face->layout == TrueFace::Layout::ruled || std::abs(party.weight) < 1e-9;
    });
  }

  /// The facets get corners at the touch, and one goes past it by less than noise. So they meet
  /// there whatever the rounding, and nothing leaks through a line of contact.
  void mark_touch() {
    needs_.tangency = {approach_.point, 2 * (std::abs(approach_.gap) + finest_sag())};
    for (Need& need : needs_.faces) {
      for (Focus* focus : {&need.focus, &need.around}) {
        focus->pin = finest_sag();
        focus->is_touch = true;
      }
    }
    if (!is_exact_ || approach_.sense == 0) return;
    const auto pushed = std::ranges::min_element(curved_, {}, [](const Party* party) {
      return std::pair{party->face->layout != TrueFace::Layout::ball, party->face->shape};
    });
    Need& need = needs_.faces[pushed - curved_.begin()];
    need.focus.push = (-approach_.sense * noise * size_ / 5 - approach_.gap) / (*pushed)->weight;
    // A ball that touches along a circle moves all of that, and the spokes stay.
    if (need.face->layout != TrueFace::Layout::ball || !needs_.is_flush)
      need.around.push = need.focus.push;
    if (needs_.match && needs_.match->axis && !needs_.is_flush) need.focus.push = 0;
  }

  const Approach& approach_;
  const Circumstances& given_;
  std::vector<const Party*> curved_;
  double size_ = 0;
  double touch_gap_ = 0;
  bool is_touch_ = false;
  /// Whether touches are to be told from the narrowest gaps and overlaps.
  bool is_exact_ = false;
  Needs needs_;
};

}  // namespace

double band_of(Rigour rigour) {
  return rigour == Rigour::parts ? 1.5 : 10;
}

Needs needs_of(const Approach& approach, const Circumstances& circumstances) {
  return Assessor(approach, circumstances).run();
}

}  // namespace deckmesh
