#include "kernel/faceting/excerpt.h"

#include <map>

#include "kernel/analytic/analytic.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/geometry/angles.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/meshes/shells.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

class SeatFinder {
 public:
  SeatFinder(const Model& model, std::span<const Index> entities)
      : model_(model), entities_(entities) {
    std::vector<Bounds> boxes;
    boxes.reserve(entities.size());
    for (const Index entity : entities) boxes.push_back(bounds_of(model.shapes[entity]));
    tree_ = BoxTree(boxes);
  }

  /// How far to push an end out so that most of it is in other entities; zero if it is already, or
  /// if the rounding of the numbers cannot explain the gap.
  double overrun(Index entity, const Rim& rim, std::size_t end) const {
    const Vec3 outward = end == 0 ? -rim.frame.z : rim.frame.z;
    const double play = 2.5 * dot(absolute(outward), play_of(rim, model_.slack, entity));
    if (is_mostly_covered(entity, rim, -play * outward)) return 0;
    // The shorter push is for a gasket that the longer would pass through.
    for (const double push : {play, play / 2}) {
      if (is_mostly_covered(entity, rim, push * outward)) return push;
    }
    return 0;
  }

 private:
  bool is_mostly_covered(Index entity, const Rim& rim, const Vec3& shift) const {
    constexpr int samples = 8;
    int covered = 0;
    for (int i = 0; i < samples; ++i) {
      const Vec3 point = rim.frame.origin + shift +
                         0.99 * rim.radius * rim.frame.spun((i + 0.3) * full_turn / samples).x;
      bool is_covered = false;
      tree_.for_each_meeting({point, point}, [&](Index other) {
        is_covered =
            is_covered || (entities_[other] != entity &&
                           side_of(model_.shapes[entities_[other]], point) == Side::inside);
      });
      covered += is_covered ? 1 : 0;
    }
    return 2 * covered > samples;
  }

  const Model& model_;
  std::span<const Index> entities_;
  BoxTree tree_;
};

struct StandIn {
  /// Their union is the entity.
  std::vector<Shape> shapes{};
  /// Set instead if the entity crosses itself.
  std::optional<Mesh> crossing{};
};

/// `fit` is given up if the entity would cross itself with it.
StandIn stand_in_for(const Shape& entity, const Fineness& fineness, Fit& fit) {
  // A box keeps its six exact planes.
  if (std::holds_alternative<Box>(entity)) return {{entity}};
  const auto facets = [&](const Fit& how) {
    return without_noise(facet_entity(entity, fineness, how), Touches::kept_apart);
  };
  Mesh mesh = facets(fit);
  if (mesh.triangles.empty()) return {};
  const auto* set = std::get_if<FaceSet>(&entity);
  if (set != nullptr && set->faces->record().is_sound) return {{Polyhedron{std::move(mesh)}}};
  if (set == nullptr) {
    const bool cannot_cross = holds_one_of<Cylinder, Cone, EccentricCone, Ellipsoid>(entity);
    if (cannot_cross || !find_crossing(mesh)) return {{Polyhedron{std::move(mesh)}}};
    fit = {fit.phase};
    mesh = facets(fit);
  }
  StandIn result;
  for (Mesh& body : bodies_of(mesh)) {
    if (find_crossing(body)) return {{}, std::move(mesh)};
    result.shapes.emplace_back(Polyhedron{std::move(body)});
  }
  return result;
}

}  // namespace

Excerpt excerpt_of(const Model& model, std::span<const Index> objects, const Joints& joints,
                   const Fineness& fineness, Seats seats) {
  std::vector<Index> entities;
  std::vector<Index> owners;
  Excerpt result;
  result.model.demands = model.demands;
  for (Index place = 0; place < objects.size(); ++place) {
    const Region& object = model.regions[objects[place]];
    object.expression.for_each_shape([&](Index shape) { entities.push_back(shape); });
    owners.resize(entities.size(), place);
    result.model.regions.push_back({object.name, {}, no_index, object.source});
  }
  result.faceted = result.model;

  const SeatFinder finder(
      model, seats == Seats::closed ? std::span<const Index>(entities) : std::span<const Index>{});
  std::vector<Fit> fits(entities.size());
  std::vector<StandIn> stand_ins(entities.size());
  parallel_for_in_order(entities.size(), [&](std::size_t i) {
    const Shape& entity = model.shapes[entities[i]];
    Fit& fit = fits[i];
    if (seats != Seats::unjoined) fit = joints.fit(entities[i]);
    const auto rims = rims_of(entity);
    for (std::size_t end = 0; seats == Seats::closed && end < 2; ++end) {
      if (rims[end] && !joints.is_sealed(entities[i], end))
        fit.ends[end].overrun = finder.overrun(entities[i], *rims[end], end);
    }
    stand_ins[i] = stand_in_for(entity, fineness, fit);
  });

  const auto add = [](Model& target, Index region, Shape shape) {
    target.regions[region].expression.operands.push_back(
        inside_or_on(target.add(std::move(shape))));
  };
  std::map<Index, Index> stand_in_of;
  for (std::size_t i = 0; i < entities.size(); ++i) {
    if (stand_ins[i].crossing) {
      result.left_out.emplace_back(owners[i], std::move(*stand_ins[i].crossing));
      continue;
    }
    add(result.model, owners[i], model.shapes[entities[i]]);
    if (!model.slack.empty()) result.model.slack.push_back(model.slack[entities[i]]);
    Origin origin{{}, fits[i]};
    if (is_curved(model.shapes[entities[i]]) && stand_ins[i].shapes.size() == 1)
      origin.entity = model.shapes[entities[i]];
    if (seats != Seats::unjoined) {
      origin.slack = model.slack.empty() ? Vec3{} : model.slack[entities[i]];
      origin.joined = joints.sealed_to(entities[i]);
    }
    for (Shape& shape : stand_ins[i].shapes) {
      stand_in_of[entities[i]] = static_cast<Index>(result.origins.size());
      result.origins.push_back(origin);
      add(result.faceted, owners[i], std::move(shape));
    }
  }
  for (Origin& origin : result.origins) {
    for (Index& other : origin.joined)
      other = stand_in_of.contains(other) ? stand_in_of[other] : no_index;
  }
  result.boxes = region_bounds(result.model);
  return result;
}

}  // namespace deckmesh
