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
  /// Those of a tube.
  std::vector<Rim> rims{};

  /// Whether a flat end is what reaches furthest that way.
  bool ends_toward(const Vec3& direction) const {
    const double reach = reach_of_entity(*entity, direction);
    return std::ranges::any_of(rims, [&](const Rim& rim) {
      return reach - dot(direction, rim.frame.origin) <= rim.radius * length(direction) / 100;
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
  for (const Hull* hull : {&a, &b}) {
    for (const Rim& rim : hull->rims) directions.push_back(rim.frame.z);
  }
  for (int i = 2; i >= 0; --i) {
    directions.insert(directions.end(), {mine.axis(i), theirs.axis(i)});
    for (int j = 2; j >= 0; --j) directions.push_back(cross(mine.axis(i), theirs.axis(j)));
  }

  Relation result = Relation::unknown;
  for (const Vec3& direction : directions) {
    if (direction == Vec3{}) continue;
    const double ahead =
        -reach_of_entity(*a.entity, direction) - reach_of_entity(*b.entity, -direction);
    const double behind =
        -reach_of_entity(*a.entity, -direction) - reach_of_entity(*b.entity, direction);
    const double gap = std::max(ahead, behind);
    const double allowed = dot(absolute(direction), slack);
    if (gap > allowed) return Relation::apart;
    if (gap < -allowed || result == Relation::end_on) continue;
    const Vec3 toward_b = ahead > behind ? direction : -direction;
    result =
        a.ends_toward(toward_b) && b.ends_toward(-toward_b) ? Relation::end_on : Relation::touching;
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
      hull.rims.push_back(*rim);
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
                                                     const Joints& joints, bool or_touching) {
  std::vector<Hull> hulls;
  for (const Index entity : entities) hulls.push_back({entity, static_cast<Index>(hulls.size())});
  DisjointSets sets(entities.size());
  for_each_close_pair(model, hulls, joints, [&](Index a, Index b, Relation relation) {
    if (or_touching || relation == Relation::unknown) sets.join(a, b);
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
