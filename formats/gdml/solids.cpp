#include "formats/gdml/solids.h"

#include <utility>

#include "kernel/analytic.h"
#include "kernel/angles.h"
#include "kernel/rounding/rounding.h"
#include "kernel/rounding/touching_edges.h"

namespace deckmesh::gdml {
namespace {

std::string angles_of(const std::optional<Sector>& sector) {
  return fmt::format(R"( aunit="deg" startphi="{}" deltaphi="{}")",
                     sector ? tidy_degrees(sector->start) : 0,
                     sector ? tidy_degrees(sector->span) : 360);
}

double height_over(const Vec3& a, const Vec3& b, const Vec3& c) {
  return length(cross(b - a, c - a)) / std::max({length(b - a), length(c - b), length(a - c)});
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
  const auto& [frame, half] = box;
  return primitive("box", frame,
                   fmt::format(R"( x="{}" y="{}" z="{}")", size(2 * half.x, frame),
                               size(2 * half.y, frame), size(2 * half.z, frame)));
}

Solid Solids::ellipsoid(const Ellipsoid& ellipsoid) {
  const auto& [frame, radii] = ellipsoid;
  if (radii.x == radii.y && radii.y == radii.z)
    return primitive("orb", {frame.origin}, fmt::format(R"( r="{}")", size(radii.x, {})));
  return primitive("ellipsoid", frame,
                   fmt::format(R"( ax="{}" by="{}" cz="{}")", size(radii.x, {}), size(radii.y, {}),
                               size(radii.z, {})));
}

Solid Solids::cylinder(const Cylinder& cylinder) {
  const auto& [frame, x, y, length] = cylinder;
  if (x == y) return tube(frame, 0, x, length);
  return primitive("eltube", frame,
                   fmt::format(R"( dx="{}" dy="{}" dz="{}")", size(x, {}), size(y, {}),
                               size(length / 2, frame)));
}

Solid Solids::cone(const Cone& cone) {
  const double wide = std::max(cone.start_radius, cone.end_radius);
  return primitive("cone", cone.frame,
                   fmt::format(R"( rmin1="0" rmax1="{}" rmin2="0" rmax2="{}" z="{}"{})",
                               notation_.length(cone.start_radius, wide),
                               notation_.length(cone.end_radius, wide),
                               size(cone.length, cone.frame), angles_of({})));
}

Solid Solids::tube(const Frame& frame, double inner, double outer, double length,
                   const std::optional<Sector>& sector) {
  return primitive("tube", frame,
                   fmt::format(R"( rmin="{}" rmax="{}" z="{}"{})", notation_.length(inner),
                               size(outer, {}), size(length, frame), angles_of(sector)));
}

Solid Solids::cut_tube(const Frame& frame, double inner, double outer, double length,
                       const Vec3& low, const Vec3& high) {
  return primitive(
      "cutTube", frame,
      fmt::format(
          R"( rmin="{}" rmax="{}" z="{}"{} lowX="{}" lowY="{}" lowZ="{}" highX="{}" highY="{}" highZ="{}")",
          notation_.length(inner), size(outer, {}), size(length, frame), angles_of({}), low.x + 0.0,
          low.y + 0.0, low.z, high.x + 0.0, high.y + 0.0, high.z));
}

Solid Solids::torus(const Bend& bend) {
  const Frame around =
      bend.frame.place({{bend.bend_radius, 0, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 1, 0}});
  return primitive("torus", around,
                   fmt::format(R"( rmin="0" rmax="{}" rtor="{}"{})", size(bend.radius, {}),
                               size(bend.bend_radius, {}), angles_of(Sector{0, bend.angle})));
}

Solid Solids::polycone(const Frame& frame, std::span<const Vec3> planes) {
  std::string body;
  for (const auto& [inner, outer, z] : planes) {
    body += fmt::format(R"(<zplane rmin="{}" rmax="{}" z="{}"/>)", notation_.length(inner),
                        notation_.length(outer), notation_.length(z));
  }
  return primitive("polycone", frame, angles_of({}), body);
}

Solid Solids::extrusion(const Frame& frame, std::vector<Vec3> polygon, double low, double high) {
  // Geant4 would drop corners that are in line with a warning.
  for (std::size_t i = 0, sound = 0; sound < polygon.size() && polygon.size() > 3;
       i %= polygon.size()) {
    const std::size_t count = polygon.size();
    if (height_over(polygon[(i + count - 1) % count], polygon[i], polygon[(i + 1) % count]) >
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
  return primitive("xtru", frame, "", body);
}

Solid Solids::tessellated(const Frame& frame, Mesh mesh) {
  const double smallest = smallest_facet * notation_.tolerance();
  const Bounds bounds = bounds_of(mesh);
  // A round number leaves the digits of the vertices as short as they were.
  const double step = std::ldexp(1.0, std::ilogb(bounds.diagonal()) - 4);
  Vec3 centre = bounds.centre();
  for (int axis = 0; axis < 3; ++axis) centre[axis] = std::round(centre[axis] / step) * step;
  for (Vec3& vertex : mesh.vertices) vertex = vertex - centre;
  mesh = rounded(mesh, smallest / 2 / noise, Precision::float64, 0);
  open_touching_edges(mesh, 10 * smallest + 10 * noise * bounds.diagonal());
  const auto is_too_thin = [&](const Triangle& triangle) {
    const auto [a, b, c] = mesh.corners(triangle);
    return !(height_over(a, b, c) > 1.1 * notation_.tolerance());
  };
  if (mesh.triangles.empty() || std::ranges::any_of(mesh.triangles, is_too_thin)) {
    throw InputError(
        "this has a facet under 1e-9 mm wide, which Geant4 would drop; is --deck-unit right?");
  }
  const auto [entry, is_new] =
      meshes_.try_emplace(std::move(mesh), static_cast<Index>(entries_.size()));
  if (is_new) entries_.push_back({.tag = "tessellated", .mesh = &entry->first});
  return {entry->second, frame.place({centre})};
}

Solid Solids::subtract(const Solid& whole, std::span<const Solid> holes) {
  return holes.empty() ? whole : boolean("subtraction", whole, unite(holes));
}

Solid Solids::combine(std::string_view tag, std::span<const Solid> solids) {
  if (solids.size() == 1) return solids.front();
  const Solid first = combine(tag, solids.first((solids.size() + 1) / 2));
  return boolean(tag, first, combine(tag, solids.subspan((solids.size() + 1) / 2)));
}

Solid Solids::boolean(std::string_view tag, const Solid& first, const Solid& second) {
  return add(tag, first.frame,
             fmt::format(R"(><first ref="{}"/><second ref="{}"/>{}</{}>)", name_of(first.number),
                         name_of(second.number),
                         notation_.as_operand(second.frame, first.frame, "@"), tag),
             {first.number, second.number});
}

Solid Solids::primitive(std::string_view tag, const Frame& frame, const std::string& attributes,
                        const std::string& body) {
  return add(tag, frame,
             fmt::format(R"( lunit="{}"{}{})", notation_.unit(), attributes,
                         body.empty() ? "/>" : fmt::format(">{}</{}>", body, tag)));
}

Solid Solids::add(std::string_view tag, const Frame& frame, std::string text,
                  std::array<Index, 2> operands) {
  const auto [entry, is_new] =
      numbers_[tag].try_emplace(std::move(text), static_cast<Index>(entries_.size()));
  if (is_new) entries_.push_back({tag, &entry->first, operands});
  return {entry->second, frame};
}

std::string Solids::name_of(Index number) {
  return fmt::format("s.{}", number + 1);
}

void Solids::mark_used(Index number) {
  if (number == no_index || std::exchange(entries_[number].is_used, true)) return;
  for (const Index operand : entries_[number].operands) mark_used(operand);
}

std::string Solids::use(const Solid& solid) {
  mark_used(solid.number);
  return name_of(solid.number);
}

void Solids::write_positions(Output& out) const {
  for (Index number = 0; number < entries_.size(); ++number) {
    const Entry& entry = entries_[number];
    for (std::size_t i = 0;
         entry.is_used && entry.mesh != nullptr && i < entry.mesh->vertices.size(); ++i) {
      const Vec3& v = entry.mesh->vertices[i];
      out.print(
          FMT_COMPILE("<position name=\"v.{}.{}\" unit=\"{}\" x=\"{}\" y=\"{}\" z=\"{}\"/>\n"),
          number + 1, i, notation_.unit(), notation_.exact_length(v.x), notation_.exact_length(v.y),
          notation_.exact_length(v.z));
    }
  }
}

void Solids::write(Output& out) const {
  for (Index number = 0; number < entries_.size(); ++number) {
    const Entry& entry = entries_[number];
    if (!entry.is_used) continue;
    const std::string name = name_of(number);
    out.print(FMT_COMPILE("<{} name=\"{}\""), entry.tag, name);
    if (entry.mesh == nullptr) {
      std::string text = *entry.text;
      for (std::size_t at = 0; (at = text.find('@', at)) != std::string::npos;)
        text.replace(at, 1, name);
      out.print(FMT_COMPILE("{}\n"), text);
      continue;
    }
    out.write(">\n");
    for (const auto& [a, b, c] : entry.mesh->triangles) {
      out.print(FMT_COMPILE("<triangular vertex1=\"v.{0}.{1}\" vertex2=\"v.{0}.{2}\" "
                            "vertex3=\"v.{0}.{3}\" type=\"ABSOLUTE\"/>\n"),
                number + 1, a, b, c);
    }
    out.write("</tessellated>\n");
  }
}

}  // namespace deckmesh::gdml
