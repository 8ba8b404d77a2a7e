#pragma once

#include "kernel/faceting/scope.h"
#include "kernel/proximity/body.h"
#include "kernel/proximity/enclosures.h"

namespace deckmesh {

/// Two objects that touch or overlap, or one whose own chunks do.
struct ObjectContact {
  Index first = no_index;
  Index second = no_index;
  /// As in `proximity::Meeting`.
  std::vector<proximity::Link> links{};
  bool involves_skin = false;
  /// If a skin is involved, it is known only after the survey.
  double shared_volume = 0;
};

/// The objects that only the exact kernel can answer for, in groups that do not bear on each other:
/// those that may enclose a void, those at an intricate mesh, and those that the crop cuts. Each
/// group is in rising order. There is a body for each object of the model.
std::vector<std::vector<Index>> groups_to_survey(const Scope& scope,
                                                 std::span<const proximity::Body> bodies,
                                                 std::span<const ObjectContact> contacts);

}  // namespace deckmesh
