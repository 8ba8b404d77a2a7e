#include "kernel/faceting/object_forms.h"

#include "kernel/faceting/facet_entity.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// An angle at which a ring starts, to the nearest of a few hundred, so that forms repeat.
double usual_angle(double angle, int ring_size) {
  const double step = full_turn / ring_size;
  return std::round(256 * std::remainder(angle, step) / step) * step / 256;
}

/// With a tube of radius 1. Bends that were meant to be similar become equal, if that changes the
/// radius of the bend by no more than `play`.
Bend unit_bend(const Bend& bend, double play) {
  const double ratio = bend.bend_radius / bend.radius;
  const double usual = std::round(ratio * 0x1p13) / 0x1p13;
  return {{}, std::abs(usual - ratio) * bend.radius <= play ? usual : ratio, 1, bend.angle};
}

using Sizes = std::array<double, 6>;

/// What tells entities of one kind apart, once they are in their own frame and unstretched.
std::optional<Sizes> sizes_of(const Shape& own, const Fineness& fineness) {
  using Result = std::optional<Sizes>;
  return std::visit(
      Overloaded{[](const Box&) -> Result { return Sizes{}; },
                 [&](const Cylinder&) -> Result {
                   return Sizes{static_cast<double>(ring_size(1, fineness))};
                 },
                 [&](const Ellipsoid& ball) -> Result {
                   return Sizes{ball.radii.x, ball.radii.y, ball.radii.z, fineness.tolerance};
                 },
                 [](const Cone& cone) -> Result {
                   return Sizes{cone.start_radius, cone.end_radius, cone.length};
                 },
                 [](const EccentricCone& cone) -> Result {
                   return Sizes{cone.start_radius, cone.end_radius, cone.length, cone.offset};
                 },
                 [&](const Bend& bend) -> Result {
                   return Sizes{bend.bend_radius, bend.angle, fineness.tolerance};
                 },
                 [](const Dish& dish) -> Result {
                   return Sizes{dish.radius, dish.cut};
                 },
                 [](const Sweep& sweep) -> Result {
                   const auto section = reinterpret_cast<std::uintptr_t>(sweep.section.get());
                   return Sizes{
                       static_cast<double>(section), sweep.length,      sweep.start_slope.x,
                       sweep.start_slope.y,          sweep.end_slope.x, sweep.end_slope.y};
                 },
                 [](const auto&) -> Result { return std::nullopt; }},
      own);
}

}  // namespace

ObjectForms::ObjectForms(const Model& model, const Joints& joints, const Fineness& fineness,
                         double scale, FormTable& table)
    : model_(model),
      joints_(joints),
      fineness_(fineness),
      scale_(scale),
      table_(table),
      templates_(model.templates.size()) {
  parallel_for_in_order(templates_.size(),
                        [&](std::size_t i) { templates_[i] = of_template(model.templates[i]); });
}

PlacedForm ObjectForms::of(const Region& object) const {
  if (object.instance != no_index) {
    const auto& [original, frame] = model_.instances[object.instance];
    return set_down(templates_[original], frame);
  }
  const std::vector<Index> entities = entities_of(object);
  if (entities.size() == 1) return of_entity(entities[0]);
  const Frame& frame = frame_of(model_.shapes[entities[0]]);
  Mesh mesh;
  for (const Index entity : entities)
    append(mesh, facet_entity(model_.shapes[entity], fineness_, joints_.fit(entity)));
  for (Vec3& vertex : mesh.vertices) vertex = frame.to_local(vertex);
  return set_down(place(std::move(mesh), scale_), frame);
}

/// A borrowed ring gives only its twist, as its other differences are mere rounding. All boxes are
/// one stretched cube, and similar cylinders, bends or balls with as many facets are one too.
PlacedForm ObjectForms::of_entity(Index shape) const {
  const Shape& entity = model_.shapes[shape];
  Frame frame = frame_of(entity);
  Shape own = in_frame(entity, {});
  if (const auto* box = std::get_if<Box>(&entity))
    return set_down(of_own(Box{{}, {1, 1, 1}}, fineness_, {}, 1), frame, scale_ * box->half_size);
  if (const auto* ball = std::get_if<Ellipsoid>(&entity)) {
    const double size = magnitude(ball->radii);
    return set_down(of_own(Ellipsoid{{}, ball->radii / size},
                           fineness_.with_tolerance(fineness_.tolerance / size), {}, 1),
                    frame, scale_ * Vec3{size, size, size});
  }

  Fit fit = joints_.fit(shape);
  const double spin = holds_one_of<Cylinder, Cone, Dish>(entity) ? fit.phase : 0;
  const auto rims = rims_of(entity);
  const auto* cylinder = std::get_if<Cylinder>(&entity);
  Vec3 stretch{1, 1, 1};
  if (cylinder != nullptr) {
    own = Cylinder{{}, 1, 1, 2};
    stretch = {cylinder->radius_x, cylinder->radius_x, cylinder->length / 2};
  } else if (const auto* bend = std::get_if<Bend>(&entity)) {
    const double slack = model_.slack.empty() ? 0 : magnitude(model_.slack[shape]);
    own = unit_bend(*bend, std::min(slack, fineness_.tolerance / 100));
    stretch = bend->radius * stretch;
  }
  const auto own_rims = rims_of(own);
  for (std::size_t end = 0; end < 2; ++end) {
    if (!rims[end] || !own_rims[end]) continue;
    const int size = ring_size(rims[end]->radius, fineness_);
    std::optional<Rim>& borrowed = fit.ends[end].borrowed;
    const Vec3 corner = borrowed ? borrowed->frame.x : rims[end]->frame.spun(fit.phase).x;
    const double angle = usual_angle(
        std::atan2(dot(corner, rims[end]->frame.y), dot(corner, rims[end]->frame.x)) - spin, size);
    if (fit.ends[end].is_joined)
      borrowed = Rim{own_rims[end]->frame.spun(angle), own_rims[end]->radius};
  }
  const std::optional<Rim>& any_rim = rims[0] ? rims[0] : rims[1];
  if (any_rim) fit.phase = usual_angle(fit.phase - spin, ring_size(any_rim->radius, fineness_));
  frame = frame.spun(spin);
  if (!holds_one_of<Cylinder, Bend>(entity))
    return set_down(of_own(own, fineness_, fit, scale_), frame);
  return set_down(of_own(own, fineness_.with_tolerance(fineness_.tolerance / stretch.x), fit, 1),
                  frame, scale_ * stretch);
}

PlacedForm ObjectForms::of_own(const Shape& own, const Fineness& fineness, const Fit& fit,
                               double scale) const {
  const auto make = [&] { return place(facet_entity(own, fineness, fit), scale); };
  const std::optional<Sizes> sizes = sizes_of(own, fineness);
  if (!sizes) return make();
  Recipe recipe{static_cast<double>(own.index()), fit.phase};
  std::ranges::copy(*sizes, recipe.begin() + 2);
  for (std::size_t end = 0; end < 2; ++end) {
    // A borrowed ring is the entity's own but for a twist, which its x axis shows.
    const std::optional<Rim>& borrowed = fit.ends[end].borrowed;
    const Vec3 corner = borrowed ? borrowed->frame.x : Vec3{};
    std::ranges::copy(std::array{corner.x, corner.y, corner.z}, recipe.begin() + 8 + 3 * end);
  }
  if (const auto known = known_.find(recipe); known != known_.end()) return known->second;
  PlacedForm result = make();
  // Where nothing repeats, this would only take memory.
  if (known_.size() < 50'000) known_.emplace(recipe, result);
  return result;
}

PlacedForm ObjectForms::of_template(const Template& original) const {
  const Joints joints(original.shapes, original.slack,
                      std::vector<bool>(original.shapes.size(), true));
  Mesh mesh;
  for (Index shape = 0; shape < original.shapes.size(); ++shape)
    append(mesh, facet_entity(original.shapes[shape], fineness_, joints.fit(shape)));
  return place(std::move(mesh), scale_);
}

PlacedForm ObjectForms::place(Mesh mesh, double scale) const {
  for (Vec3& vertex : mesh.vertices) vertex = scale * vertex;
  return table_.place(std::move(mesh));
}

PlacedForm ObjectForms::set_down(const PlacedForm& own, Frame frame, const Vec3& stretch) const {
  frame.origin = scale_ * frame.origin;
  return {own.form, frame.place({stretched(own.frame.origin, stretch)}), stretch};
}

}  // namespace deckmesh
