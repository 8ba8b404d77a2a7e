#pragma once

#include "kernel/faceting/excerpt.h"
#include "kernel/proximity/pair.h"
#include "kernel/rules/rules.h"

// Clashes as the exact kernel sees them.
namespace deckmesh {

struct SurveyedClash {
  proximity::Clash clash;
  Mesh mesh;
  /// Whether no point of it was found that is deeper in both than the rounding of the file.
  bool is_thin = false;
};

/// The excerpt must outlive the result.
Survey survey_of(const Excerpt& excerpt, const Scope& whole);

/// The separate places among the cells that two regions share. If the true shapes confirm none, an
/// `undecided` finding may be added to `doubts`.
std::vector<SurveyedClash> surveyed_clashes(const Survey& survey, std::pair<Index, Index> regions,
                                            const std::vector<Index>& cells, Findings& doubts);

/// The same for two objects, of which only the entities of these couples are surveyed.
std::vector<SurveyedClash> surveyed_clashes(const Scope& scope, std::pair<Index, Index> objects,
                                            std::span<const proximity::Couple> couples,
                                            Findings& doubts);

}  // namespace deckmesh
