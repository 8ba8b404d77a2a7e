#include "formats/writers/ifc/items.h"

#include "formats/writers/ifc/profiles.h"
#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entities.h"
#include "kernel/analytic/spans.h"
#include "kernel/faceting/facet_section.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::ifc {
namespace {

using Kind = Stroke::Kind;

/// IFC's own blocks, cylinders, cones and balls are shown wrongly or not at all by many viewers. So
/// every entity is a profile, drawn out or turned.
class TrueItems {
 public:
  using Result = std::optional<Item>;

  TrueItems(Entities& file, double scale) : file_(file), scale_(scale) {}

  Result operator()(const Box& box) {
    const Vec3 size = 2 * scale_ * box.half_size;
    return drawn(
        file_.share("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{},{})", real(size.x), real(size.y)),
        shifted(box.frame, {0, 0, -box.half_size.z}), {0, 0, 2 * box.half_size.z});
  }

  Result operator()(const Cylinder& rod) {
    return (*this)(Cone{rod.frame, rod.radius_x, rod.radius_x, rod.length});
  }

  Result operator()(const Cone& cone) {
    return (*this)(EccentricCone{shifted(cone.frame, {0, 0, -cone.length / 2}), cone.start_radius,
                                 cone.end_radius, cone.length});
  }

  Result operator()(const EccentricCone& cone) {
    const auto& [frame, start, end, height, offset] = cone;
    if (start == end)
      return drawn(circle_profile(file_, scale_ * start), frame, {offset, 0, height});
    if (offset == 0) {
      return turned_about_z({{Kind::line, {start, 0, 0}},
                             {Kind::line, {end, height, 0}},
                             {Kind::line, {0, height, 0}},
                             {Kind::line, {}}},
                            frame);
    }
    if (start == 0 || end == 0) return std::nullopt;
    const Reference first = circle_profile(file_, scale_ * start);
    const Reference last = circle_profile(file_, scale_ * end, {scale_ * offset, 0, 0});
    const Reference position = placement(frame);
    return Item{file_.add("IFCEXTRUDEDAREASOLIDTAPERED({},{},{},{},{})", first, position,
                          file_.direction({0, 0, 1}), real(scale_ * height), last),
                "AdvancedSweptSolid"};
  }

  Result operator()(const Ellipsoid& ball) {
    const double radius = ball.radii.x;
    return ball.radii == radius * Vec3{1, 1, 1} ? (*this)(Dish{ball.frame, radius, -radius})
                                                : std::nullopt;
  }

  Result operator()(const Dish& dish) {
    const double rim = rim_radius(dish);
    return turned_about_z({{Kind::line, {rim, dish.cut, 0}},
                           {Kind::arc, {0, dish.radius, 0}, {}, std::atan2(rim, dish.cut)},
                           {Kind::line, {0, dish.cut, 0}}},
                          dish.frame);
  }

  Result operator()(const Bend& bend) {
    // Its x points from the axis to the start of the bend.
    const Frame frame =
        bend.frame.place({{bend.bend_radius, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, 0, -1}});
    const Vec3 centre{bend.bend_radius, 0, 0};
    if (bend.radius <= bend.bend_radius)
      return turned(circle_profile(file_, scale_ * bend.radius, scale_ * centre), frame,
                    bend.angle);
    const double half = std::acos(-bend.bend_radius / bend.radius);
    const Vec3 top{0, bend.radius * std::sin(half), 0};
    return turned(section_profile(
                      file_, {{{Kind::arc, top, {centre}, 2 * half}, {Kind::line, -top}}}, scale_),
                  frame, bend.angle);
  }

  Result operator()(const Sweep& sweep) {
    if (!has_plain_section(sweep)) return std::nullopt;
    const Bounds section = bounds_of(*sweep.section);
    const auto overrun = [&](const Vec3& slope) {
      return slope == Vec3{} ? 0
                             : 2 * length(slope) * section.magnitude() + section.diagonal() / 16;
    };
    const double before = overrun(sweep.start_slope);
    Item item =
        drawn(section_profile(file_, *sweep.section, scale_), shifted(sweep.frame, {0, 0, -before}),
              {0, 0, before + sweep.length + overrun(sweep.end_slope)});
    if (sweep.start_slope != Vec3{})
      clip(item, sweep.frame.place(frame_along(sweep.start_slope - Vec3{0, 0, 1})));
    if (sweep.end_slope != Vec3{})
      clip(item,
           sweep.frame.place(frame_along(Vec3{0, 0, 1} - sweep.end_slope, {0, 0, sweep.length})));
    return item;
  }

  template <class Other>
  Result operator()(const Other& /*shape*/) {
    return std::nullopt;
  }

 private:
  Reference placement(Frame frame) {
    frame.origin = scale_ * frame.origin;
    return file_.placement(frame);
  }

  Item drawn(const Reference& profile, const Frame& frame, const Vec3& step) {
    const Reference position = placement(frame);
    return {file_.add("IFCEXTRUDEDAREASOLID({},{},{},{})", profile, position,
                      file_.direction(normalized(step)), real(scale_ * length(step))),
            "SweptSolid"};
  }

  /// About the frame's y.
  Item turned(const Reference& profile, const Frame& frame, double angle) {
    const Reference position = placement(frame);
    const Reference origin = file_.point({});
    const Reference axis =
        file_.share("IFCAXIS1PLACEMENT({},{})", origin, file_.direction({0, 1, 0}));
    return {file_.add("IFCREVOLVEDAREASOLID({},{},{},{})", profile, position, axis, real(angle)),
            "SweptSolid"};
  }

  /// The outline has the radius as x, and the height as y.
  Item turned_about_z(const std::vector<Stroke>& outline, const Frame& frame) {
    return turned(section_profile(file_, {outline}, scale_),
                  {frame.origin, frame.x, frame.z, -frame.y}, full_turn);
  }

  /// Takes away what lies ahead along the frame's z.
  void clip(Item& item, const Frame& frame) {
    const Reference beyond =
        file_.add("IFCHALFSPACESOLID({},.F.)", file_.add("IFCPLANE({})", placement(frame)));
    item = {file_.add("IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{},{})", item.reference, beyond),
            "Clipping"};
  }

  Entities& file_;
  double scale_;
};

}  // namespace

std::optional<Item> true_item(Entities& file, const Shape& entity, double scale) {
  return std::visit(TrueItems(file, scale), entity);
}

Item mesh_item(Entities& file, const Mesh& mesh, bool is_closed,
               const std::function<Vec3(const Vec3&)>& moved) {
  std::vector<std::string> points;
  points.reserve(mesh.vertices.size());
  for (const Vec3& vertex : mesh.vertices) points.push_back(coordinates(moved(vertex)));
  std::vector<std::string> triangles;
  triangles.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles)
    triangles.push_back(fmt::format("({},{},{})", a + 1, b + 1, c + 1));
  return {file.add("IFCTRIANGULATEDFACESET({},$,{},{},$)",
                   file.add("IFCCARTESIANPOINTLIST3D({})", list_of(points)),
                   is_closed ? ".T." : ".F.", list_of(triangles)),
          "Tessellation"};
}

}  // namespace deckmesh::ifc
