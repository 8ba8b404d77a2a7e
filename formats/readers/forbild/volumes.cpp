#include "formats/readers/forbild/volumes.h"

#include <fmt/format.h>

namespace deckmesh::forbild {
namespace {

/// For types whose direction is given by `axis()` rather than by their name.
constexpr int any_axis = -1;

void warn_of_empty(const Entry& entry, Report& report, std::string_view cause) {
  report.warn(entry.type, fmt::format("this {} is empty, since {}", entry.type.text, cause));
}

/// The sizes of these names, any one of which makes the shape empty if it is zero.
Vec3 sizes(const Entry& entry, Report& report, const std::array<std::string_view, 3>& names) {
  const Vec3 result{entry.size(names[0]), entry.size(names[1]), entry.size(names[2])};
  for (int i = 0; i < 3; ++i) {
    if (result[i] != 0) continue;
    warn_of_empty(entry, report,
                  fmt::format("{} is {}", names[i], entry.find(names[i]) ? "zero" : "not given"));
    break;
  }
  return result;
}

Frame frame_for(const Entry& entry, int axis) {
  return frame_along(axis == any_axis ? entry.direction("axis") : unit_vector(axis),
                     entry.position());
}

/// Turned only if the deck says so.
Frame any_frame_for(const Entry& entry, Report& report) {
  const bool is_turned =
      entry.find("a_x") != nullptr || entry.find("a_y") != nullptr || entry.find("a_z") != nullptr;
  return is_turned ? entry.orientation("a_z", report) : Frame{entry.position()};
}

Shape sphere(const Entry& entry, Report& report) {
  return Ellipsoid{Frame{entry.position()}, sizes(entry, report, {"r", "r", "r"})};
}

Shape box(const Entry& entry, Report& report) {
  return Box{any_frame_for(entry, report), sizes(entry, report, {"dx", "dy", "dz"}) / 2};
}

Shape ellipsoid(const Entry& entry, Report& report) {
  return Ellipsoid{any_frame_for(entry, report), sizes(entry, report, {"dx", "dy", "dz"})};
}

Shape free_ellipsoid(const Entry& entry, Report& report) {
  return Ellipsoid{entry.orientation("a_z", report), sizes(entry, report, {"dx", "dy", "dz"})};
}

Shape cylinder_in(const Frame& frame, const Vec3& size) {
  return Cylinder{frame, size.x, size.y, size.z};
}

template <int Axis>
Shape cylinder(const Entry& entry, Report& report) {
  return cylinder_in(frame_for(entry, Axis), sizes(entry, report, {"r", "r", "l"}));
}

template <int Axis>
Shape elliptic_cylinder(const Entry& entry, Report& report) {
  constexpr std::array names{"dx", "dy", "dz"};
  return cylinder_in(frame_for(entry, Axis),
                     sizes(entry, report, {names[(Axis + 1) % 3], names[(Axis + 2) % 3], "l"}));
}

Shape free_elliptic_cylinder(const Entry& entry, Report& report) {
  const Vec3 size = sizes(entry, report, {"dx", "dy", "l"});
  // CONRAD's decks give the axis alone, which is enough for a round section or along z.
  const bool has_only_axis = entry.find("axis") && !entry.find("a_x") && !entry.find("a_y");
  if (has_only_axis && (size.x == size.y || absolute(entry.direction("axis")) == unit_vector(2))) {
    return cylinder_in(frame_for(entry, any_axis), size);
  }
  return cylinder_in(entry.orientation("axis", report), size);
}

template <int Axis>
Shape cone(const Entry& entry, Report& report) {
  const Cone result{frame_for(entry, Axis), entry.size("r1"), entry.size("r2"),
                    sizes(entry, report, {"l", "l", "l"}).x};
  if (result.start_radius + result.end_radius == 0) {
    warn_of_empty(entry, report, "r1 and r2 are both zero");
  }
  return result;
}

Shape tetrahedron(const Entry& entry, Report& report) {
  const Tetrahedron result{
      {entry.point("p1"), entry.point("p2"), entry.point("p3"), entry.point("p4")}};
  const auto& [a, b, c, d] = result.corners;
  if (dot(cross(b - a, c - a), d - a) == 0)
    warn_of_empty(entry, report, "its corners lie in a plane");
  if (entry.position() != Vec3{}) {
    report.warn(entry.type, "the position of a Tetrahedron is ignored; only p1 to p4 place it");
  }
  return result;
}

constexpr auto types = std::to_array<VolumeType>({
    {"Sphere", "r", sphere},
    {"Box", "dx dy dz a_x() a_y() a_z()", box},
    {"Cylinder", "r l axis()", cylinder<any_axis>},
    {"Cylinder_x", "r l", cylinder<0>},
    {"Cylinder_y", "r l", cylinder<1>},
    {"Cylinder_z", "r l", cylinder<2>},
    {"Ellipsoid", "dx dy dz a_x() a_y() a_z()", ellipsoid},
    {"Ellipsoid_free", "dx dy dz a_x() a_y() a_z()", free_ellipsoid},
    {"Ellipt_Cyl", "dx dy l axis() a_x() a_y()", free_elliptic_cylinder},
    {"Ellipt_Cyl_x", "dy dz l", elliptic_cylinder<0>},
    {"Ellipt_Cyl_y", "dx dz l", elliptic_cylinder<1>},
    {"Ellipt_Cyl_z", "dx dy l", elliptic_cylinder<2>},
    {"Cone", "r1 r2 l axis()", cone<any_axis>},
    {"Cone_x", "r1 r2 l", cone<0>},
    {"Cone_y", "r1 r2 l", cone<1>},
    {"Cone_z", "r1 r2 l", cone<2>},
    {"Tetrahedron", "p1() p2() p3() p4()", tetrahedron},
});

}  // namespace

std::span<const VolumeType> volume_types() {
  return types;
}

}  // namespace deckmesh::forbild
