#include "kernel/space/sounder.h"

#include <set>

#include "kernel/geometry/triangles.h"

namespace deckmesh {

Sounder::Sounder(const Survey& survey)
    : survey_(survey), all_{survey.arrangement.vertices, {}}, starts_{0} {
  for (const Wall& wall : survey.walls) {
    all_.triangles.insert(all_.triangles.end(), wall.patch.triangles.begin(),
                          wall.patch.triangles.end());
    starts_.push_back(static_cast<Index>(all_.triangles.size()));
  }
  tree_ = BoxTree(all_);
}

void Sounder::sound(Index number, Cell& cell) const {
  constexpr std::size_t enough = 8;
  const std::vector<Index> starts = starts_for(number);
  cell.point = all_.corners(all_.triangles[starts[0]])[0];
  std::size_t confirmed = 0;
  for (std::size_t i = 0; i < starts.size() && confirmed < enough; ++i) {
    const auto [a, b, c] = all_.corners(all_.triangles[starts[i]]);
    // Uneven weights keep the chord off the planes of symmetry, where edges lie.
    confirmed +=
        try_chord(starts[i], a + 0.3137 * (b - a) + 0.3571 * (c - a), number, cell) ? 1 : 0;
  }
  // Between its rows, a thin ring of facets may lie wholly beside the true one.
  for (std::size_t i = 0; i < starts.size() && !cell.is_confirmed; ++i) {
    const std::array<Vec3, 3> at = all_.corners(all_.triangles[starts[i]]);
    for (std::size_t k = 0; k < 3 && true_face_of(starts[i]) != nullptr; ++k)
      try_chord(starts[i], at[k] + 1e-5 * (at[(k + 1) % 3] - at[k] + (at[(k + 2) % 3] - at[k])),
                number, cell);
  }
}

bool Sounder::try_chord(Index triangle, const Vec3& start, Index number, Cell& cell) const {
  auto [point, reach, end] = chord_from(triangle, start, number);
  if (reach <= noise * magnitude(point) || std::isinf(reach)) return false;
  bool agrees = survey_.agrees(point, cell);
  const TrueFace* near = true_face_of(triangle);
  const TrueFace* far = true_face_of(end);
  // Between matched facets, the true cell lies beside the faceted one.
  if (!agrees && near != nullptr && far != nullptr) {
    const Vec3 foot = near->surface.foot_of(point);
    const Vec3 between = 0.5 * (foot + far->surface.foot_of(foot));
    agrees = length(between - point) <= 2 * (near->sag + far->sag) && survey_.agrees(between, cell);
    if (agrees) point = between;
  }
  if (agrees && cell.holders.size() > 1 && !survey_.model.slack.empty())
    cell.witnesses.push_back(point);
  if (std::pair{agrees, reach} <= std::pair{cell.is_confirmed, cell.clearance}) return agrees;
  cell.is_confirmed = agrees;
  cell.point = point;
  cell.clearance = reach;
  return agrees;
}

std::vector<Index> Sounder::cells_near(const Vec3& point, double reach) const {
  std::set<Index> cells;
  tree_.for_each_meeting(Bounds{point, point}.padded(reach), [&](Index triangle) {
    if (distance_to(all_.corners(all_.triangles[triangle]), point) <= reach)
      cells.insert({wall_of(triangle).front, wall_of(triangle).back});
  });
  return {cells.begin(), cells.end()};
}

std::vector<Index> Sounder::starts_for(Index cell) const {
  constexpr std::size_t most_tries = 200;
  std::vector<std::pair<double, Index>> all;
  for (const Index wall : survey_.walls_of[cell]) {
    for (Index triangle = starts_[wall]; triangle < starts_[wall + 1]; ++triangle) {
      const auto [a, b, c] = all_.corners(all_.triangles[triangle]);
      all.emplace_back(-length(cross(b - a, c - a)), triangle);
    }
  }
  const std::size_t largest = std::min(all.size(), most_tries / 2);
  std::ranges::partial_sort(all, all.begin() + static_cast<std::ptrdiff_t>(largest));
  // The largest may all lie in one thin corner, so half of the tries are spread over the rest.
  std::vector<Index> tries;
  for (std::size_t i = 0; i < all.size(); i += i < largest ? 1 : 1 + 2 * all.size() / most_tries)
    tries.push_back(all[i].second);
  return tries;
}

/// It runs along a world axis, from a point of the triangle through the cell to the next surface.
Sounder::Chord Sounder::chord_from(Index triangle, Vec3 point, Index cell) const {
  Triangle start = all_.triangles[triangle];
  if (wall_of(triangle).back == cell) std::swap(start[1], start[2]);
  const auto [p, q, r] = all_.corners(start);
  const Vec3 normal = cross(q - p, r - p);
  const int axis = dominant_axis(normal);
  const double forward = normal[axis] < 0 ? -1 : 1;
  if (normal == Vec3{}) return {};
  const double width = length(normal) / (length(q - p) + length(r - q) + length(p - r));

  Index end = no_index;
  double nearest = Bounds::infinity;
  const auto meet = [&](Index index) {
    if (std::ranges::is_permutation(all_.triangles[index], start)) return;
    const auto [a, b, c] = all_.corners(all_.triangles[index]);
    const Vec3 up = cross(b - a, c - a);
    const auto is_left = [&](const Vec3& from, const Vec3& to) {
      return cross(to - from, point - from)[axis] * up[axis] >= 0;
    };
    if (up[axis] == 0 || !is_left(a, b) || !is_left(b, c) || !is_left(c, a)) return;
    const double distance = forward * dot(up, a - point) / up[axis];
    if (distance <= noise * magnitude(point) || distance >= nearest) return;
    nearest = distance;
    end = index;
  };
  // The next surface is mostly near, and thousands may lie beyond it.
  for (const double reach : {width / 8, 4 * width, 100 * width, Bounds::infinity}) {
    Bounds ray{point, point};
    (forward > 0 ? ray.high : ray.low)[axis] += forward * reach;
    tree_.for_each_meeting(ray, meet);
    if (nearest <= reach) break;
  }
  if (std::isinf(nearest)) return {};
  point[axis] += forward * nearest / 2;
  return {point, std::min(nearest / 2, width), end};
}

const Wall& Sounder::wall_of(Index triangle) const {
  return survey_.walls[std::ranges::upper_bound(starts_, triangle) - starts_.begin() - 1];
}

const TrueFace* Sounder::true_face_of(Index triangle) const {
  const Wall& wall = wall_of(triangle);
  return survey_.scene.true_face(
      wall.patch.solid, wall.patch.faces[triangle - starts_[&wall - survey_.walls.data()]]);
}

}  // namespace deckmesh
