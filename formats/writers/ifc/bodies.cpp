#include "formats/writers/ifc/bodies.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entities.h"
#include "kernel/faceting/facet_entity.h"

namespace deckmesh::ifc {
namespace {

constexpr std::string_view lines_type = "Curve3D";

Bounds bounds_with_lines(const Part& part) {
  Bounds bounds = bounds_of(part.mesh);
  for (const Polyline& line : part.lines) bounds.include(Bounds::of(line.points));
  return bounds;
}

}  // namespace

Vec3 site_of(std::span<const Part> parts) {
  constexpr double kilometre_in_millimetres = 1e6;
  Bounds bounds;
  for (const Part& part : parts) bounds.include(bounds_with_lines(part));
  if (bounds.magnitude() < std::max(kilometre_in_millimetres, 2 * bounds.diagonal())) return {};
  return round_middle_of(bounds);
}

Body Bodies::of_mesh(const Part& part) {
  const Vec3 origin = round_middle_of(bounds_with_lines(part));
  const auto moved = [&](const Vec3& point) { return point - origin; };
  Items items;
  if (!part.mesh.triangles.empty())
    add(items, mesh_item(file_, part.mesh, part.is_solid, moved), colour_of(part));
  for (const Polyline& line : part.lines) {
    std::vector<Reference> points;
    points.reserve(line.points.size());
    for (const Vec3& point : line.points) points.push_back(file_.point(moved(point)));
    add(items, {file_.add("IFCPOLYLINE({})", list_of(points)), lines_type}, colour_of(part));
  }
  std::vector<Reference> all;
  all.reserve(items.by_type.size());
  for (const auto& [type, own] : items.by_type) all.push_back(representation(type, own));
  return {origin, file_.add("IFCPRODUCTDEFINITIONSHAPE($,$,{})", list_of(all))};
}

Body Bodies::of_object(const Part& part, const Region& object, const ShapeJob& job) {
  const Model& model = job.model;
  const Colour colour = colour_of(part);
  const auto origin_at = [&](const Vec3& point) {
    return model.unit.in(millimetre) * (point - job.offset);
  };
  if (object.instance != no_index) {
    const auto& [original, frame] = model.instances[object.instance];
    const auto [entry, is_new] = templates_.try_emplace({original, colour});
    if (is_new) entry->second = maps_of(items_of(model.templates[original].shapes, colour, job));
    return {origin_at(frame.origin), shape_of(entry->second, frame), entry->second.is_faceted};
  }
  const Vec3 middle = round_middle_of(bounds_of(object.expression, model.shapes));
  std::vector<Shape> entities;
  object.expression.for_each_shape(
      [&](Index entity) { entities.push_back(placed(model.shapes[entity], {-middle})); });
  const Items items = items_of(entities, colour, job);
  return {origin_at(middle), shape_of(items), items.is_faceted};
}

void Bodies::add(Items& items, const Item& item, const Colour& colour) {
  const Reference rgb =
      file_.share("IFCCOLOURRGB($,{},{},{})", real(colour[0]), real(colour[1]), real(colour[2]));
  const Reference style = item.type == lines_type
                              ? file_.share("IFCCURVESTYLE($,$,$,{},$)", rgb)
                              : file_.share("IFCSURFACESTYLE('{}',.BOTH.,({}))", hex_of(colour),
                                            file_.share("IFCSURFACESTYLESHADING({},0.)", rgb));
  file_.add("IFCSTYLEDITEM({},({}),$)", item.reference, style);
  items.by_type[item.type].push_back(item.reference);
}

Bodies::Items Bodies::items_of(std::span<const Shape> entities, const Colour& colour,
                               const ShapeJob& job) {
  const double scale = job.model.unit.in(millimetre);
  Items items;
  for (const Shape& entity : entities) {
    if (const std::optional<Item> item = true_item(file_, entity, scale)) {
      add(items, *item, colour);
    } else if (const Mesh mesh = facet_entity(entity, job.fineness); !mesh.triangles.empty()) {
      add(items, mesh_item(file_, mesh, true, [&](const Vec3& point) { return scale * point; }),
          colour);
      items.is_faceted = items.is_faceted || is_curved(entity);
    }
  }
  return items;
}

Reference Bodies::representation(std::string_view type, std::span<const Reference> items) {
  const bool is_axis = type == lines_type;
  return file_.add("IFCSHAPEREPRESENTATION({},'{}','{}',{})",
                   is_axis ? axis_context_ : body_context_, is_axis ? "Axis" : "Body", type,
                   list_of(items));
}

Bodies::Maps Bodies::maps_of(const Items& items) {
  const Reference origin = file_.placement({});
  Maps result{{}, items.is_faceted};
  for (const auto& [type, own] : items.by_type)
    result.maps.push_back(
        file_.add("IFCREPRESENTATIONMAP({},{})", origin, representation(type, own)));
  return result;
}

/// Viewers show only one body, so items of several types are gathered through maps.
Reference Bodies::shape_of(const Items& items) {
  if (items.by_type.size() != 1) return shape_of(maps_of(items), {});
  const auto& [type, own] = *items.by_type.begin();
  return file_.add("IFCPRODUCTDEFINITIONSHAPE($,$,({}))", representation(type, own));
}

Reference Bodies::shape_of(const Maps& maps, const Frame& turn) {
  const std::array<Reference, 4> axes{file_.direction(turn.x), file_.direction(turn.y),
                                      file_.point({}), file_.direction(turn.z)};
  const Reference target = file_.share("IFCCARTESIANTRANSFORMATIONOPERATOR3D({},{},{},1.,{})",
                                       axes[0], axes[1], axes[2], axes[3]);
  std::vector<Reference> items;
  items.reserve(maps.maps.size());
  for (const Reference& map : maps.maps)
    items.push_back(file_.add("IFCMAPPEDITEM({},{})", map, target));
  return file_.add("IFCPRODUCTDEFINITIONSHAPE($,$,({}))",
                   representation("MappedRepresentation", items));
}

}  // namespace deckmesh::ifc
