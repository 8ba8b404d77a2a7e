#pragma once

#include "kernel/proximity/meeting.h"
#include "kernel/rules/surveyed_clashes.h"

namespace deckmesh {

/// What is found about two independent objects.
struct Verdict {
  Findings findings;
  double shared_volume = 0;
};

/// `overlap` and `clearance`, between two objects.
class ClashJudge {
 public:
  /// The bodies are those of the objects. All must outlive it.
  ClashJudge(const Scope& scope, const ClashRules& rules, std::pair<Index, Index> objects,
             const proximity::Pair& pair)
      : scope_(scope), rules_(rules), objects_(std::move(objects)), pair_(pair) {}

  bool is_asked() const;
  /// For two that do not meet at a skin.
  Verdict judge(const proximity::Meeting& meeting) const;
  /// For two that have been surveyed.
  void judge(std::vector<SurveyedClash> surveyed, Findings& findings) const;

 private:
  /// For one of the surveyed places that is thin.
  bool is_rounding(std::span<const proximity::Clash> places, std::size_t which) const;
  /// `meshes()` gives one for each clash, or none. It is called only if one is needed.
  void report(std::vector<proximity::Clash> clashes,
              const std::function<std::vector<Mesh>()>& meshes, Findings& findings) const;
  Finding finding_of(const proximity::Clash& clash, const Vec3& move) const;
  void find_nearness(Findings& findings) const;

  const Scope& scope_;
  const ClashRules& rules_;
  std::pair<Index, Index> objects_;
  proximity::Pair pair_;
};

}  // namespace deckmesh
