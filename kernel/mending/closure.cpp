#include "kernel/mending/closure.h"

#include <utility>

#include "kernel/geometry/noise.h"
#include "kernel/mending/holes.h"
#include "kernel/mending/shared_quads.h"
#include "kernel/mending/skin.h"
#include "kernel/mending/stitching.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/twins.h"
#include "kernel/meshes/winding_field.h"

namespace deckmesh {
namespace {

class Closer {
 public:
  Closer(const Mesh& mesh, double slack)
      : open_(welded(mesh)), slack_(slack + noise * bounds_of(open_).magnitude()) {}

  Closure run() {
    if (!take_closed()) {
      repairs_.was_stitched = join_open_corners(open_, slack_) > 0;
      if (repairs_.was_stitched) take_closed();
    }
    split_shared_quads_alike(closed_, slack_);
    reopen_two_sided();
    if (!open_.triangles.empty() && !stitch()) take_closed_within();
    return {std::move(closed_), std::move(open_), repairs_};
  }

 private:
  void keep(Mesh closed) {
    if (closed_.triangles.empty()) {
      closed_ = std::move(closed);
    } else {
      append(closed_, closed);
    }
  }

  /// Returns whether that was all.
  bool take_closed() {
    if (is_closed(open_)) {
      keep(std::exchange(open_, {}));
      return true;
    }
    const Components components = components_of(open_);
    keep(take_out(open_, components.spread(components.is_closed)));
    return false;
  }

  /// Programs that draw only the fronts of triangles are given each one twice. Within a solid, the
  /// same is a body that fills a cavity.
  void reopen_two_sided() {
    const std::vector<Twin> twins = find_twins(closed_);
    if (std::ranges::all_of(twins, &Twin::agrees)) return;
    const std::vector<int> counts = net_counts(twins);
    const Components components = components_of(closed_);
    std::vector<bool> is_two_sided(components.size(), true);
    for (Index i = 0; i < counts.size(); ++i) {
      if (counts[i] != 0) is_two_sided[components.of_triangle[i]] = false;
    }
    const WindingField field(closed_);
    const Buckets<Index> triangles_of = components.triangles();
    for (std::size_t i = 0; i < components.size(); ++i) {
      is_two_sided[i] =
          is_two_sided[i] && std::abs(field.at(middle_of(closed_, triangles_of[i][0]))) < 0.25;
    }
    append(open_, take_out(closed_, components.spread(is_two_sided)));
    open_ = welded(open_);
  }

  /// Returns whether all is closed.
  bool stitch() {
    const std::size_t count = open_.triangles.size();
    open_ = without_repeats(without_blades(open_));
    repairs_.had_repeats = open_.triangles.size() < count;
    if (close_junctions(open_, slack_)) repairs_.was_stitched = true;
    repairs_.was_turned = turn_to_agree(open_);
    if (take_closed()) return true;
    if (!close_slits(open_, slack_)) return false;
    repairs_.was_stitched = true;
    return take_closed();
  }

  void take_closed_within() {
    Mesh loose = take_loose(open_);
    if (open_.triangles.empty()) {
      open_ = std::move(loose);
      return;
    }
    if (turn_to_agree(open_)) repairs_.was_turned = true;
    if (!take_closed()) {
      Skin skin = take_skin(open_);
      keep(std::move(skin.outer));
      if (skin.had_walls) repairs_.had_repeats = true;
    }
    append(open_, loose);
    open_ = welded(open_);
    turn_to_agree(open_);
    take_closed();
  }

  Mesh open_;
  double slack_;
  Mesh closed_;
  Repairs repairs_;
};

}  // namespace

Closure close_up(const Mesh& mesh, double slack) {
  return Closer(mesh, slack).run();
}

}  // namespace deckmesh
