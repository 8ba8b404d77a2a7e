#include "formats/readers/lagrit/surfaces.h"

#include <fmt/format.h>

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/sheet_surface.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

/// The field of a surface's first number.
constexpr std::size_t first = 4;

class SurfaceReader {
 public:
  SurfaceReader(const Command& command, const Frame& frame) : command_(command), frame_(frame) {}

  Bounds anchors;

  std::optional<Shape> plane() { return plane_through({point(0), point(3), point(6)}); }

  std::optional<Shape> plane_rtz() {
    const Vec3 centre = optional_centre();
    if (centre.z != 0)
      command_.note_quirk(first + 11, "LaGriT ignores the z of this centre, and so does deckmesh");
    const auto at = [&](std::size_t i) {
      const auto [r, theta, z] = command_.point(first + i);
      return placed({centre.x + r * cos_degrees(theta), centre.y + r * sin_degrees(theta), z});
    };
    return plane_through({at(0), at(3), at(6)});
  }

  std::optional<Shape> plane_rtp() {
    const Vec3 centre = optional_centre();
    const auto at = [&](std::size_t i) {
      const auto [r, theta, phi] = command_.point(first + i);
      return placed(centre + r * Vec3{sin_degrees(theta) * cos_degrees(phi),
                                      sin_degrees(theta) * sin_degrees(phi), cos_degrees(theta)});
    };
    return plane_through({at(0), at(3), at(6)});
  }

  std::optional<Shape> box() {
    const Vec3 low = command_.point(first);
    const Vec3 size = command_.point(first + 3) - low;
    Frame frame = frame_;
    frame.origin = placed(low + size / 2);
    if (size.x * size.y * size.z >= 0) return Box{frame, absolute(size) / 2};
    command_.note_quirk(first,
                        "LaGriT takes this box as empty, since its corners are not the lowest and "
                        "then the highest");
    return Box{frame, command_.as_lagrit ? Vec3{} : absolute(size) / 2};
  }

  std::optional<Shape> parallel() {
    const Vec3 corner = point(0);
    Parallelepiped block{corner, {point(3) - corner, point(6) - corner, point(9) - corner}};
    if (dot(cross(block.edges[0], block.edges[1]), block.edges[2]) >= 0) return block;
    command_.note_quirk(first, "LaGriT takes this block as empty, since its edges are left-handed");
    if (!command_.as_lagrit) std::swap(block.edges[0], block.edges[1]);
    return block;
  }

  std::optional<Shape> sphere() {
    return Ellipsoid{Frame{point(0)}, {radius(3), radius(3), radius(3)}};
  }

  std::optional<Shape> cylinder() {
    const auto [frame, span] = axis();
    return Cylinder{frame, radius(6), radius(6), span};
  }

  std::optional<Shape> cone() {
    const auto [frame, span] = axis();
    return Cone{frame, 0, radius(6), span};
  }

  std::optional<Shape> ellipse() {
    const Vec3 centre = point(0);
    const Vec3 a = point(3) - centre;
    const Vec3 b = point(6) - centre;
    if (cross(a, b) == Vec3{})
      command_.fail(first + 3, "the centre and the two axis points lie on one line");
    const Vec3 c = normalized(cross(a, b));
    const double sine = length(cross(normalized(a), normalized(b)));
    if (sine < 1 - 1e-9) {
      command_.note_quirk(
          first + 6,
          fmt::format("the axes are not at right angles, so LaGriT makes the second and third "
                      "radii {:.6g} times as long",
                      1 / sine));
    }
    const double stretch = command_.as_lagrit ? 1 / sine : 1;
    return Ellipsoid{{centre, normalized(a), cross(c, normalized(a)), c},
                     {radius(9), stretch * radius(10), stretch * radius(11)}};
  }

 private:
  Vec3 placed(const Vec3& local) {
    anchors.include(frame_.to_world(local));
    return frame_.to_world(local);
  }
  Vec3 point(std::size_t i) { return placed(command_.point(first + i)); }
  Vec3 optional_centre() const {
    return command_.size() > first + 9 ? command_.point(first + 9) : Vec3{};
  }

  double radius(std::size_t i) const {
    const double value = command_.number(first + i);
    if (value < 0 && !command_.as_lagrit) command_.fail(first + i, "a radius cannot be negative");
    return std::abs(value);
  }

  std::pair<Frame, double> axis() {
    const Vec3 start = point(0);
    const Vec3 end = point(3);
    if (start == end) command_.fail(first + 3, "the two points of the axis are the same");
    return {frame_along(end - start, 0.5 * (start + end)), length(end - start)};
  }

  std::optional<Shape> plane_through(const std::array<Vec3, 3>& points) const {
    const Vec3 u = points[1] - points[0];
    const Vec3 v = points[2] - points[0];
    if (length(cross(u, v)) > noise * length(u) * length(v)) {
      const Vec3 normal = normalized(cross(u, v));
      return HalfSpace{normal, dot(normal, points[0])};
    }
    const std::string fault = "the three points of this plane lie on one line";
    if (!command_.as_lagrit) command_.fail(first, fault);
    command_.note_quirk(first, fault + ", so LaGriT takes all of space to be on it");
    return std::nullopt;
  }

  const Command& command_;
  const Frame& frame_;
};

struct SurfaceType {
  std::string_view name;
  std::size_t numbers;
  std::optional<Shape> (SurfaceReader::*read)();
};

constexpr auto types = std::to_array<SurfaceType>({
    {"plane", 9, &SurfaceReader::plane},
    {"planexyz", 9, &SurfaceReader::plane},
    {"planertz", 12, &SurfaceReader::plane_rtz},
    {"planertp", 12, &SurfaceReader::plane_rtp},
    {"box", 6, &SurfaceReader::box},
    {"parallel", 12, &SurfaceReader::parallel},
    {"sphere", 4, &SurfaceReader::sphere},
    {"cylinder", 7, &SurfaceReader::cylinder},
    {"cone", 7, &SurfaceReader::cone},
    {"ellipse", 12, &SurfaceReader::ellipse},
});

Mesh triangles_of(MeshObject object, const Command& command) {
  const auto has_size = [&](std::size_t size) {
    return std::ranges::any_of(object.elements,
                               [&](const auto& element) { return element.size() == size; });
  };
  if (object.has_volume_elements || has_size(2) || object.elements.empty()) {
    command.fail(first, fmt::format("a sheet is made of triangles or quads, and '{}' is not",
                                    command.text(first)));
  }
  command.quirks.insert(command.quirks.end(), object.quirks.begin(), object.quirks.end());
  const bool is_mixed = has_size(3) && has_size(4);
  if (is_mixed)
    command.note_quirk(
        first, "this sheet has both triangles and quads, so LaGriT loses half of each quad");
  if (!is_mixed || !command.as_lagrit) split_quads_in_four(object);

  Mesh mesh{std::move(object.nodes), {}};
  for (const std::vector<Index>& element : object.elements) {
    const Triangle triangle{element[0], element[1], element[2]};
    const auto [a, b, c] = mesh.corners(triangle);
    if (cross(b - a, c - a) != Vec3{}) mesh.triangles.push_back(triangle);
  }
  if (mesh.triangles.empty()) command.fail(first, "this sheet has no area");
  return mesh;
}

}  // namespace

SurfaceShape read_surface(const Command& command, const Frame& frame, const Meshes& meshes) {
  const std::vector<std::string_view> boundaries{"free",     "reflect", "intrface",
                                                 "intrcons", "virtual", "interface"};
  const std::string boundary = command.keyword(2);
  if (std::ranges::find(boundaries, boundary) == boundaries.end()) {
    command.reject(2, fmt::format("the kind of boundary is {}, not '{}'", list_of(boundaries, "or"),
                                  command.text(2)));
  }
  SurfaceShape result{{}, boundary == "free" || boundary == "reflect", {}};
  const std::string name = command.keyword(3);
  const auto* type = std::ranges::find(types, name, &SurfaceType::name);
  if (type != types.end()) {
    SurfaceReader reader(command, frame);
    result.shape = (reader.*type->read)();
    result.anchors = reader.anchors;
    if (command.is_number(first + type->numbers)) {
      command.note_quirk(
          first + type->numbers,
          fmt::format(
              "a {} takes {} numbers, and the rest are ignored; a decimal comma would count as two",
              name, type->numbers));
    }
  } else if (name == "tabular") {
    result.shape = read_tabular(command, frame);
  } else if (name == "sheet") {
    const auto surface =
        std::make_shared<const SheetSurface>(triangles_of(meshes.sheet(command, first), command));
    const std::optional<HalfSpace> flat = surface->as_half_space();
    if (flat) {
      result.shape = *flat;
    } else {
      result.shape = Sheet{surface};
    }
    result.anchors = bounds_of(surface->mesh());
  } else {
    std::vector<std::string_view> names{"tabular", "sheet"};
    for (const SurfaceType& known : types) names.push_back(known.name);
    command.reject(3, fmt::format("unknown type of surface '{}'{}", command.text(3),
                                  did_you_mean(name, names)));
  }
  if (result.shape && !bounds_of(*result.shape).unbounded())
    result.anchors.include(bounds_of(*result.shape));
  return result;
}

}  // namespace deckmesh::lagrit
