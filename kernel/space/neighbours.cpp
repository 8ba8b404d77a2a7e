#include "kernel/space/neighbours.h"

#include "kernel/analytic/analytic.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// An entity as the points that it lies between.
struct Hull {
  Index object = no_index;
  const Shape* entity = nullptr;
  Vec3 slack{};
  std::vector<Vec3> points{};
  /// The normals of a tube's flat ends.
  std::vector<Vec3> end_normals{};

  std::pair<double, double> range_along(const Vec3& direction) const {
    double low = Bounds::infinity;
    double high = -Bounds::infinity;
    for (const Vec3& point : points) {
      const double at = dot(direction, point);
      low = std::min(low, at);
      high = std::max(high, at);
    }
    return {low, high};
  }
};

enum class Relation { apart, touching, unknown };

/// Looks for a plane between the two, among those that most often part such things.
Relation relation_of(const Hull& a, const Hull& b) {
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
    const auto [low, high] = a.range_along(direction);
    const auto [other_low, other_high] = b.range_along(direction);
    const double gap = std::max(other_low - high, low - other_high);
    const double allowed = dot(absolute(direction), a.slack + b.slack);
    if (gap > allowed) return Relation::apart;
    if (gap >= -allowed) result = Relation::touching;
  }
  return result;
}

}  // namespace

Neighbours find_neighbours(const Model& model, std::span<const Index> objects, const Joints& joints,
                           const Fineness& fineness) {
  std::vector<Hull> hulls;
  for (const Index object : objects) {
    model.regions[object].expression.for_each_shape([&](Index shape) {
      hulls.push_back({object, &model.shapes[shape]});
    });
  }
  std::vector<Bounds> boxes(hulls.size());
  parallel_for_in_order(hulls.size(), [&](std::size_t i) {
    Hull& hull = hulls[i];
    const auto shape = static_cast<Index>(hull.entity - model.shapes.data());
    hull.points = facet_entity(*hull.entity, fineness, joints.fit(shape)).vertices;
    for (const std::optional<Rim>& rim : rims_of(*hull.entity)) {
      if (rim) hull.end_normals.push_back(rim->frame.z);
    }
    const Bounds bounds = Bounds::of(hull.points);
    hull.slack = noise * bounds.magnitude() * Vec3{1, 1, 1} +
                 (model.slack.empty() ? Vec3{} : model.slack[shape]);
    boxes[i] = bounds.padded(magnitude(hull.slack));
  });

  const BoxTree tree(boxes);
  std::vector<std::vector<std::pair<Index, Relation>>> found(hulls.size());
  parallel_for(hulls.size(), [&](std::size_t i) {
    tree.for_each_meeting(boxes[i], [&](Index other) {
      if (other < i || hulls[other].object == hulls[i].object) return;
      const Relation relation = relation_of(hulls[i], hulls[other]);
      if (relation != Relation::apart) found[i].emplace_back(other, relation);
    });
  });

  Neighbours result;
  DisjointSets sets(model.regions.size());
  for (std::size_t i = 0; i < hulls.size(); ++i) {
    for (const auto& [other, relation] : found[i]) {
      const Hull& a = hulls[i];
      const Hull& b = hulls[other];
      if (relation == Relation::touching) result.contacts.emplace_back(a.object, b.object);
      // Plates that only touch can wall a void, but a run of pipe falls apart into its pieces.
      if (relation == Relation::unknown || a.end_normals.empty() || b.end_normals.empty())
        sets.join(a.object, b.object);
    }
  }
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
