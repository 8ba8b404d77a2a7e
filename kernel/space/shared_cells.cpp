#include "kernel/space/shared_cells.h"

#include "kernel/analytic/analytic.h"

namespace deckmesh {
namespace {

/// The most that rounding may have moved those shapes of a region that are at a point.
Vec3 slack_at(const Model& model, const Region& region, const Vec3& point) {
  Bounds reach;
  region.expression.for_each_shape([&](Index shape) {
    if (side_of(model.shapes[shape], point) != Side::outside) reach.include(model.slack[shape]);
  });
  return reach.high;
}

/// Whether two regions would still overlap near a point however rounding had moved them. That is so
/// if each holds a box around the point, and the two boxes add up to the slack.
bool is_deep(const Model& model, const Region& first, const Region& second, const Vec3& point) {
  const Vec3 slack = slack_at(model, first, point) + slack_at(model, second, point);
  const auto holds_box = [&](const Region& region, double share) {
    for (int corner = 0; corner < 8; ++corner) {
      Vec3 at = point;
      for (int axis = 0; axis < 3; ++axis)
        at[axis] += ((corner >> axis & 1) != 0 ? share : -share) * slack[axis];
      if (!region.expression.holds([&](Index shape) { return side_of(model.shapes[shape], at); }))
        return false;
    }
    return true;
  };
  return std::ranges::any_of(std::array{0.5, 0.0, 1.0, 0.25, 0.75}, [&](double share) {
    return holds_box(first, share) && holds_box(second, 1 - share);
  });
}

}  // namespace

SharedCells shared_cells(const Survey& survey) {
  SharedCells result;
  for (Index number = 0; number < survey.cells.size(); ++number) {
    const std::vector<Index>& holders = survey.cells[number].holders;
    for (std::size_t i = 0; survey.cells[number].is_real && i < holders.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) result[{holders[j], holders[i]}].push_back(number);
    }
  }
  return result;
}

bool is_contact(const Survey& survey, std::pair<Index, Index> pair,
                const std::vector<Index>& cells) {
  const Model& model = survey.model;
  return !model.slack.empty() && std::ranges::none_of(cells, [&](Index cell) {
    return std::ranges::any_of(survey.cells[cell].witnesses, [&](const Vec3& point) {
      return is_deep(model, model.regions[pair.first], model.regions[pair.second], point);
    });
  });
}

}  // namespace deckmesh
