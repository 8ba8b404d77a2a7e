#include "kernel/mending/solidify.h"

#include "kernel/arrangement/wound_space.h"
#include "kernel/diagnostics.h"
#include "kernel/geometry/point_text.h"
#include "kernel/mending/flatness.h"
#include "kernel/mending/holes.h"
#include "kernel/mending/shared_quads.h"
#include "kernel/mending/stitching.h"
#include "kernel/meshes/shells.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/winding_field.h"
#include "kernel/rounding/rounding.h"

namespace deckmesh {
namespace {

Mesh tidied(const Mesh& mesh) {
  return rounded(mesh, bounds_of(mesh).magnitude(), Precision::float64, 0);
}

/// Cutting leaves details far finer than the file's numbers, in which tracks would stick. They are
/// merged away, more coarsely or more finely if that does not settle.
Mesh rounded_boundary(const Partition& boundary) {
  const Bounds bounds = Bounds::of(boundary.vertices);
  const double extent = bounds.diagonal();
  Vec3 place;
  for (const auto& [narrowest, reach] : {std::pair{1e-7, 1e-5}, std::pair{1e-9, 1e-5},
                                         std::pair{1e-6, 1e-4}, std::pair{0.0, 1e-4}}) {
    Partition partition = boundary;
    const std::optional<Tangle> tangle =
        round_partition(partition, std::array{bounds.magnitude()}, Precision::float64,
                        reach * extent, narrowest * extent);
    if (!tangle) return std::move(meshes_of(partition, 1).front());
    place = tangle->point;
  }
  throw InputError("near " + point_text(place, 1e-6 * extent) +
                   " it crosses itself in details too fine to be mended");
}

class Solidifier {
 public:
  Solidifier(Closure closure, const SolidifyOptions& options)
      : options_(options),
        closed_(std::move(closure.closed)),
        sheets_(std::move(closure.open)),
        result_{.solids = {}, .repairs = closure.repairs} {}

  Solidified run() {
    Mesh bodies = take_bodies(sheets_);
    if (options_.fills_holes && !bodies.triangles.empty()) fill(bodies);
    result_.has_holes = !bodies.triangles.empty();
    if (result_.has_holes) append(bodies, take_shells_within(bodies));
    if (!closed_.triangles.empty()) make_solids();
    if (!result_.solids.empty()) drop_strays();
    append(bodies, sheets_);
    result_.surface = tidied(bodies);
    return std::move(result_);
  }

 private:
  /// Leaves the bodies as they are if it would take nearly as much again to close them. They are
  /// then sheets that lie side by side.
  void fill(Mesh& bodies) {
    Repairs repairs = result_.repairs;
    Mesh mesh = bodies;
    const double widest = bounds_of(mesh).diagonal() / 100;
    for (const double reach : {widest / 256, widest / 16, widest}) {
      repairs.widest_crack =
          std::max(repairs.widest_crack, join_open_corners(mesh, reach, Joins::across_components));
    }
    if (repairs.widest_crack > 0) {
      mesh = without_repeats(mesh);
      turn_to_agree(mesh);
    }
    const double own_area = area(mesh);
    double added_area = 0;
    const std::vector<Hole> holes = holes_of(mesh);
    for (const Hole& hole : holes) {
      added_area += area(hole.cap);
      append(mesh, hole.cap);
    }
    if (added_area > 0.75 * own_area) return;
    repairs.holes_filled = holes.size();
    repairs.added_area = added_area;
    result_.repairs = repairs;
    append(closed_, mesh);
    bodies = {};
  }

  /// The cavity of a body that is not closed must not become a solid.
  Mesh take_shells_within(const Mesh& bodies) {
    if (closed_.triangles.empty()) return {};
    const WindingField field(bodies);
    const Components shells = components_of(closed_);
    const Buckets<Index> triangles_of = shells.triangles();
    std::vector<bool> is_within(shells.size());
    for (std::size_t i = 0; i < shells.size(); ++i) {
      constexpr std::size_t count = 16;
      double sum = 0;
      for (const SurfacePoint& sample : spread_over(closed_, triangles_of[i], count))
        sum += field.at(sample.point);
      is_within[i] = std::abs(sum) > 0.6 * count;
    }
    return take_out(closed_, shells.spread(is_within));
  }

  void make_solids() {
    Mesh shells = tidied(closed_);
    Repairs& repairs = result_.repairs;
    if (volume(shells) < 0) {
      for (std::size_t i = 0; i < shells.triangles.size(); ++i) turn_over(shells, i);
      repairs.was_turned = true;
    }
    if (turn_outward(shells, Breaches::carve)) repairs.was_turned = true;
    shells = welded(shells);
    if (!options_.parts_shells) return add_solid(std::move(shells));
    for (Mesh& body : bodies_of(shells, Breaches::carve)) add_solid(std::move(body));
  }

  void add_solid(Mesh shells) {
    split_shared_quads_alike(shells, options_.slack);
    const WoundSpace space = wound_space_of(shells);
    Mesh solid = std::move(meshes_of(space.boundary, 1).front());
    if (solid.triangles.empty() || (space.was_cut && holds_no_volume(solid, options_.slack))) {
      append(sheets_, one_side_of(shells));
      sheets_ = welded(sheets_);
      return;
    }
    if (space.was_cut) solid = rounded_boundary(space.boundary);
    if (!is_closed(solid)) throw std::logic_error("a mended mesh is not closed");
    Repairs& repairs = result_.repairs;
    repairs.had_repeats = repairs.had_repeats || space.had_walls;
    repairs.had_excess = repairs.had_excess || space.has_excess;
    repairs.had_deficit = repairs.had_deficit || space.has_deficit;
    result_.solids.push_back({std::move(solid), space.crossing});
  }

  /// A sheet beside a solid is stray if it has a few triangles, or is tiny, or lies within it.
  void drop_strays() {
    if (sheets_.triangles.empty()) return;
    const double solid_area = area(closed_);
    const FaceMesh solid(std::move(closed_));
    const Components components = components_of(sheets_);
    const Buckets<Index> triangles_of = components.triangles();
    std::vector<bool> is_stray(components.size());
    double stray_area = 0;
    for (std::size_t i = 0; i < components.size(); ++i) {
      const std::span<const Index> own = triangles_of[i];
      const auto is_within = [&](const SurfacePoint& sample) {
        return solid.side_of(sample.point) != Side::outside;
      };
      is_stray[i] = own.size() <= 4 || area_of(sheets_, own) < solid_area / 100 ||
                    std::ranges::all_of(spread_over(sheets_, own, 64), is_within);
      if (is_stray[i]) stray_area += area_of(sheets_, own);
    }
    if (stray_area > solid_area && components.size() > 1) return;
    result_.repairs.strays = take_out(sheets_, components.spread(is_stray)).triangles.size();
    result_.repairs.stray_area = stray_area;
  }

  const SolidifyOptions& options_;
  Mesh closed_;
  Mesh sheets_;
  Solidified result_;
};

}  // namespace

Solidified solidify(Closure closure, const SolidifyOptions& options) {
  return Solidifier(std::move(closure), options).run();
}

}  // namespace deckmesh
