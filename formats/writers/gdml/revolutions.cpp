#include "formats/writers/gdml/revolutions.h"

#include <set>

namespace deckmesh::gdml {
namespace {

/// The radii at both heights of each side that spans them, from the axis outward.
std::vector<std::pair<double, double>> sides_between(const Revolution& revolution, double low,
                                                     double high) {
  const auto& profile = revolution.profile;
  std::vector<std::pair<double, double>> sides;
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const Revolution::Corner& a = profile[i];
    const Revolution::Corner& b = profile[(i + 1) % profile.size()];
    if (std::min(a.height, b.height) > low || std::max(a.height, b.height) < high) continue;
    const auto radius_at = [&](double z) {
      return std::lerp(a.radius, b.radius, (z - a.height) / (b.height - a.height));
    };
    sides.emplace_back(radius_at(low), radius_at(high));
  }
  std::ranges::sort(sides, {}, [](const auto& side) { return side.first + side.second; });
  return sides;
}

}  // namespace

Solid revolution_solid(const Revolution& revolution, Solids& solids) {
  std::set<double> heights;
  for (const Revolution::Corner& corner : revolution.profile) heights.insert(corner.height);
  std::vector<std::vector<Vec3>> stacks;
  for (auto low = heights.begin(), high = std::next(low); high != heights.end(); low = high++) {
    const auto sides = sides_between(revolution, *low, *high);
    for (std::size_t i = 0; i + 1 < sides.size(); i += 2) {
      const Vec3 bottom{sides[i].first, sides[i + 1].first, *low};
      const Vec3 top{sides[i].second, sides[i + 1].second, *high};
      if (bottom.x == bottom.y && top.x == top.y) continue;
      const auto below = std::ranges::find_if(stacks, [&](const std::vector<Vec3>& stack) {
        return stack.back().z == bottom.z &&
               std::max(stack.back().x, bottom.x) < std::min(stack.back().y, bottom.y);
      });
      std::vector<Vec3>& stack = below == stacks.end() ? stacks.emplace_back() : *below;
      if (stack.empty() || stack.back() != bottom) stack.push_back(bottom);
      stack.push_back(top);
    }
  }
  std::vector<Solid> pieces;
  pieces.reserve(stacks.size());
  for (const std::vector<Vec3>& stack : stacks)
    pieces.push_back(solids.polycone(revolution.frame, stack));
  return solids.unite(pieces);
}

}  // namespace deckmesh::gdml
