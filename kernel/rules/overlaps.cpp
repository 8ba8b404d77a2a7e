#include <fmt/format.h>

#include <map>
#include <set>

#include "kernel/rules/rules.h"

namespace deckmesh {
namespace {

/// How one region lies among the others.
struct Cover {
  double volume = 0;
  double covered = 0;
  std::set<Index> others;

  bool is_all_covered() const { return covered > 0.999 * volume; }
};

std::string advice_for(const Model& model, const std::vector<Cover>& covers, Index first,
                       Index second) {
  const auto rank = [&](Index region) {
    return std::pair{covers[region].is_all_covered(), covers[region].others.size()};
  };
  // A region that others cover entirely was probably made only to be named by them.
  const Index helper = rank(first) > rank(second) ? first : second;
  const std::string& name = model.regions[helper].name;
  if (covers[helper].is_all_covered() && covers[helper].others.size() > 1) {
    return fmt::format("{0} seems to be a helper: `--exclude {0}`", name);
  }
  if (covers[helper].is_all_covered()) {
    return fmt::format(
        "{0} lies wholly in {1}: take it out of {1}, or if it is a helper, `--exclude {0}`", name,
        model.regions[first + second - helper].name);
  }
  return fmt::format("move a surface, or take {} out of {}, as `convert` does",
                     model.regions[second].name, model.regions[first].name);
}

std::string advice_for_clash(const Finding& finding) {
  return fmt::format(
      "the overlap is about {:.2g} thick; move one of them, or give --rounding if the file is less "
      "exact than its digits",
      2 * finding.volume.value_or(0) / area(finding.mesh));
}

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

void find_overlaps(const Survey& survey, Findings& findings) {
  if (!survey.model.demands.no_overlaps) return;

  std::vector<Cover> covers(survey.model.regions.size());
  for (const Cell& cell : survey.cells) {
    if (!cell.is_real) continue;
    for (const Index region : cell.holders) {
      covers[region].volume += cell.volume;
      if (cell.holders.size() > 1) covers[region].covered += cell.volume;
      for (const Index other : cell.holders) {
        if (region != other && cell.is_confirmed) covers[region].others.insert(other);
      }
    }
  }

  for (const auto& [pair, cells] : shared_cells(survey)) {
    if (is_contact(survey, pair, cells)) continue;
    Finding finding =
        finding_about(survey.model, "overlap", Severity::error, {pair.first, pair.second});
    const Cell& best = measure_cells(survey, cells, finding);
    finding.message =
        fmt::format("{} share {}", names_in(finding), size_and_place(finding, best.clearance));
    if (best.is_confirmed) {
      finding.mesh = survey.boundary_of(cells);
      finding.advice = survey.model.has_independent_objects
                           ? advice_for_clash(finding)
                           : advice_for(survey.model, covers, pair.first, pair.second);
    } else {
      finding.severity = Severity::note;
      finding.message += ", but only as facets; the true shapes do not overlap there";
    }
    findings.push_back(std::move(finding));
  }
}

}  // namespace deckmesh
