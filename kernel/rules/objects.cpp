// The rules for independent objects. Each two that lie close are compared by their true shapes, and
// the exact kernel surveys only those for which that is not enough.

#include "kernel/analytic/analytic.h"
#include "kernel/proximity/clashes.h"
#include "kernel/rules/clashes.h"
#include "kernel/rules/mesh_faults.h"
#include "kernel/rules/object_pieces.h"
#include "kernel/space/shared_cells.h"
#include "kernel/support/buckets.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

using proximity::Body;
using proximity::Meeting;

/// What one thread has found.
struct Yield {
  Findings findings;
  std::vector<ObjectContact> contacts;
  std::vector<Piece> pieces;
};

template <class Item>
std::vector<Item> gathered(std::vector<Yield>& yields, std::vector<Item> Yield::*list) {
  std::size_t count = 0;
  for (const Yield& yield : yields) count += (yield.*list).size();
  std::vector<Item> all;
  all.reserve(count);
  for (Yield& yield : yields) {
    std::vector<Item> own = std::exchange(yield.*list, {});
    std::ranges::move(own, std::back_inserter(all));
  }
  return all;
}

class ObjectChecker {
 public:
  ObjectChecker(const Scope& scope, const std::vector<bool>& wanted, const ClashRules& rules)
      : scope_(scope),
        model_(scope.model),
        wanted_(wanted),
        rules_(rules),
        fineness_(scope.fineness.for_rules()),
        joints_(model_),
        bodies_(wanted.size()),
        group_of_(wanted.size(), no_index) {}

  Findings run() {
    make_bodies();
    std::vector<Yield> yields = compare_neighbours();
    contacts_ = gathered(yields, &Yield::contacts);
    std::ranges::move(survey_groups(), std::back_inserter(yields));
    Findings& last = yields.emplace_back().findings;
    std::vector<Piece> surveyed = gathered(yields, &Yield::pieces);
    report_pieces(model_,
                  pieces_of_objects(bodies_, contacts_, group_of_, std::move(surveyed), model_),
                  last);
    find_open_and_empty(last);
    return gathered(yields, &Yield::findings);
  }

 private:
  void make_bodies() {
    const Buckets<const Surface*> surfaces(bodies_.size(), [&](auto add) {
      for (const Surface& surface : model_.surfaces) {
        if (surface.region != no_index && std::holds_alternative<FaceSet>(surface.shape))
          add(surface.region, &surface);
      }
    });
    const Stage stage("preparing", bodies_.size());
    parallel_for_in_order(bodies_.size(), [&](std::size_t i) {
      if (wanted_[i]) bodies_[i] = Body(model_, static_cast<Index>(i), surfaces[i], fineness_);
      stage.advance();
    });
  }

  ClashJudge judge_of(Index first, Index second) const {
    return {scope_, rules_, {first, second}, {bodies_[first], bodies_[second], joints_}};
  }

  std::vector<Yield> compare_neighbours() const {
    const auto reach_box = [&](Index object) {
      return bodies_[object].box().padded(reach_of(bodies_[object]));
    };
    const BoxTree tree(bodies_.size(), reach_box);
    std::vector<Yield> yields(bodies_.size());
    const Stage stage("checking", bodies_.size());
    parallel_for_in_order(bodies_.size(), [&](std::size_t i) {
      const auto object = static_cast<Index>(i);
      stage.advance();
      if (bodies_[object].box().empty()) return;
      look_within(object, yields[i]);
      std::vector<Index> others;
      tree.for_each_meeting(reach_box(object).padded(rules_.clearance.value_or(0)),
                            [&](Index other) {
                              if (other > object) others.push_back(other);
                            });
      std::ranges::sort(others);
      for (const Index other : others) compare(object, other, yields[i]);
    });
    return yields;
  }

  void look_within(Index object, Yield& yield) const {
    Meeting meeting = meeting_within(bodies_[object], joints_);
    ObjectContact contact{object, object, std::move(meeting.links)};
    for (const proximity::Couple& couple : meeting.overlaps)
      contact.shared_volume += shared_volume(couple);
    if (!contact.links.empty()) yield.contacts.push_back(std::move(contact));
  }

  void compare(Index first, Index second, Yield& yield) const {
    Meeting meeting = proximity::meeting_of({bodies_[first], bodies_[second], joints_});
    Verdict verdict;
    if (!meeting.involves_skin) verdict = judge_of(first, second).judge(meeting);
    std::ranges::move(verdict.findings, std::back_inserter(yield.findings));
    if (!meeting.touches) return;
    yield.contacts.push_back(
        {first, second, std::move(meeting.links), meeting.involves_skin, verdict.shared_volume});
  }

  std::vector<Yield> survey_groups() {
    const std::vector<std::vector<Index>> groups = groups_to_survey(scope_, bodies_, contacts_);
    for (Index group = 0; group < groups.size(); ++group) {
      for (const Index object : groups[group]) group_of_[object] = group;
    }
    const Buckets<ObjectContact*> contacts(groups.size(), [&](auto add) {
      for (ObjectContact& contact : contacts_) {
        const Index group = group_of_[contact.first];
        if (group != no_index && group == group_of_[contact.second]) add(group, &contact);
      }
    });
    std::vector<Yield> yields(groups.size());
    const Stage stage("surveying", groups.size());
    parallel_for_in_order(groups.size(), [&](std::size_t i) {
      yields[i] = survey_group(groups[i], contacts[i]);
      stage.advance();
    });
    return yields;
  }

  Yield survey_group(const std::vector<Index>& objects,
                     std::span<ObjectContact* const> contacts) const {
    const Excerpt excerpt = excerpt_of(model_, objects, joints_, fineness_, Seats::as_given);
    std::vector<ObjectContact*> unjudged;
    std::ranges::copy_if(contacts, std::back_inserter(unjudged), &ObjectContact::involves_skin);
    const bool is_plain = unjudged.empty() && excerpt.left_out.empty() &&
                          std::ranges::all_of(objects, [&](Index object) {
                            return scope_.holds(object) && !bodies_[object].is_intricate();
                          });
    Yield yield = is_plain ? survey_outline(excerpt) : survey_fully(excerpt, objects, unjudged);
    for (Piece& piece : yield.pieces) {
      for (Index& owner : piece.owners) owner = objects[owner];
    }
    if (is_plain) add_buried_objects(objects, contacts, yield.pieces);
    return yield;
  }

  /// Their clashes are known, and none can pinch itself, so only their outside matters.
  Yield survey_outline(const Excerpt& excerpt) const {
    Survey survey =
        survey_of(excerpt.model, excerpt.boxes, arrange_outline(excerpt.within(scope_)));
    measure_truly(survey);
    Yield yield;
    find_voids(survey, yield.findings);
    Findings pinches;
    yield.pieces = find_pieces(survey, Members::holders, pinches);
    return yield;
  }

  Yield survey_fully(const Excerpt& excerpt, const std::vector<Index>& objects,
                     std::span<ObjectContact* const> unjudged) const {
    Yield yield;
    for (Index place = 0; place < objects.size(); ++place) {
      const bool is_left_out =
          std::ranges::count(excerpt.left_out, place, &std::pair<Index, Mesh>::first) != 0;
      if (is_left_out || bodies_[objects[place]].is_intricate())
        find_self_crossing(model_, objects[place], fineness_, is_left_out, yield.findings);
    }
    const Survey survey = survey_of(excerpt, scope_);
    judge_surveyed(survey, objects, unjudged, yield.findings);
    find_voids(survey, yield.findings);
    Findings pinches;
    yield.pieces = find_pieces(survey, Members::holders, pinches);
    // One object may rest on another along a line, as a pipe does on its support.
    for (Finding& pinch : pinches) {
      if (pinch.parts.size() == 1 && is_one_mesh(excerpt.model, pinch.parts[0]))
        yield.findings.push_back(std::move(pinch));
    }
    return yield;
  }

  static bool is_one_mesh(const Model& model, const std::string& name) {
    const std::vector<Index> entities =
        entities_of(*std::ranges::find(model.regions, name, &Region::name));
    return entities.size() == 1 && std::holds_alternative<FaceSet>(model.shapes[entities[0]]);
  }

  void judge_surveyed(const Survey& survey, const std::vector<Index>& objects,
                      std::span<ObjectContact* const> contacts, Findings& findings) const {
    const SharedCells shared = shared_cells(survey);
    const auto place_of = [&](Index object) {
      return static_cast<Index>(std::ranges::lower_bound(objects, object) - objects.begin());
    };
    std::vector<Yield> yields(contacts.size());
    parallel_for_in_order(contacts.size(), [&](std::size_t i) {
      ObjectContact& contact = *contacts[i];
      const ClashJudge judge = judge_of(contact.first, contact.second);
      const auto cells = shared.find({place_of(contact.first), place_of(contact.second)});
      Findings doubts;
      std::vector<SurveyedClash> clashes;
      if (cells != shared.end())
        clashes = surveyed_clashes(survey, cells->first, cells->second, doubts);
      for (const SurveyedClash& place : clashes) contact.shared_volume += place.clash.volume;
      if (!judge.is_asked()) return;
      yields[i].findings = std::move(doubts);
      judge.judge(std::move(clashes), yields[i].findings);
    });
    std::ranges::move(gathered(yields, &Yield::findings), std::back_inserter(findings));
  }

  void find_open_and_empty(Findings& findings) const {
    std::vector<bool> shows(wanted_.size());
    for (const Drawing& drawing : model_.drawings) shows[drawing.region] = true;
    for (const Surface& surface : model_.surfaces) {
      const auto* set = std::get_if<FaceSet>(&surface.shape);
      if (set == nullptr || surface.region == no_index || !wanted_[surface.region]) continue;
      shows[surface.region] = true;
      if (scope_.crop && !scope_.crop->meets(bounds_of(*set))) continue;
      find_openings(model_, surface, findings);
    }
    for (Index object = 0; object < wanted_.size(); ++object) {
      if (wanted_[object] && !shows[object] && entities_of(model_.regions[object]).empty())
        findings.push_back(finding_of_empty(model_, object));
    }
  }

  const Scope& scope_;
  const Model& model_;
  const std::vector<bool>& wanted_;
  const ClashRules& rules_;
  Fineness fineness_;
  Joints joints_;
  /// By object.
  std::vector<Body> bodies_;
  std::vector<Index> group_of_;
  std::vector<ObjectContact> contacts_;
};

}  // namespace

Findings check_objects(const Scope& scope, const std::vector<bool>& wanted,
                       const ClashRules& rules) {
  return ObjectChecker(scope, wanted, rules).run();
}

}  // namespace deckmesh
