#include "kernel/entities/forms.h"

#include <bit>

#include "kernel/angles.h"
#include "kernel/entities/excerpt.h"
#include "kernel/entities/facet_entity.h"
#include "kernel/overloaded.h"
#include "kernel/parallel.h"
#include "kernel/rounding/rounding.h"

namespace deckmesh {
namespace {

/// The even spacing at which single precision holds every number up to `reach`. Finer steps near
/// zero would keep the noise that makes equal meshes differ.
double grid_step(double reach) {
  return std::ldexp(1.0, std::ilogb(std::max(1.01 * reach, 1e-25)) - 23);
}

Vec3 times(const Vec3& a, const Vec3& b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}

/// In the order in which they come, so that equal meshes have equal numbers.
void renumber_surfaces(Mesh& mesh) {
  std::unordered_map<Index, Index> numbers;
  std::pair<Index, Index> last{no_index, 0};
  for (Finish& finish : mesh.finishes) {
    if (finish.surface != last.first)
      last = *numbers.try_emplace(finish.surface, numbers.size()).first;
    finish.surface = last.second;
  }
}

std::size_t hash_of(const Mesh& mesh) {
  std::uint64_t hash = mesh.triangles.size();
  for (const Vec3& vertex : mesh.vertices) {
    hash ^= std::bit_cast<std::uint64_t>(vertex.x + 3 * vertex.y + 7 * vertex.z);
    hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15U;
  }
  return hash;
}

/// An angle at which a ring starts, to the nearest of a few hundred, so that forms repeat.
double usual_angle(double angle, int ring_size) {
  const double step = full_turn / ring_size;
  return std::round(256 * std::remainder(angle, step) / step) * step / 256;
}

}  // namespace

PlacedForm FormTable::place(Mesh mesh, const Frame& frame, const Vec3& stretch) {
  const Bounds bounds = bounds_of(mesh);
  const Vec3 centre = bounds.empty() ? Vec3{} : bounds.centre();
  for (int axis = 0; axis < 3 && !bounds.empty(); ++axis) {
    const double step = grid_step(bounds.high[axis] - centre[axis]);
    for (Vec3& vertex : mesh.vertices)
      vertex[axis] = std::rint((vertex[axis] - centre[axis]) / step) * step + 0.0;
  }
  renumber_surfaces(mesh);
  PlacedForm result{nullptr, frame.place({times(stretch, centre)}), stretch};
  const std::size_t hash = hash_of(mesh);
  const auto find = [&] {
    for (auto [entry, last] = entries_.equal_range(hash); entry != last && !result.form; ++entry) {
      const Mesh& key = entry->second.key;
      if (key.vertices == mesh.vertices && key.triangles == mesh.triangles &&
          key.finishes == mesh.finishes)
        result.form = entry->second.form;
    }
    return result.form != nullptr;
  };
  std::unique_lock lock(mutex_);
  if (find()) return result;
  lock.unlock();
  auto form = std::make_shared<const Mesh>(
      rounded(mesh, bounds_of(mesh).magnitude(), Precision::float32, reach_, Touches::kept_apart));
  lock.lock();
  if (!find())
    result.form = entries_.emplace(hash, Entry{std::move(mesh), std::move(form)})->second.form;
  return result;
}

double rounding_error_of(const PlacedForm& placed) {
  if (placed.form->vertices.empty()) return 0;
  const Vec3 reach = bounds_of(*placed.form).high;
  return length(
             times(placed.stretch, {grid_step(reach.x), grid_step(reach.y), grid_step(reach.z)})) /
         2;
}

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
    auto [original, frame] = model_.instances[object.instance];
    frame.origin = scale_ * frame.origin;
    return {templates_[original].form, frame.place(templates_[original].frame)};
  }
  const std::vector<Index> entities = entities_of(object);
  if (entities.size() == 1) return of_entity(entities[0]);
  const Frame& frame = frame_of(model_.shapes[entities[0]]);
  Mesh mesh;
  for (const Index entity : entities)
    append(mesh, facet_entity(model_.shapes[entity], fineness_, joints_.fit(entity)));
  for (Vec3& vertex : mesh.vertices) vertex = frame.to_local(vertex);
  return place(std::move(mesh), frame);
}

/// A borrowed ring gives only its twist, as its other differences are mere rounding. All boxes are
/// one stretched cube, and all cylinders with as many sides one stretched cylinder.
PlacedForm ObjectForms::of_entity(Index shape) const {
  const Shape& entity = model_.shapes[shape];
  Frame frame = frame_of(entity);
  Shape own = in_frame(entity, {});
  const auto stretched = [&](Mesh mesh, const Vec3& stretch) {
    frame.origin = scale_ * frame.origin;
    return table_.place(std::move(mesh), frame, scale_ * stretch);
  };
  if (const auto* box = std::get_if<Box>(&entity))
    return stretched(facet_entity(Box{{}, {1, 1, 1}}, fineness_), box->half_size);

  Fit fit = joints_.fit(shape);
  const double spin = holds_one_of<Cylinder, Cone, Dish>(entity) ? fit.phase : 0;
  const auto rims = rims_of(entity);
  const auto* cylinder = std::get_if<Cylinder>(&entity);
  if (cylinder != nullptr) own = Cylinder{{}, 1, 1, 2};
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
  if (cylinder == nullptr) return place(facet_entity(own, fineness_, fit), frame);
  const double radius = cylinder->radius_x;
  return stretched(facet_entity(own, {fineness_.tolerance / radius, fineness_.angle}, fit),
                   {radius, radius, cylinder->length / 2});
}

PlacedForm ObjectForms::of_template(const Template& original) const {
  const Joints joints(original.shapes, original.slack,
                      std::vector<bool>(original.shapes.size(), true));
  Mesh mesh;
  for (Index shape = 0; shape < original.shapes.size(); ++shape)
    append(mesh, facet_entity(original.shapes[shape], fineness_, joints.fit(shape)));
  return place(std::move(mesh), {});
}

PlacedForm ObjectForms::place(Mesh mesh, Frame frame) const {
  for (Vec3& vertex : mesh.vertices) vertex = scale_ * vertex;
  frame.origin = scale_ * frame.origin;
  return table_.place(std::move(mesh), frame);
}

}  // namespace deckmesh
