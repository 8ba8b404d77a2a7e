#pragma once

#include <optional>

#include "kernel/bounds.h"

namespace deckmesh::proximity {

/// Up to four points, and the point of their hull that is nearest to the origin. This is the step
/// of Gilbert, Johnson and Keerthi's method (1988).
class Simplex {
 public:
  /// Adds a point, and keeps only those that the nearest point needs.
  void add(const Vec3& point, const std::array<Vec3, 2>& sources) {
    at_[size_] = point;
    sources_[size_++] = sources;
    best_ = {};
    if (size_ == 1) try_corner(0);
    if (size_ == 2) try_edge(1, 0);
    if (size_ == 3) try_triangle(2, 0, 1);
    if (size_ == 4) try_tetrahedron();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (best_.weights[i] <= 0) continue;
      at_[kept] = at_[i];
      sources_[kept] = sources_[i];
      best_.weights[kept++] = best_.weights[i];
    }
    size_ = kept;
  }

  const Vec3& nearest() const { return best_.point; }
  Vec3 source(std::size_t which) const {
    const Vec3& base = sources_[0][which];
    Vec3 step;
    for (std::size_t i = 1; i < size_; ++i)
      step = step + best_.weights[i] * (sources_[i][which] - base);
    return base + step;
  }

  /// Whether it is a tetrahedron that plainly holds a point.
  bool holds(const Vec3& point) const {
    const std::optional<Weights> weights = size_ == 4 ? weights_of(point) : std::nullopt;
    return weights && std::ranges::min(*weights) > 1e-6;
  }

 private:
  using Weights = std::array<double, 4>;

  struct Candidate {
    double square = Bounds::infinity;
    Vec3 point{};
    Weights weights{};
  };

  bool takes(const Vec3& point) {
    if (!(dot(point, point) < best_.square)) return false;
    best_ = {dot(point, point), point};
    return true;
  }

  void try_corner(std::size_t a) {
    if (takes(at_[a])) best_.weights[a] = 1;
  }

  void try_edge(std::size_t a, std::size_t b) {
    const Vec3 run = at_[b] - at_[a];
    const double inverse = 1 / dot(run, run);
    const double share = -dot(at_[a], run) * inverse;
    if (!(share > 0 && share < 1)) return try_corner(share >= 1 ? b : a);
    // Rounding leaves a little along the edge, which would turn a short vector far aside.
    const Vec3 rough = at_[a] + share * run;
    if (!takes(rough - dot(rough, run) * inverse * run)) return;
    best_.weights[a] = 1 - share;
    best_.weights[b] = share;
  }

  void try_triangle(std::size_t a, std::size_t b, std::size_t c) {
    const Vec3 u = at_[b] - at_[a];
    const Vec3 v = at_[c] - at_[a];
    const Vec3 normal = cross(u, v);
    const double inverse = 1 / dot(normal, normal);
    const double of_b = dot(cross(v, at_[a]), normal) * inverse;
    const double of_c = dot(cross(at_[a], u), normal) * inverse;
    if (!(of_c > 0)) try_edge(a, b);
    if (!(of_b > 0)) try_edge(a, c);
    if (!(of_b + of_c < 1)) try_edge(b, c);
    if (!(of_b > 0 && of_c > 0 && of_b + of_c < 1) ||
        !takes(dot(normal, at_[a]) * inverse * normal))
      return;
    best_.weights[a] = 1 - of_b - of_c;
    best_.weights[b] = of_b;
    best_.weights[c] = of_c;
  }

  /// Nothing for a flat tetrahedron, whose weights are mere rounding.
  std::optional<Weights> weights_of(const Vec3& point) const {
    const std::array<Vec3, 3> edges{at_[0] - at_[3], at_[1] - at_[3], at_[2] - at_[3]};
    const double inverse = 1 / dot(edges[0], cross(edges[1], edges[2]));
    const Vec3 wanted = point - at_[3];
    Weights weights{0, 0, 0, 1};
    Vec3 found;
    for (std::size_t i = 0; i < 3; ++i) {
      weights[i] = dot(wanted, cross(edges[(i + 1) % 3], edges[(i + 2) % 3])) * inverse;
      weights[3] -= weights[i];
      found = found + weights[i] * edges[i];
    }
    return length(found - wanted) <= 1e-7 * length(wanted) ? std::optional(weights) : std::nullopt;
  }

  void try_tetrahedron() {
    const std::optional<Weights> weights = weights_of({});
    if (weights && std::ranges::min(*weights) >= 0) {
      best_ = {0, {}, *weights};
      return;
    }
    for (std::size_t i = 0; i < 4; ++i) {
      if (!weights || (*weights)[i] < 0) try_triangle((i + 1) % 4, (i + 2) % 4, (i + 3) % 4);
    }
  }

  std::array<Vec3, 4> at_;
  std::array<std::array<Vec3, 2>, 4> sources_;
  std::size_t size_ = 0;
  Candidate best_;
};

}  // namespace deckmesh::proximity
