#include "kernel/rounding/facet_groups.h"

namespace deckmesh {

FacetGroups::FacetGroups(const Partition& partition, std::span<const Index> facets, double size)
    : partition_(partition), members_(facets.size()) {
  constexpr std::size_t batch = 1024;
  std::vector<std::vector<Group>> found((facets.size() + batch - 1) / batch);
  parallel_for(found.size(), [&](std::size_t i) {
    found[i] = group_members(facets, i * batch, std::min(facets.size(), (i + 1) * batch), size);
  });
  groups_.reserve(
      running_totals(found.size(), [&](std::size_t i) { return found[i].size(); }).back());
  for (const std::vector<Group>& some : found)
    groups_.insert(groups_.end(), some.begin(), some.end());
  found = {};
  tree_ = BoxTree(groups_.size(), [&](Index group) {
    Bounds box;
    for (const Member& member : members_of(groups_[group]))
      box.include(box_of(partition, partition.facets[member.facet]));
    return box;
  });
}

std::vector<FacetGroups::Group> FacetGroups::group_members(std::span<const Index> facets,
                                                           std::size_t first, std::size_t end,
                                                           double size) {
  constexpr Index largest_group = 24;
  constexpr double least_square_cosine = 0.9999;
  const std::vector<Vec3>& at = partition_.vertices;
  std::vector<Group> groups;
  groups.reserve(end - first);
  auto place = static_cast<Index>(first);
  for (const Index number : facets.subspan(first, end - first)) {
    const Facet& facet = partition_.facets[number];
    if (facet.front == facet.back) continue;
    const auto [a, b, c] = facet.corners;
    const Vec3 normal = cross(at[b] - at[a], at[c] - at[a]);
    const Member member{number, BoxTree::Extent(box_of(partition_, facet))};
    const auto suits = [&](const Group& group) {
      const double along = dot(group.normal, normal);
      return group.count < largest_group && along > 0 &&
             along * along >
                 least_square_cosine * dot(normal, normal) * dot(group.normal, group.normal) &&
             std::ranges::any_of(members_of(group),
                                 [&](const Member& other) { return other.box.meets(member.box); });
    };
    if (groups.empty() || !suits(groups.back())) groups.push_back({place, 0, {}});
    groups.back().normal = groups.back().normal + normal;
    ++groups.back().count;
    members_[place++] = member;
  }
  for (Group& group : groups) {
    group.low = Bounds::infinity;
    group.high = -Bounds::infinity;
    for (const Member& member : members_of(group)) {
      for (const Index vertex : partition_.facets[member.facet].corners) {
        const double height = dot(group.normal, at[vertex]);
        group.low = std::min(group.low, height);
        group.high = std::max(group.high, height);
      }
    }
    // This covers the rounding of these heights, and of any that they are compared with.
    const double error = 0x1p-47 * size * magnitude(group.normal);
    group.low -= error;
    group.high += error;
  }
  return groups;
}

unsigned FacetGroups::near_plane(const Group& group, const Group& other) const {
  unsigned bits = 0;
  for (Index i = 0; i < group.count; ++i) {
    const Triangle& corners = partition_.facets[members_[group.first + i].facet].corners;
    const auto height = [&](std::size_t k) {
      return dot(other.normal, partition_.vertices[corners[k]]);
    };
    const double low = std::min({height(0), height(1), height(2)});
    const double high = std::max({height(0), height(1), height(2)});
    bits |= (static_cast<unsigned>(low <= other.high) & static_cast<unsigned>(high >= other.low))
            << i;
  }
  return bits;
}

}  // namespace deckmesh
