#include "kernel/space/neighbours.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entity_measures.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

struct Hull {
  Index shape = no_index;
  /// Entities of one group are not compared.
  Index group = no_index;
  const Shape* entity = nullptr;
  Vec3 slack{};
  /// The normals of a tube's flat ends.
  std::vector<Vec3> end_normals{};

  bool ends_along(const Vec3& direction) const {
    return std::ranges::any_of(end_normals, [&](const Vec3& normal) {
      return length(cross(normal, direction)) <= 0.01 * length(direction);
    });
  }
};

enum class Relation {
  apart,
  /// Two tubes touch end to end.
  end_on,
  touching,
  unknown,
};

/// Looks for a plane between the two, among those that most often part such things.
Relation relation_of(const Hull& a, const Hull& b, const Joints& joints) {
  Vec3 slack = a.slack + b.slack;
  const std::array<Index, 2> sealed = joints.sealed_to(a.shape);
  for (std::size_t end = 0; end < 2; ++end) {
    if (sealed[end] == b.shape) slack = slack + 4 * play_of(ends_of(*a.entity)[end], {}, a.shape);
  }
  const Frame& mine = frame_of(*a.entity);
  const Frame& theirs = frame_of(*b.entity);
  const Vec3 between = theirs.origin - mine.origin;
  std::vector<Vec3> directions{between, cross(mine.z, cross(between, mine.z)),
                               cross(theirs.z, cross(between, theirs.z))};
  for (const Hull* hull : {&a, &b})
    directions.insert(directions.end(), hull->end_normals.begin(), hull->end_normals.end());
  for (int i = 2; i >= 0; --i) {
    directions.insert(directions.end(), {mine.axis(i), theirs.axis(i)});
    for (int j = 2; j >= 0; --j) directions.push_back(cross(mine.axis(i), theirs.axis(j)));
  }

  Relation result = Relation::unknown;
  for (const Vec3& direction : directions) {
    if (direction == Vec3{}) continue;
    const double gap =
        -std::min(reach_of_entity(*a.entity, direction) + reach_of_entity(*b.entity, -direction),
                  reach_of_entity(*a.entity, -direction) + reach_of_entity(*b.entity, direction));
    const double allowed = dot(absolute(direction), slack);
    if (gap > allowed) return Relation::apart;
    if (gap < -allowed || result == Relation::end_on) continue;
    result =
        a.ends_along(direction) && b.ends_along(direction) ? Relation::end_on : Relation::touching;
  }
  return result;
}

/// Calls `visit(group, other_group, relation)` in order, for each two that are not apart.
template <class Visit>
void for_each_close_pair(const Model& model, std::vector<Hull>& hulls, const Joints& joints,
                         const Visit& visit) {
  std::vector<Bounds> boxes(hulls.size());
  parallel_for_many(hulls.size(), [&](std::size_t i) {
    Hull& hull = hulls[i];
    hull.entity = &model.shapes[hull.shape];
    Vec3 play;
    for (const std::optional<Rim>& rim : rims_of(*hull.entity)) {
      if (!rim) continue;
      hull.end_normals.push_back(rim->frame.z);
      play = play + play_of(*rim, {}, hull.shape);
    }
    const Bounds bounds = bounds_of(*hull.entity);
    hull.slack = noise * bounds.magnitude() * Vec3{1, 1, 1} +
                 (model.slack.empty() ? Vec3{} : model.slack[hull.shape]);
    boxes[i] = bounds.padded(magnitude(hull.slack + play));
  });

  const BoxTree tree(boxes);
  std::vector<std::vector<std::pair<Index, Relation>>> found(hulls.size());
  parallel_for_many(hulls.size(), [&](std::size_t i) {
    tree.for_each_meeting(boxes[i], [&](Index other) {
      if (other < i || hulls[other].group == hulls[i].group) return;
      const Relation relation = relation_of(hulls[i], hulls[other], joints);
      if (relation != Relation::apart) found[i].emplace_back(other, relation);
    });
  });
  for (std::size_t i = 0; i < hulls.size(); ++i) {
    for (const auto& [other, relation] : found[i])
      visit(hulls[i].group, hulls[other].group, relation);
  }
}

}  // namespace

std::vector<std::vector<Index>> overlapping_entities(const Model& model,
                                                     std::span<const Index> entities,
                                                     const Joints& joints) {
  std::vector<Hull> hulls;
  for (const Index entity : entities) hulls.push_back({entity, static_cast<Index>(hulls.size())});
  DisjointSets sets(entities.size());
  for_each_close_pair(model, hulls, joints, [&](Index a, Index b, Relation relation) {
    if (relation == Relation::unknown) sets.join(a, b);
  });
  std::vector<std::vector<Index>> groups(entities.size());
  for (Index i = 0; i < entities.size(); ++i) groups[sets.find(i)].push_back(entities[i]);
  std::erase(groups, std::vector<Index>{});
  return groups;
}

Neighbours find_neighbours(const Model& model, std::span<const Index> objects,
                           const Joints& joints) {
  std::vector<Hull> hulls;
  for (const Index object : objects)
    model.regions[object].expression.for_each_shape([&](Index shape) {
      hulls.push_back({shape, object});
    });
  Neighbours result;
  DisjointSets sets(model.regions.size());
  for_each_close_pair(model, hulls, joints, [&](Index a, Index b, Relation relation) {
    if (relation != Relation::unknown) result.contacts.emplace_back(a, b);
    // Plates that only touch can wall a void, but a run of pipe falls apart into its pieces.
    if (relation != Relation::end_on) sets.join(a, b);
  });
  result.cluster_of.resize(model.regions.size(), no_index);
  for (const Index object : objects) {
    Index& cluster = result.cluster_of[sets.find(object)];
    if (cluster == no_index) {
      cluster = static_cast<Index>(result.clusters.size());
      result.clusters.emplace_back();
    }
    result.clusters[cluster].push_back(object);
    result.cluster_of[object] = cluster;
  }
  return result;
}

}  // namespace deckmesh
