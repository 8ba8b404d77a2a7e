#include "converters/steps/baseline.h"

#include <fmt/format.h>

#include <unordered_map>
#include <unordered_set>

#include "converters/steps/identities.h"
#include "formats/common/finding_words.h"
#include "formats/common/name_hash.h"
#include "formats/readers/dump/tags.h"
#include "kernel/geometry/box_tree.h"

namespace deckmesh {
namespace {

/// The rule and the parts, by their names in full or by their stems.
std::string kind_of(const Finding& finding, bool by_stems) {
  std::vector<std::string_view> names;
  for (std::size_t i = 0; finding.rule != "disconnected" && i < finding.parts.size(); ++i)
    names.push_back(by_stems ? stem_of(finding.parts[i]) : finding.parts[i]);
  std::ranges::sort(names);
  return fmt::format("{}\n{}", finding.rule, fmt::join(names, "\n"));
}

std::vector<std::string_view> numbers_in(const Finding& finding) {
  std::vector<std::string_view> numbers;
  numbers.reserve(finding.attributes.size());
  for (std::size_t i = 0; i < finding.attributes.size(); ++i)
    numbers.push_back(dump::tag_value(tags_of(finding, i), "obi"));
  std::ranges::sort(numbers);
  return numbers;
}

/// A baseline of an older release has no tags.
bool may_be_of_same_objects(const Finding& finding, const Finding& old) {
  return old.attributes.empty() || numbers_in(finding) == numbers_in(old);
}

class Matcher {
 public:
  Matcher(std::vector<Finding>& findings, std::vector<Finding>& baseline)
      : findings_(findings), baseline_(baseline) {}

  void run() {
    for (Finding& finding : findings_) finding.status = Status::fresh;
    for (Finding& old : baseline_) old.status = Status::resolved;
    match_ids();
    match_places();
    match_lone_names();
  }

 private:
  /// The id is handed on, so that it lasts for as long as the fault does.
  static void match(Finding& finding, Finding& old) {
    if (finding.status != Status::fresh || old.status != Status::resolved) return;
    finding.status = old.status = Status::unchanged;
    if (!old.id.empty()) finding.id = old.id;
  }

  void match_ids() {
    std::unordered_map<std::string_view, Finding*> by_id;
    for (Finding& old : baseline_) by_id.emplace(old.id, &old);
    for (Finding& finding : findings_) {
      if (const auto old = by_id.find(finding.id); old != by_id.end()) match(finding, *old->second);
    }
  }

  /// For objects that have been changed a little, and for pairs that have lost or gained a place.
  void match_places() {
    const BoxTree tree(baseline_.size(), [&](Index i) {
      const Finding& old = baseline_[i];
      return old.status == Status::resolved && old.point ? Bounds{*old.point, *old.point}
                                                         : Bounds{};
    });
    std::vector<std::tuple<double, Finding*, Finding*>> candidates;
    for (Finding& finding : findings_) {
      if (finding.status != Status::fresh || !finding.point) continue;
      Bounds around = finding.extent.empty() ? bounds_of(finding.mesh) : finding.extent;
      around.include(*finding.point);
      const std::string kind = kind_of(finding, true);
      tree.for_each_meeting(around.padded(around.diagonal() / 2), [&](Index i) {
        Finding& old = baseline_[i];
        if (kind_of(old, true) == kind && may_be_of_same_objects(finding, old))
          candidates.emplace_back(length(*finding.point - old.point.value_or(Vec3{})), &finding,
                                  &old);
      });
    }
    std::ranges::sort(candidates);
    for (const auto& [distance, finding, old] : candidates) match(*finding, *old);
  }

  /// For the one finding between parts with names of their own, wherever it has gone.
  void match_lone_names() {
    std::unordered_map<std::string, std::array<std::vector<Finding*>, 2>> by_kind;
    for (Finding& finding : findings_) by_kind[kind_of(finding, true)][0].push_back(&finding);
    for (Finding& old : baseline_) by_kind[kind_of(old, true)][1].push_back(&old);
    for (const auto& [kind, sides] : by_kind) {
      if (sides[0].size() == 1 && sides[1].size() == 1 && kind_of(*sides[0][0], false) == kind &&
          kind_of(*sides[1][0], false) == kind &&
          may_be_of_same_objects(*sides[0][0], *sides[1][0]))
        match(*sides[0][0], *sides[1][0]);
    }
  }

  std::vector<Finding>& findings_;
  std::vector<Finding>& baseline_;
};

}  // namespace

void compare_with_baseline(std::vector<Finding>& findings, std::vector<Finding> baseline,
                           const std::function<bool(const Finding&)>& would_find) {
  Matcher(findings, baseline).run();
  for (Finding& old : baseline) {
    if (old.status == Status::resolved && would_find(old)) findings.push_back(std::move(old));
  }
  // An id that was handed on may be the one that a new finding has by itself.
  std::unordered_set<std::string_view> taken;
  for (const bool is_fresh : {false, true}) {
    for (Finding& finding : findings) {
      if ((finding.status == Status::fresh) != is_fresh) continue;
      while (finding.id.empty() || taken.contains(finding.id))
        finding.id = digest_of(finding.id + finding.message);
      taken.insert(finding.id);
    }
  }
}

}  // namespace deckmesh
