#include "kernel/rules/clashes.h"

#include <fmt/format.h>

#include "kernel/geometry/point_text.h"
#include "kernel/proximity/clashes.h"
#include "kernel/proximity/depth.h"
#include "kernel/proximity/nearness.h"
#include "kernel/proximity/piercings.h"
#include "kernel/support/groups.h"

namespace deckmesh {
namespace {

using proximity::Clash;

/// Four digits, or all of its whole ones.
std::string length_text(double value) {
  return value < 1000 ? fmt::format("{:.4g}", value) : fmt::format("{:.0f}", value);
}

double thickness_of(const Clash& clash) {
  return clash.volume / std::pow(clash.extent.diagonal(), 2);
}

/// Where two meshes fit each other, their facets cross in many thin places side by side. Those are
/// one finding. The thickest of each group comes first.
std::vector<std::vector<Index>> groups_of(std::span<const Clash> clashes,
                                          const proximity::Pair& pair) {
  DisjointSets sets(clashes.size());
  if (!pair.first().shells().empty() || !pair.second().shells().empty()) {
    const auto reach_of = [&](Index i) {
      const Bounds& box = clashes[i].extent;
      return thickness_of(clashes[i]) < box.diagonal() / 500 ? box.padded(box.diagonal() / 4)
                                                             : Bounds{};
    };
    const BoxTree tree(clashes.size(), reach_of);
    for (Index i = 0; i < clashes.size(); ++i) {
      tree.for_each_meeting(reach_of(i), [&](Index other) {
        if ((clashes[i].volume > 0) == (clashes[other].volume > 0)) sets.join(i, other);
      });
    }
  }
  std::vector<std::vector<Index>> groups = groups_in(sets, clashes.size());
  for (std::vector<Index>& group : groups) {
    std::ranges::stable_sort(group, std::greater(), [&](Index i) { return clashes[i].clearance; });
  }
  return groups;
}

/// Each surveyed place goes to the clash that it lies in.
std::vector<Mesh> meshes_for(std::span<const Clash> clashes,
                             std::span<const SurveyedClash> surveyed) {
  std::vector<Mesh> meshes(clashes.size());
  for (const SurveyedClash& place : surveyed) {
    const Vec3& point = place.clash.point;
    const auto misses = [&](const Clash& clash) { return !clash.extent.meets({point, point}); };
    const auto nearest = std::ranges::min_element(clashes, {}, [&](const Clash& clash) {
      return std::pair{misses(clash), length(clash.point - point)};
    });
    if (!misses(*nearest)) append(meshes[nearest - clashes.begin()], place.mesh);
  }
  return meshes;
}

}  // namespace

bool ClashJudge::is_asked() const {
  return scope_.model.demands.no_overlaps && rules_.compares(objects_.first, objects_.second);
}

Verdict ClashJudge::judge(const proximity::Meeting& meeting) const {
  Verdict verdict;
  std::optional<std::vector<Clash>> clashes;
  if (!meeting.is_in_doubt) clashes = clashes_among(pair_, meeting.overlaps, scope_.crop);
  if (clashes) {
    for (const Clash& clash : *clashes) verdict.shared_volume += clash.volume;
    const auto meshes = [&] {
      Findings settled_already;
      return meshes_for(*clashes,
                        surveyed_clashes(scope_, objects_, meeting.overlaps, settled_already));
    };
    if (is_asked()) report(*clashes, meshes, verdict.findings);
    return verdict;
  }
  Findings doubts;
  std::vector<SurveyedClash> surveyed =
      surveyed_clashes(scope_, objects_, meeting.overlaps, doubts);
  for (const SurveyedClash& place : surveyed) verdict.shared_volume += place.clash.volume;
  if (!is_asked()) return verdict;
  verdict.findings = std::move(doubts);
  judge(std::move(surveyed), verdict.findings);
  return verdict;
}

bool ClashJudge::is_rounding(std::span<const Clash> places, std::size_t which) const {
  const Clash& place = places[which];
  if (surfaces_cross_in(pair_, place.extent)) return false;
  // A fine mesh may be deep in another though no two triangles are. A film is not worth asking
  // about, and one around a shaft in its bore has no middle.
  const Vec3 middle = place.extent.centre();
  const bool is_film =
      thickness_of(place) < std::max(1e-5 * magnitude(middle), pair_.most_slack() / 100);
  if ((is_film && !place.is_through) || !pair_.first().holds(middle) ||
      !pair_.second().holds(middle))
    return true;
  return magnitude(freeing_move(pair_, places, which)) <= pair_.most_slack();
}

void ClashJudge::judge(std::vector<SurveyedClash> surveyed, Findings& findings) const {
  std::vector<Clash> clashes;
  std::vector<Mesh> meshes;
  std::vector<Clash> places(surveyed.size());
  std::ranges::transform(surveyed, places.begin(), &SurveyedClash::clash);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (surveyed[i].is_thin && is_rounding(places, i)) continue;
    clashes.push_back(places[i]);
    meshes.push_back(std::move(surveyed[i].mesh));
  }
  report(
      std::move(clashes), [&] { return std::move(meshes); }, findings);
}

void ClashJudge::report(std::vector<Clash> clashes,
                        const std::function<std::vector<Mesh>()>& meshes,
                        Findings& findings) const {
  const std::size_t solid_count = clashes.size();
  if (pair_.first().has_sheets() || pair_.second().has_sheets()) {
    for (const Clash& piercing : piercings_of(pair_, scope_.crop)) {
      const auto is_same_place = [&](const Clash& clash) {
        return clash.extent.meets(piercing.extent);
      };
      if (std::ranges::none_of(std::span(clashes).first(solid_count), is_same_place))
        clashes.push_back(piercing);
    }
  }
  std::vector<Mesh> made;
  bool has_any = false;
  for (const std::vector<Index>& group : groups_of(clashes, pair_)) {
    Clash whole = clashes[group[0]];
    for (const Index i : std::span(group).subspan(1)) {
      whole.volume += clashes[i].volume;
      whole.extent.include(clashes[i].extent);
      whole.is_through = whole.is_through || clashes[i].is_through;
    }
    const Vec3 move = freeing_move(pair_, clashes, group[0]);
    if (length(move) < rules_.min_depth && !whole.is_through) continue;
    has_any = true;
    findings.push_back(finding_of(whole, move));
    if (!rules_.wants_meshes || group[0] >= solid_count) continue;
    if (made.empty()) made = meshes();
    for (const Index i : group) append(findings.back().mesh, made[i]);
  }
  if (!has_any && rules_.clearance) find_nearness(findings);
}

Finding ClashJudge::finding_of(const Clash& clash, const Vec3& move) const {
  const double depth = length(move);
  Finding finding =
      finding_about(scope_.model, "overlap", Severity::error, {objects_.first, objects_.second});
  finding.volume = clash.volume;
  finding.point = clash.point;
  finding.extent = clash.extent;
  finding.depth = depth;
  finding.move = move;
  finding.is_through = clash.is_through;
  if (clash.volume > 0) {
    finding.message = fmt::format("{} share {}, {} deep", names_in(finding),
                                  size_and_place(finding, clash.clearance), length_text(depth));
  } else {
    const bool is_first_sheet = pair_.first().has_sheets() &&
                                (!pair_.second().has_sheets() || pair_.second().holds(clash.point));
    finding.message =
        fmt::format("{} pierces the open surface of {} at {}, {} deep",
                    finding.parts[is_first_sheet ? 1 : 0], finding.parts[is_first_sheet ? 0 : 1],
                    point_text(clash.point, clash.clearance / 10), length_text(depth));
  }
  finding.advice =
      clash.is_through
          ? fmt::format("one goes right through the other, and must move {} to be free",
                        length_text(depth))
          : fmt::format("{} is free if it moves by {}", finding.parts[1],
                        point_text(move, depth / 100));
  if (!clash.is_through && depth < 2e-6 * magnitude(clash.point))
    finding.advice += "; if the file is less exact than its digits, give --rounding";
  return finding;
}

void ClashJudge::find_nearness(Findings& findings) const {
  const double clearance = rules_.clearance.value_or(0);
  const std::optional<proximity::Nearness> nearness = nearness_of(pair_, clearance, scope_.crop);
  if (!nearness) return;
  const auto& [distance, points] = *nearness;
  Finding& finding = findings.emplace_back(
      finding_about(scope_.model, "clearance", Severity::error, {objects_.first, objects_.second}));
  finding.distance = distance;
  finding.nearest = points;
  finding.point = 0.5 * (points[0] + points[1]);
  finding.extent = Bounds::of(points);
  const std::string place = point_text(*finding.point, (distance > 0 ? distance : clearance) / 100);
  finding.message = distance > 0 ? fmt::format("{} are {} apart at {}", names_in(finding),
                                               length_text(distance), place)
                                 : fmt::format("{} touch at {}", names_in(finding), place);
  finding.advice = fmt::format("they must be {:g} apart", clearance);
}

}  // namespace deckmesh
