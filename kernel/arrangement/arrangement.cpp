#include "kernel/arrangement/arrangement.h"

#include "kernel/arrangement/burial.h"
#include "kernel/arrangement/close_calls.h"
#include "kernel/arrangement/labels.h"
#include "kernel/arrangement/waves.h"
#include "kernel/arrangement/welder.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"
#include "kernel/support/schedule.h"

namespace deckmesh {
namespace {

/// With fewer neighbours, a solid has too few crossings for burial to pay.
constexpr std::size_t fewest_to_bury = 12;

std::vector<Index> sorted_set(std::vector<Index> numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

/// What points refer to, which is needed for longer than the solid that they lie on.
struct Footing {
  exact::Anchors anchors;
  exact::PointFactory factory;
};

struct Link {
  Touch touch;
  std::vector<std::shared_ptr<Footing>> footings;
  std::atomic<bool> is_half_used = false;
};

using KeptCore = std::pair<Core, std::shared_ptr<Footing>>;

/// The same for all points of a solid that is cut.
struct Backing {
  std::shared_ptr<Footing> footing;
  std::vector<std::shared_ptr<Link>> links;
  exact::PointFactory factory;
};

/// A solid, from the first wave that needs it to the last.
struct Active {
  std::shared_ptr<Footing> footing = std::make_shared<Footing>();
  std::vector<std::shared_ptr<Link>> links;
  /// The solids that it touches, and the others that may hold it.
  std::vector<Index> partners;
  std::vector<Index> holders;
  std::vector<CloseCall> close_calls;
  /// The last wave that needs it, as far as is known.
  Index last_wave = 0;
};

class Arranger {
 public:
  Arranger(std::span<Solid> solids, const Arranging& asked)
      : solids_(solids),
        asked_(asked),
        waves_(solids),
        active_(solids.size()),
        cores_(asked.buries.size()),
        leaving_(waves_.count()),
        welder_(solids.size(), likely_vertices()) {
    if (asked.whole != nullptr) whole_welder_.emplace(solids.size(), likely_vertices());
  }

  Arrangement run() {
    const Stage stage("cutting", 2 * solids_.size());
    for (Index wave = 0; wave < waves_.count(); ++wave) {
      const std::span<const Index> members = waves_.members(wave);
      const std::vector<std::array<Index, 2>> pairs = pairs_in(wave);
      bring_in(members, pairs);
      find_touches(pairs);
      stage.advance(members.size());
      parallel_for_uneven(costs_of_cutting(members), [&](std::size_t i) {
        cut(members[i]);
        stage.advance();
      });
      weld(wave);
      for (const Index solid : members) {
        note_close_calls(active_[solid]->close_calls);
        leaving_[active_[solid]->last_wave].push_back(solid);
      }
      const std::vector<Index> done = std::move(leaving_[wave]);
      parallel_for(done.size(), [&](std::size_t i) { release(done[i]); });
    }
    if (whole_welder_) *asked_.whole = in_order(*whole_welder_);
    return in_order(welder_);
  }

 private:
  /// Room that is never used takes no memory.
  std::size_t likely_vertices() const {
    std::size_t faces = 0;
    for (const Solid& solid : solids_) faces += solid.faces.size() + solid.shelved_faces;
    return waves_.count() > 1 ? 3 * faces / 2 : 0;
  }

  Arrangement in_order(Welder& welder) const {
    if (waves_.count() > 1) std::ranges::stable_sort(welder.result().patches, {}, &Patch::solid);
    return std::move(welder.result());
  }

  /// Each pair is compared in the wave of its earlier solid, which comes first here.
  std::vector<std::array<Index, 2>> pairs_in(Index wave) const {
    std::vector<std::array<Index, 2>> pairs;
    for (const Index solid : waves_.members(wave)) {
      for (const Index other : waves_.neighbours(solid)) {
        if (std::pair(wave, solid) < std::pair(waves_.wave_of(other), other))
          pairs.push_back({solid, other});
      }
    }
    return pairs;
  }

  void bring_in(std::span<const Index> members, std::span<const std::array<Index, 2>> pairs) {
    std::vector<Index> fresh;
    const auto need = [&](Index solid) {
      if (active_[solid]) return;
      active_[solid] = std::make_unique<Active>();
      fresh.push_back(solid);
    };
    std::ranges::for_each(members, need);
    for (const auto& [solid, other] : pairs) need(other);
    std::vector<double> costs(fresh.size());
    std::vector<char> needs_tree(fresh.size());
    for (std::size_t i = 0; i < fresh.size(); ++i) {
      const Solid& solid = solids_[fresh[i]];
      needs_tree[i] = std::ranges::all_of(
                          waves_.neighbours(fresh[i]),
                          [&](Index other) { return solids_[other].bounds.holds(solid.bounds); })
                          ? 0
                          : 1;
      costs[i] = static_cast<double>(solid.shelved_faces + needs_tree[i] * solid.faces.size());
    }
    parallel_for_uneven(costs, [&](std::size_t i) {
      const Index solid = fresh[i];
      if (solids_[solid].shelved_faces > 0) solids_[solid] = asked_.remake(solid);
      // Otherwise all threads might make it at once.
      if (needs_tree[i] != 0) solids_[solid].face_tree();
      active_[solid]->last_wave = waves_.wave_of(solid);
      if (!cores_.empty() && asked_.buries[solid] && is_crowded(solid))
        cores_[solid] = std::make_unique<KeptCore>(Core(solids_[solid]), active_[solid]->footing);
    });
  }

  bool is_crowded(Index solid) const { return waves_.neighbours(solid).size() >= fewest_to_bury; }

  /// Null if they neither touch nor come close.
  std::shared_ptr<Link> link_of(Index earlier, Index later) const {
    const auto [a, b] = std::minmax(earlier, later);
    const bool foresees =
        asked_.close_calls != nullptr && (solids_[a].is_convex || solids_[b].is_convex);
    Touch touch = find_touch(solids_, {a, b}, foresees ? Foresight::of_rounding : Foresight::none);
    if (touch.contacts.empty() && touch.close_calls.empty() && touch.flush_faces.empty())
      return nullptr;
    auto link = std::make_shared<Link>();
    link->touch = std::move(touch);
    link->footings = {active_[a]->footing, active_[b]->footing};
    if (!cores_.empty() && is_crowded(a) && is_crowded(b)) bury(*link, earlier, later);
    return link;
  }

  void bury(Link& link, Index earlier, Index later) const {
    Touch& touch = link.touch;
    Bounds box;
    for (const exact::Point& point : touch.points) box.include(point.at);
    // Whatever meets the box is a neighbour of both, and so has been brought in.
    const std::span<const Index> others = std::ranges::min(
        {waves_.neighbours(earlier), waves_.neighbours(later)}, {}, &std::span<const Index>::size);
    std::vector<const Core*> cores;
    for (const Index other : others) {
      if (other == earlier || other == later || !cores_[other] || !solids_[other].bounds.meets(box))
        continue;
      cores.push_back(&cores_[other]->first);
      link.footings.push_back(cores_[other]->second);
    }
    if (cores.empty() || !drop_buried_contacts(touch, solids_, cores)) return;
    // Faces that cross with no cut to show it are beyond what `safe_height` answers for.
    if (asked_.close_calls != nullptr)
      touch.close_calls.push_back({box.padded(100 * nearness * box.magnitude())});
  }

  void find_touches(std::span<const std::array<Index, 2>> pairs) {
    std::vector<std::shared_ptr<Link>> links(pairs.size());
    parallel_for(pairs.size(),
                 [&](std::size_t i) { links[i] = link_of(pairs[i][0], pairs[i][1]); });
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (links[i]) note_close_calls(links[i]->touch.close_calls);
      for (const auto& [solid, other] : {pairs[i], {pairs[i][1], pairs[i][0]}}) {
        if (!links[i] && !may_hold(solids_[other], solids_[solid])) continue;
        Active& mine = *active_[solid];
        (links[i] ? mine.partners : mine.holders).push_back(other);
        if (links[i]) mine.links.push_back(links[i]);
        active_[other]->last_wave = std::max(active_[other]->last_wave, waves_.wave_of(solid));
      }
    }
  }

  void note_close_calls(std::vector<CloseCall>& calls) const {
    for (const CloseCall& call : std::exchange(calls, {})) asked_.close_calls->push_back(call);
  }

  std::vector<double> costs_of_cutting(std::span<const Index> members) const {
    std::vector<double> costs(members.size());
    std::ranges::transform(members, costs.begin(), [&](Index solid) {
      std::size_t cost = solids_[solid].faces.size();
      for (const auto& link : active_[solid]->links) cost += 15 * link->touch.contacts.size();
      return static_cast<double>(cost);
    });
    return costs;
  }

  void cut(Index solid) {
    Active& mine = *active_[solid];
    std::vector<const Touch*> touches;
    touches.reserve(mine.links.size());
    for (const auto& link : mine.links) touches.push_back(&link->touch);
    CutSolid cut = cut_solid(solids_, solid, touches);
    if (asked_.close_calls != nullptr)
      mine.close_calls = close_calls_of(solids_[solid], solid, cut, touches);
    for (const auto& link : mine.links) {
      if (link->is_half_used.exchange(true)) link->touch.keep_only_constructions();
    }
    std::vector<Patch> patches = label_patches(solids_, solid, cut, mine.partners, mine.holders);
    const auto backing = std::make_shared<Backing>(
        Backing{mine.footing, std::move(mine.links), std::move(cut.factory)});
    if (whole_welder_) whole_welder_->take(solid, cut, patches, backing);
    if (asked_.is_wanted) std::erase_if(patches, std::not_fn(std::cref(asked_.is_wanted)));
    welder_.take(solid, cut, std::move(patches), backing);
  }

  void weld(Index wave) {
    const std::vector<Index> members =
        sorted_set({waves_.members(wave).begin(), waves_.members(wave).end()});
    std::vector<Index> earlier;
    for (const Index solid : members) {
      std::ranges::copy_if(active_[solid]->partners, std::back_inserter(earlier),
                           [&](Index other) { return waves_.wave_of(other) < wave; });
    }
    earlier = sorted_set(std::move(earlier));
    welder_.add(members, earlier);
    if (whole_welder_) whole_welder_->add(members, earlier);
    Arrangement& result = welder_.result();
    if (asked_.take_patches)
      asked_.take_patches(std::exchange(result.patches, {}), result.vertices);
  }

  void release(Index solid) {
    welder_.forget(solid);
    if (whole_welder_) whole_welder_->forget(solid);
    if (asked_.remake) {
      *active_[solid]->footing = {std::move(solids_[solid].anchors),
                                  std::move(solids_[solid].factory)};
      solids_[solid].shelve();
    }
    active_[solid].reset();
  }

  std::span<Solid> solids_;
  const Arranging& asked_;
  Waves waves_;
  // By solid.
  std::vector<std::unique_ptr<Active>> active_;
  std::vector<std::unique_ptr<KeptCore>> cores_;
  /// By wave, the solids that no later one needs.
  std::vector<std::vector<Index>> leaving_;
  Welder welder_;
  std::optional<Welder> whole_welder_;
};

}  // namespace

Arrangement arrange(std::span<Solid> solids, const Arranging& asked) {
  return Arranger(solids, asked).run();
}

}  // namespace deckmesh
