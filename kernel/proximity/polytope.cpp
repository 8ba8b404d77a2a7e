#include "kernel/proximity/polytope.h"

#include "kernel/geometry/half_spaces.h"

namespace deckmesh::proximity {

Polytope::Polytope(const Bounds& box) {
  if (box.empty()) return;
  corners_.reserve(24);
  for (Index number = 0; number < 8; ++number) {
    Corner& corner = corners_.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      corner.at[axis] = (number >> axis & 1U) != 0 ? box.high[axis] : box.low[axis];
      // At every other corner, the three axes go round the other way.
      const Index edge = std::popcount(number) % 2 == 0 ? axis : (3 - axis) % 3;
      corner.twins[edge] = 3 * (number ^ 1U << axis) + (3 - edge) % 3;
    }
  }
}

void Polytope::link(Index edge, Index twin) {
  corners_[edge / 3].twins[edge % 3] = twin;
  corners_[twin / 3].twins[twin % 3] = edge;
}

void Polytope::remove(Index corner) {
  if (corner + 1 < corners_.size()) {
    corners_[corner] = corners_.back();
    for (Index i = 0; i < 3; ++i) link(3 * corner + i, corners_[corner].twins[i]);
  }
  corners_.pop_back();
}

bool Polytope::cut(const HalfSpace& half_space, Index face) {
  const auto count = static_cast<Index>(corners_.size());
  const auto height = [&](Index corner) { return height_over(half_space, corners_[corner].at); };
  boost::container::small_vector<Index, 32> gone;
  for (Index corner = count; corner-- > 0;) {
    if (height(corner) > 0) gone.push_back(corner);
  }
  if (gone.size() == count) {
    corners_.clear();
    return count > 0;
  }
  for (const Index beyond : gone) {
    for (Index i = 0; i < 3; ++i) {
      const Index edge = corners_[beyond].twins[i];
      const double below = height(edge / 3);
      if (below > 0) continue;
      const Corner& kept = corners_[edge / 3];
      Corner made{kept.at + below / (below - height(beyond)) * (corners_[beyond].at - kept.at)};
      made.faces = {corners_[beyond].faces[i], kept.faces[edge % 3], face};
      corners_.push_back(made);
      link(edge, static_cast<Index>(3 * (corners_.size() - 1)));
    }
  }
  for (Index made = count; made < corners_.size(); ++made) {
    Index edge = next(3 * made);
    while (edge / 3 < count) edge = next(edge);
    link(edge, 3 * made + 2);
  }
  for (const Index corner : gone) remove(corner);
  return !gone.empty();
}

std::vector<Vec3> Polytope::points() const {
  std::vector<Vec3> result(corners_.size());
  std::ranges::transform(corners_, result.begin(), &Corner::at);
  return result;
}

double Polytope::volume() const {
  double sum = 0;
  for_each_face([&](Index /*face*/, std::span<const Vec3> polygon) {
    sum += dot(polygon[0] - corners_[0].at, area_vector_of(polygon)) / 3;
  });
  return sum;
}

}  // namespace deckmesh::proximity
