#include "kernel/faceting/true_faces.h"

#include "kernel/detail/scanner.h"
#include "kernel/geometry/noise.h"

namespace deckmesh {
namespace {

/// The corners of a chord lie on its curve, but perhaps on a neighbouring one too.
const TrueFace* nearest_wall(const Solid& solid, Index face, const FaceTree& walls) {
  std::array<Vec3, 3> corners;
  for (std::size_t i = 0; i < 3; ++i)
    corners[i] = solid.vertices[solid.corners_of(face)[i].vertex].at;
  const Vec3 middle = (corners[0] + corners[1] + corners[2]) / 3;
  const double margin = 1e-3 * Bounds::of(corners).diagonal() + 100 * noise * magnitude(middle);
  const TrueFace* best = nullptr;
  double least = Bounds::infinity;
  walls.for_each_near(Bounds{middle, middle}.padded(margin), [&](const TrueFace& wall) {
    const auto distance = [&](const Vec3& point) {
      return std::abs(wall.surface.level_at(point).height);
    };
    const double misfit = distance(corners[0]) + distance(corners[1]) + distance(corners[2]) +
                          distance(middle) / 1000;
    if (misfit >= least || !wall.holds(middle, margin + wall.sag)) return;
    least = misfit;
    best = &wall;
  });
  return best;
}

}  // namespace

TrueFaces::TrueFaces(const Solid& solid, const SettledShape& settled,
                     std::span<const TrueFace> faces) {
  if (std::ranges::none_of(faces, &TrueFace::is_curved)) return;
  size_ = solid.faces.size();
  // The faces that clipping makes come last.
  if (std::holds_alternative<SettledEllipsoid>(settled) && size_ > 0 &&
      solid.faces.back().finish.surface == 0) {
    of_all_ = faces.data();
    return;
  }
  const auto* mesh = std::get_if<SettledMesh>(&settled);
  const bool is_revolution = std::holds_alternative<SettledRevolution>(settled);
  const std::span<const TrueFace> walls =
      is_revolution || faces.size() == 1 ? faces : faces.subspan(2);
  FaceTree tree;
  if (walls.size() > 1) tree = FaceTree(addresses_of(walls), 2);

  each_.resize(size_);
  for (Index face = 0; face < size_; ++face) {
    // The wall of a tube or a sweep is surface 0, and its ends are 1 and 2.
    const Index surface =
        (mesh != nullptr ? mesh->finishes[face] : solid.faces[face].finish).surface;
    if (surface == 0 || is_revolution) {
      each_[face] = walls.size() == 1 ? walls.data() : nearest_wall(solid, face, tree);
    } else if (mesh != nullptr) {
      each_[face] = &faces[surface - 1];
    }
  }
}

}  // namespace deckmesh
