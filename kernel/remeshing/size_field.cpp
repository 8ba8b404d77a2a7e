#include "kernel/remeshing/size_field.h"

#include <set>

namespace deckmesh::remeshing {
namespace {

/// By how much the size grows for each unit of distance.
constexpr double growth = 0.35;

}  // namespace

void SizeField::add(std::span<const Need> needs) {
  constexpr double grades_per_doubling = 4;
  std::set<Grade*> changed;
  for (const auto& [point, size] : needs) {
    const double steps = std::round(grades_per_doubling * std::log2(size / largest_));
    if (!(steps < 0 && std::isfinite(steps))) continue;
    Grade& grade = grades_[largest_ * std::exp2(steps / grades_per_doubling)];
    grade.points.push_back(point);
    changed.insert(&grade);
  }
  for (Grade* grade : changed) {
    const std::vector<Vec3>& points = grade->points;
    // Far from the origin, the tree's single precision would not tell them apart.
    grade->tree = BoxTree(points.size(), [&](Index i) {
      return Bounds{points[i] - points[0], points[i] - points[0]};
    });
  }
}

double SizeField::at(const Vec3& point) const {
  double best = largest_;
  for (const auto& entry : grades_) {
    const double size = entry.first;
    const std::vector<Vec3>& points = entry.second.points;
    if (size >= best) break;
    double reach = (best - size) / growth;
    entry.second.tree.for_each_within(point - points[0], reach, [&](Index i) {
      reach = std::min(reach, length(points[i] - point));
    });
    best = std::min(best, size + growth * reach);
  }
  return best;
}

}  // namespace deckmesh::remeshing
