#include "kernel/mending/mend.h"

#include "kernel/mending/flatness.h"
#include "kernel/mending/stitching.h"
#include "kernel/meshes/shells.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/twins.h"
#include "kernel/rounding/rounding.h"

namespace deckmesh {
namespace {

/// Two triangles that face each other on the same corners are a wall inside the solid.
Mesh without_inner_walls(const Mesh& mesh) {
  const std::vector<Twin> twins = find_twins(mesh);
  std::vector<int> surplus = net_counts(twins);
  return filtered(mesh, [&](Index i) {
    const int sense = twins[i].agrees ? 1 : -1;
    int& left = surplus[twins[i].first];
    const bool stays = sense * left > 0;
    if (stays) left -= sense;
    return stays;
  });
}

/// Whether each triangle is given once more, facing the other way.
bool is_two_sided(const Mesh& mesh) {
  return std::ranges::all_of(net_counts(find_twins(mesh)), [](int count) { return count == 0; });
}

}  // namespace

MendedMesh mend(const Mesh& mesh, double slack) {
  using Kind = MendedMesh::Kind;
  const Mesh given = welded(mesh);
  const double size = bounds_of(given).magnitude();
  const auto tidied = [&](const Mesh& untidy) {
    return rounded(untidy, size, Precision::float64, 0);
  };

  Mesh closed = given;
  bool was_turned = false;
  if (!is_closed(closed) || is_two_sided(closed)) {
    closed = without_repeats(closed);
    close_junctions(closed, slack + noise * size);
    was_turned = turn_to_agree(closed);
    if (!is_closed(closed) && is_closed(given)) return {tidied(one_side_of(given)), Kind::flat};
    if (!is_closed(closed)) return {tidied(given), Kind::open};
  }
  Mesh solid = tidied(without_inner_walls(closed));
  was_turned = turn_outward(solid) || was_turned;
  if (holds_no_volume(solid, slack)) return {tidied(one_side_of(closed)), Kind::flat};
  return {std::move(solid), Kind::solid, was_turned};
}

}  // namespace deckmesh
