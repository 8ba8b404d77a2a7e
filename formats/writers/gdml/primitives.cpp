#include "formats/writers/gdml/solids.h"

#include "kernel/analytic/analytic.h"
#include "kernel/geometry/angles.h"
#include "kernel/geometry/triangles.h"
#include "kernel/rounding/rounding.h"
#include "kernel/rounding/touching_edges.h"

namespace deckmesh::gdml {
namespace {

std::string angles_of(const std::optional<Sector>& sector) {
  return fmt::format(R"( aunit="deg" startphi="{}" deltaphi="{}")",
                     sector ? tidy_degrees(sector->start) : 0,
                     sector ? tidy_degrees(sector->span) : 360);
}

bool flips(const Frame& turn) {
  return turn.z.z < 0;
}

Sector turned_sector(const Sector& sector, const Frame& turn) {
  if (sector.span >= full_turn) return sector;
  const double x = std::atan2(turn.x.y, turn.x.x);
  return {
      std::remainder(flips(turn) ? x - sector.start - sector.span : sector.start - x, full_turn),
      sector.span};
}

double area_of_box(const Vec3& half) {
  return 8 * (half.x * half.y + half.y * half.z + half.z * half.x);
}

double area_of_rod(double radius, double length) {
  return full_turn * radius * (radius + length);
}

}  // namespace

double Solids::size(double value, const Frame& frame) const {
  if (!(value >= 10 * notation_.tolerance())) {
    throw InputError(
        "this has a size under 1e-8 mm, which Geant4 cannot hold; is --deck-unit right?");
  }
  return notation_.length(value, magnitude(frame.origin));
}

Solid Solids::box(const Box& box) {
  const Vec3 half = box.half_size;
  const auto remake = [this, half](const Frame& frame, const Frame& turn) {
    return this->box({frame, absolute(turn.to_local(half))});
  };
  return primitive({"box", length(half), area_of_box(half), remake}, box.frame,
                   fmt::format(R"( x="{}" y="{}" z="{}")", size(2 * half.x, box.frame),
                               size(2 * half.y, box.frame), size(2 * half.z, box.frame)));
}

Solid Solids::ellipsoid(const Ellipsoid& ellipsoid) {
  const Vec3 radii = ellipsoid.radii;
  const auto remake = [this, radii](const Frame& frame, const Frame& turn) {
    return this->ellipsoid({frame, absolute(turn.to_local(radii))});
  };
  if (radii.x == radii.y && radii.y == radii.z)
    return primitive({"orb", radii.x, area_of_box(radii) / 2, remake}, ellipsoid.frame,
                     fmt::format(R"( r="{}")", size(radii.x, {})));
  // The cuts take nothing away, but pyg4ometry cannot do without them.
  return primitive({"ellipsoid", magnitude(radii), area_of_box(radii) / 2, remake}, ellipsoid.frame,
                   fmt::format(R"( ax="{0}" by="{1}" cz="{2}" zcut1="-{2}" zcut2="{2}")",
                               size(radii.x, {}), size(radii.y, {}), size(radii.z, {})));
}

Solid Solids::cylinder(const Cylinder& cylinder) {
  const Vec3 half{cylinder.radius_x, cylinder.radius_y, cylinder.length / 2};
  if (half.x == half.y) return tube(cylinder.frame, 0, half.x, cylinder.length);
  const auto remake = [this, half](const Frame& frame, const Frame& turn) {
    const Vec3 other = absolute(turn.to_local(half));
    return this->cylinder({frame, other.x, other.y, 2 * other.z});
  };
  return primitive({"eltube", length(half), 0.8 * area_of_box(half), remake}, cylinder.frame,
                   fmt::format(R"( dx="{}" dy="{}" dz="{}")", size(half.x, {}), size(half.y, {}),
                               size(half.z, cylinder.frame)));
}

Solid Solids::cone(const Cone& cone) {
  const double wide = std::max(cone.start_radius, cone.end_radius);
  const auto remake = [this, cone](const Frame& frame, const Frame& turn) {
    return this->cone(flips(turn) ? Cone{frame, cone.end_radius, cone.start_radius, cone.length}
                                  : Cone{frame, cone.start_radius, cone.end_radius, cone.length});
  };
  return primitive({"cone", wide + cone.length / 2, area_of_rod(wide, cone.length), remake},
                   cone.frame,
                   fmt::format(R"( rmin1="0" rmax1="{}" rmin2="0" rmax2="{}" z="{}"{})",
                               notation_.length(cone.start_radius, wide),
                               notation_.length(cone.end_radius, wide),
                               size(cone.length, cone.frame), angles_of({})));
}

Solid Solids::tube(const Frame& frame, double inner, double outer, double length,
                   const std::optional<Sector>& sector) {
  const auto remake = [=, this](const Frame& other, const Frame& turn) {
    return tube(other, inner, outer, length,
                sector ? std::optional(turned_sector(*sector, turn)) : std::nullopt);
  };
  return primitive({"tube", outer + length / 2, area_of_rod(outer, length), remake}, frame,
                   fmt::format(R"( rmin="{}" rmax="{}" z="{}"{})", notation_.length(inner),
                               size(outer, {}), size(length, frame), angles_of(sector)));
}

Solid Solids::cut_tube(const Frame& frame, double inner, double outer, double length,
                       const Vec3& low, const Vec3& high) {
  const auto remake = [=, this](const Frame& other, const Frame& turn) {
    return cut_tube(other, inner, outer, length, turn.to_local(flips(turn) ? high : low),
                    turn.to_local(flips(turn) ? low : high));
  };
  return primitive(
      {"cutTube", outer + length, area_of_rod(outer, length), remake}, frame,
      fmt::format(
          R"( rmin="{}" rmax="{}" z="{}"{} lowX="{}" lowY="{}" lowZ="{}" highX="{}" highY="{}" highZ="{}")",
          notation_.length(inner), size(outer, {}), size(length, frame), angles_of({}), low.x + 0.0,
          low.y + 0.0, low.z, high.x + 0.0, high.y + 0.0, high.z));
}

Solid Solids::torus(const Bend& bend) {
  return torus(bend.frame.place({{bend.bend_radius, 0, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 1, 0}}),
               bend.bend_radius, bend.radius, {0, bend.angle});
}

Solid Solids::torus(const Frame& frame, double bend_radius, double radius, const Sector& sector) {
  // Geant4 finds no point inside a torus whose sector runs through zero, so that only moves as far
  // as it can.
  const auto remake = [=, this](const Frame& other, const Frame& turn) {
    Frame start = other.place(turn.inverse()).spun(sector.start);
    if (flips(turn)) start = start.spun(sector.span).place({{}, {1, 0, 0}, {0, -1, 0}, {0, 0, -1}});
    const double share = (std::atan2(turn.x.y, turn.x.x) + full_turn / 2) / full_turn;
    const double lead = sector.span < full_turn ? 0.9 * share * (full_turn - sector.span) : 0;
    return torus(sector.span < full_turn ? start.spun(-lead) : other, bend_radius, radius,
                 {lead, sector.span});
  };
  return primitive(
      {"torus", bend_radius + radius, area_of_rod(radius, sector.span * bend_radius), remake},
      frame,
      fmt::format(R"( rmin="0" rmax="{}" rtor="{}"{})", size(radius, {}), size(bend_radius, {}),
                  angles_of(sector)));
}

Solid Solids::polycone(const Frame& frame, const std::vector<Vec3>& planes) {
  const auto remake = [this, planes](const Frame& other, const Frame& turn) {
    std::vector<Vec3> turned_planes = planes;
    for (Vec3& plane : turned_planes) plane.z *= turn.z.z;
    if (flips(turn)) std::ranges::reverse(turned_planes);
    return polycone(other, turned_planes);
  };
  std::string body;
  for (const auto& [inner, outer, z] : planes) {
    body += fmt::format(R"(<zplane rmin="{}" rmax="{}" z="{}"/>)", notation_.length(inner),
                        notation_.length(outer), notation_.length(z));
  }
  const Bounds sizes = Bounds::of(planes);
  return primitive({"polycone", sizes.magnitude(),
                    area_of_rod(sizes.high.y, sizes.high.z - sizes.low.z), remake},
                   frame, angles_of({}), body);
}

Solid Solids::extrusion(const Frame& frame, std::vector<Vec3> polygon, double low, double high) {
  // Geant4 would drop corners that are in line with a warning.
  for (std::size_t i = 0, sound = 0; sound < polygon.size() && polygon.size() > 3;
       i %= polygon.size()) {
    const std::size_t count = polygon.size();
    if (least_height({polygon[(i + count - 1) % count], polygon[i], polygon[(i + 1) % count]}) >
        10 * notation_.tolerance()) {
      ++i;
      ++sound;
    } else {
      polygon.erase(polygon.begin() + static_cast<std::ptrdiff_t>(i));
      sound = 0;
    }
  }
  double turning = 0;
  for (std::size_t i = 0; i < polygon.size(); ++i)
    turning += cross(polygon[i] - polygon[0], polygon[(i + 1) % polygon.size()] - polygon[0]).z;
  // Clockwise is the one way that every reader takes.
  if (turning > 0) std::ranges::reverse(polygon);
  std::string body;
  for (const Vec3& corner : polygon)
    body += fmt::format(R"(<twoDimVertex x="{}" y="{}"/>)", notation_.length(corner.x),
                        notation_.length(corner.y));
  for (const int order : {0, 1}) {
    body += fmt::format(
        R"(<section zOrder="{}" zPosition="{}" xOffset="0" yOffset="0" scalingFactor="1"/>)", order,
        notation_.length(order == 0 ? low : high));
  }
  const auto remake = [=, this](const Frame& other, const Frame& turn) {
    std::vector<Vec3> corners = polygon;
    for (Vec3& corner : corners) corner = turn.to_local(corner);
    return extrusion(other, corners, flips(turn) ? -high : low, flips(turn) ? -low : high);
  };
  const Bounds section = Bounds::of(polygon);
  return primitive({"xtru", std::max({section.magnitude(), -low, high}),
                    area_of_box((section.high - section.low + Vec3{0, 0, high - low}) / 2), remake},
                   frame, "", body);
}

Solid Solids::tessellated(const Frame& frame, Mesh mesh) {
  const double smallest = smallest_facet * notation_.tolerance();
  const Bounds bounds = bounds_of(mesh);
  // A round number leaves the digits of the vertices as short as they were.
  const double step = std::ldexp(1.0, std::ilogb(bounds.diagonal()) - 4);
  Vec3 centre = bounds.centre();
  for (int axis = 0; axis < 3; ++axis) centre[axis] = std::round(centre[axis] / step) * step;
  for (Vec3& vertex : mesh.vertices) vertex = vertex - centre;
  const auto has_facet_under = [&](double height) {
    return std::ranges::any_of(mesh.triangles, [&](const Triangle& triangle) {
      return !(least_height(mesh.corners(triangle)) > height);
    });
  };
  const bool is_tangled =
      has_facet_under(smallest / 20) && round_solid(mesh, smallest / noise, Precision::float64, 0);
  open_touching_edges(mesh, 10 * smallest + 10 * noise * bounds.diagonal());
  if (is_tangled || mesh.triangles.empty() || has_facet_under(1.1 * notation_.tolerance())) {
    throw InputError(
        "this has a facet under 1e-9 mm wide, which Geant4 would drop; is --deck-unit right?");
  }
  // Geant4 measures from the first corner, and misses points on a needle unless that is the widest.
  for (Triangle& triangle : mesh.triangles)
    std::rotate(triangle.begin(), triangle.begin() + widest_corner(mesh.corners(triangle)),
                triangle.end());
  mesh.finishes.clear();
  return sound_mesh(frame.place({centre}), std::move(mesh));
}

Solid Solids::sound_mesh(const Frame& frame, Mesh mesh) {
  const auto [entry, is_new] =
      meshes_.try_emplace(std::move(mesh), static_cast<Index>(entries_.size()));
  const Mesh* kept = &entry->first;
  const auto remake = [this, kept](const Frame& other, const Frame& turn) {
    Mesh copy = *kept;
    for (Vec3& vertex : copy.vertices) vertex = turn.to_local(vertex);
    return sound_mesh(other, std::move(copy));
  };
  if (is_new)
    entries_.push_back({.tag = "tessellated",
                        .reach = bounds_of(*kept).magnitude(),
                        .area = area(*kept),
                        .remake = remake,
                        .mesh = kept});
  return {entry->second, frame};
}

Solid Solids::primitive(Entry entry, const Frame& frame, const std::string& attributes,
                        const std::string& body) {
  std::string text = fmt::format(R"( lunit="{}"{}{})", notation_.unit(), attributes,
                                 body.empty() ? "/>" : fmt::format(">{}</{}>", body, entry.tag));
  return add(std::move(entry), frame, std::move(text));
}

}  // namespace deckmesh::gdml
