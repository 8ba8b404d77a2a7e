#include <set>

#include "formats/readers/dump/entities.h"
#include "kernel/analytic/section.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::dump {
namespace {

using Kind = Stroke::Kind;

class OutlineReader {
 public:
  explicit OutlineReader(Scanner& scanner) : scanner_(scanner) {}

  std::vector<Stroke> read() {
    const std::size_t count = scanner_.count("the number of segments");
    const Vec3 start = scanner_.plane_point("the start of the curve");
    at_ = start;
    for (std::size_t i = 0; i < count; ++i) read_stroke();
    if (length(at_ - start) > drift(start)) {
      strokes_.push_back({Kind::line, start});
    } else if (!strokes_.empty()) {
      strokes_.back().end = start;
    }
    return std::move(strokes_);
  }

 private:
  /// How far the current point may be from a printed one that it was meant to be.
  double drift(const Vec3& printed) const {
    Doubt doubt = doubt_;
    doubt.add_length(2 * magnitude(printed));
    return 2 * length(scanner_.digits().slack(doubt)) + 1e-6 * reach_;
  }

  void read_stroke() {
    const std::size_t type = scanner_.whole_number("the type of a segment");
    if (type > 2)
      scanner_.fail(scanner_.last(),
                    "the type of a segment is 0 for a line, 1 for an arc or 2 for a Bézier curve");
    if (type == 1) return read_arc();
    Stroke stroke{type == 0 ? Kind::line : Kind::bezier, {}};
    for (std::size_t i = 0; type == 2 && i < 2; ++i)
      stroke.controls[i] = scanner_.plane_point("a control point");
    stroke.end = scanner_.plane_point("the end of a segment");
    // The end of an arc is worked out, and a line may only restate it.
    const bool follows_arc = !strokes_.empty() && strokes_.back().kind == Kind::arc;
    if (type == 0 && follows_arc && length(stroke.end - at_) <= drift(stroke.end)) {
      strokes_.back().end = stroke.end;
    } else if (type == 2 || stroke.end != at_) {
      strokes_.push_back(stroke);
    }
    at_ = stroke.end;
    doubt_ = {};
  }

  void read_arc() {
    const Vec3 centre = scanner_.plane_point("the centre of an arc");
    double angle = meant_angle(scanner_.number("the angle of an arc", Digits::Role::turn));
    if (std::abs(angle) > full_turn) {
      scanner_.warn(
          scanner_.last(),
          "this is more than a full turn, so it gives a whole circle; angles are in radians");
      angle = std::copysign(full_turn, angle);
    }
    const double radius = length(at_ - centre);
    if (angle == 0 || radius == 0) return;
    doubt_.add_length(magnitude(at_));
    doubt_.add_length(2 * magnitude(centre));
    doubt_.add_angle(angle, radius);
    reach_ = std::max(reach_, radius);
    at_ = arc_end(at_, centre, angle);
    strokes_.push_back({Kind::arc, at_, {centre, centre}, angle});
  }

  Scanner& scanner_;
  std::vector<Stroke> strokes_;
  Vec3 at_;
  /// Of `at_`.
  Doubt doubt_;
  double reach_ = 0;
};

/// Whether some curve bounds none of the triangles of the section.
bool has_idle_curve(const Section& section, const Mesh& filled) {
  if (section.size() < 2) return false;
  std::set<Vec3> corners;
  for (const Triangle& triangle : filled.triangles) {
    for (const Vec3& corner : filled.corners(triangle)) corners.insert(corner);
  }
  return std::ranges::any_of(section, [&](const std::vector<Stroke>& curve) {
    return std::ranges::none_of(curve,
                                [&](const Stroke& stroke) { return corners.contains(stroke.end); });
  });
}

/// Of the plane with this normal, in the frame of the sweep.
Vec3 slope_of(Scanner& scanner, const Axis& normal, const Frame& frame) {
  if (normal.direction == Vec3{}) {
    scanner.warn(normal.place, "this normal is 0 0 0, so the end is cut square");
    return {};
  }
  const Vec3 local = Frame{{}, frame.x, frame.y, frame.z}.to_local(normalized(normal.direction));
  if (std::abs(local.z) < 1e-5)
    scanner.fail(normal.place,
                 "this end is cut along the sweep; its normal must not be square to the direction");
  const Vec3 slope{-local.x / local.z, -local.y / local.z, 0};
  return length(slope) < 2e-6 ? Vec3{} : slope;
}

}  // namespace

void read_sweep(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const double distance = scanner.number("the length");
  const Vec3 start = scanner.point("the start point");
  const Axis heading = Axis::read(scanner, "the direction of the sweep");
  const Axis across = Axis::read(scanner, "the x direction of the section");
  const std::array normals{Axis::read(scanner, "the normal of the first end"),
                           Axis::read(scanner, "the normal of the second end")};
  Section curves;
  for (std::size_t left = scanner.count("the number of curves"); left > 0; --left)
    curves.push_back(OutlineReader(scanner).read());
  if (curves.empty() || curves.front().empty()) return warn_of_empty(scanner, keyword);
  std::erase_if(curves, [](const std::vector<Stroke>& hole) { return hole.empty(); });
  const auto& [section, faceted] = scanner.sections().find_or_add(std::move(curves));

  const Frame frame = frame_heading(scanner, start, heading, across);
  Sweep sweep{frame, section, distance, slope_of(scanner, normals[0], frame),
              slope_of(scanner, normals[1], frame)};
  if (distance < 0) {
    scanner.warn(keyword, "the length is negative, so this runs against its axis");
    sweep = {frame.place({{0, 0, distance}}), section, -distance, sweep.end_slope,
             sweep.start_slope};
  }
  const auto height = [&](const Vec3& point) { return height_over(sweep, point); };
  if (faceted.mesh.triangles.empty() ||
      std::ranges::none_of(faceted.mesh.vertices, [&](const Vec3& p) { return height(p) > 0; }))
    return warn_of_empty(scanner, keyword);
  if (!faceted.crosses && has_idle_curve(*section, faceted.mesh))
    scanner.warn(keyword,
                 "a curve of this section lies in a hole or outside the first curve, and is "
                 "dropped; an island needs a sweep of its own");
  if (faceted.crosses)
    scanner.warn(
        keyword,
        "the curves of this section cross; what is within the first and in no other is kept");
  if (std::ranges::any_of(faceted.mesh.vertices, [&](const Vec3& p) { return height(p) < 0; }))
    scanner.warn(keyword,
                 "the two ends of this sweep cross; only the part where the first comes before the "
                 "second is kept");

  const double width = bounds_of(*section).magnitude();
  const double rise = width * (length(sweep.start_slope) + length(sweep.end_slope));
  Doubt doubt;
  doubt.add_point(start);
  doubt.add_length(distance, frame.z);
  doubt.add_length(2 * width);
  doubt.add_angle(1, width + rise);
  doubt.add_direction(heading.direction, sweep.length + width);
  contents.add(std::move(sweep), doubt);
}

}  // namespace deckmesh::dump
