// Each triangle is cut into n² flat ones with their corners on the true surfaces. The volume within
// those is off by a series in 1/n², whose first two terms go when three values of n are compared.
// On a plane or an ellipsoid the volume has a closed form, and only the outline need be cut.

#include "kernel/space/true_volumes.h"

#include <numbers>

#include "kernel/exact/tetrahedra.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

constexpr std::size_t levels = 3;

/// Some triangles of a patch, and what they add to a volume at each level of subdivision, from the
/// finest.
struct Batch {
  static constexpr std::size_t size = 256;

  Index patch = no_index;
  std::size_t first = 0;
  /// If set, the batch is for this body alone, which is so thin that doubles would lose its volume.
  /// The origin is then given.
  Index thin_body = no_index;
  Vec3 origin{};
  /// Of the cones from the origin.
  std::array<double, levels> volumes{};
  std::array<exact::DoubleDouble, levels> precise{};
  /// A third of the area, as a vector, which tells the same for any other origin.
  std::array<Vec3, levels> thirds{};
  double area = 0;
  /// The sum of the squares of the longest edges, and how far the triangles reach from the origin.
  double bulk = 0;
  double reach = 0;
};

class Subdivider {
 public:
  Subdivider(const TrueMesh& mesh, std::size_t steps, Batch& batch)
      : mesh_(mesh), steps_(steps), batch_(batch), grid_((steps + 1) * (steps + 1)) {}

  void run() {
    const std::vector<Triangle>& triangles = mesh_.arrangement().patches[batch_.patch].triangles;
    if (batch_.thin_body == no_index) batch_.origin = mesh_.vertex(triangles[batch_.first][0]);
    for (std::size_t i = batch_.first; i < std::min(triangles.size(), batch_.first + Batch::size);
         ++i) {
      const Triangle& triangle = triangles[i];
      face_ = mesh_.face_of(batch_.patch, i);
      for (std::size_t k = 0; k < 3; ++k) corners_[k] = mesh_.vertex(triangle[k]);
      batch_.area += length(cross(corners_[1] - corners_[0], corners_[2] - corners_[0])) / 2;
      batch_.bulk += std::pow(Bounds::of(corners_).diagonal(), 2);
      batch_.reach = std::max(
          batch_.reach, magnitude(corners_[0] - batch_.origin) + Bounds::of(corners_).diagonal());
      if (is_on_ball()) batch_.reach = std::max(batch_.reach, face_->radius);
      if (face_ == nullptr || !face_->is_curved() || is_on_ball()) {
        add_by_outline(triangle);
      } else {
        trace_edges(triangle);
        add_curved();
      }
    }
  }

 private:
  void add(std::size_t level, const Vec3& a, const Vec3& b, const Vec3& c) {
    if (batch_.thin_body != no_index) {
      batch_.precise[level] = batch_.precise[level] + exact::six_volumes(batch_.origin, a, b, c);
      return;
    }
    const Vec3 third = (1.0 / 6) * cross(b - a, c - a);
    batch_.volumes[level] += dot(a - batch_.origin, third);
    batch_.thirds[level] = batch_.thirds[level] + third;
  }

  /// The closed form has too few digits for a thin body.
  bool is_on_ball() const {
    return face_ != nullptr && face_->layout == TrueFace::Layout::ball &&
           batch_.thin_body == no_index;
  }

  /// What lies between a triangle and the ball, as seen from its centre.
  double bulge_over(const Vec3& a, const Vec3& b, const Vec3& c) const {
    if (!is_on_ball()) return 0;
    const double stretch = face_->radii.x * face_->radii.y * face_->radii.z;
    // Taken from the edges, this keeps its digits on a huge ball.
    const double six_cones = dot(a - face_->frame.origin, cross(b - a, c - a));
    const Vec3 u = face_->round_of(a);
    const Vec3 v = face_->round_of(b);
    const Vec3 w = face_->round_of(c);
    const double half_angle =
        std::atan2(six_cones / stretch, length(u) * (length(v) * length(w) + dot(v, w)) +
                                            length(v) * dot(w, u) + length(w) * dot(u, v));
    return (4 * stretch * half_angle - six_cones) / 6;
  }

  void add_by_outline(const Triangle& triangle) {
    const double bulge = bulge_over(corners_[0], corners_[1], corners_[2]);
    for (std::size_t level = 0; level < levels; ++level) {
      add(level, corners_[0], corners_[1], corners_[2]);
      batch_.volumes[level] += bulge;
    }
    for (std::size_t k = 0; face_ != nullptr && k < 3; ++k) {
      if (!mesh_.is_crease(triangle[k], triangle[(k + 1) % 3])) continue;
      std::vector<Vec3>& points = edges_[k];
      points.resize(steps_ + 1);
      mesh_.trace(triangle[k], triangle[(k + 1) % 3], face_, points);
      for (std::size_t level = 0, stride = 1; level < levels; ++level, stride *= 2) {
        for (std::size_t i = stride; i < steps_; i += stride) {
          add(level, points[0], points[i], points[i + stride]);
          batch_.volumes[level] += bulge_over(points[0], points[i], points[i + stride]);
        }
      }
    }
  }

  /// A crease or an edge on a ring gets twice the steps, as the inner points follow it.
  void trace_edges(const Triangle& triangle) {
    for (std::size_t k = 0; k < 3; ++k) {
      edges_[k].resize(
          (is_ring(face_) || mesh_.is_crease(triangle[k], triangle[(k + 1) % 3]) ? 2 : 1) * steps_ +
          1);
      mesh_.trace(triangle[k], triangle[(k + 1) % 3], face_, edges_[k]);
    }
  }

  /// `shares` are those of the three corners, in steps.
  Vec3 point_at(const std::array<std::size_t, 3>& shares) const {
    const auto share = [&](std::size_t k) {
      return static_cast<double>(shares[k % 3]) / static_cast<double>(steps_);
    };
    Vec3 point = corners_[0] +
                 (share(1) * (corners_[1] - corners_[0]) + share(2) * (corners_[2] - corners_[0]));
    for (std::size_t k = 0; k < 3; ++k) {
      if (shares[(k + 2) % 3] == 0)
        return edges_[k][shares[(k + 1) % 3] * (edges_[k].size() - 1) / steps_];
    }
    for (std::size_t k = 0; k < 3; ++k) {
      if (edges_[k].size() == steps_ + 1) continue;
      // This blend of the crease's bulge is smooth, and fades out at the other two edges.
      const double along = (1 + share(k + 1) - share(k)) / 2;
      const Vec3 bulge = edges_[k][steps_ + shares[(k + 1) % 3] - shares[k]] -
                         (corners_[k] + along * (corners_[(k + 1) % 3] - corners_[k]));
      point = point + share(k) * share(k + 1) / (along * (1 - along)) * bulge;
    }
    return face_->surface.foot_of(point);
  }

  void add_curved() {
    const auto at = [&](std::size_t i, std::size_t j) -> Vec3& {
      return grid_[i * (steps_ + 1) + j];
    };
    for (std::size_t i = 0; i <= steps_; ++i) {
      for (std::size_t j = 0; i + j <= steps_; ++j) at(i, j) = point_at({steps_ - i - j, i, j});
    }
    for (std::size_t level = 0, stride = 1; level < levels; ++level, stride *= 2) {
      for (std::size_t i = 0; i < steps_; i += stride) {
        for (std::size_t j = 0; i + j < steps_; j += stride) {
          add(level, at(i, j), at(i + stride, j), at(i, j + stride));
          if (i + j + stride < steps_)
            add(level, at(i + stride, j), at(i + stride, j + stride), at(i, j + stride));
        }
      }
    }
  }

  const TrueMesh& mesh_;
  std::size_t steps_;
  Batch& batch_;
  // Of the triangle in hand.
  const TrueFace* face_ = nullptr;
  std::array<Vec3, 3> corners_;
  std::array<std::vector<Vec3>, 3> edges_;
  std::vector<Vec3> grid_;
};

/// Of one body, measured from a point of its own so that a small one far out keeps its digits.
class Sum {
 public:
  void add(const Batch& batch, double sign) {
    if (!origin_) origin_ = batch.origin;
    const Vec3 step = batch.origin - *origin_;
    for (std::size_t level = 0; level < levels; ++level) {
      const exact::DoubleDouble plain(6 * (batch.volumes[level] + dot(step, batch.thirds[level])));
      six_volumes_[level] =
          six_volumes_[level] + exact::DoubleDouble(sign) * (batch.precise[level] + plain);
    }
    of_points_ += 0x1p-54 * batch.area * (magnitude(batch.origin) + batch.reach);
    if (batch.thin_body == no_index)
      of_sums_ += 0x1p-56 * batch.bulk * (magnitude(step) + batch.reach);
  }

  const std::optional<Vec3>& origin() const { return origin_; }
  double rounding_of_sums() const { return of_sums_; }

  /// No more steps would lessen an error that is only rounding, so that counts as none.
  TrueVolume limit() const {
    const auto extrapolated = [&](std::size_t level) {
      return (six_volumes_[level].high + (six_volumes_[level] - six_volumes_[level + 1]).high / 3) /
             6;
    };
    const double correction = (extrapolated(0) - extrapolated(1)) / 15;
    return {extrapolated(0) + correction,
            std::max(0.0, std::abs(correction) - of_points_ - of_sums_)};
  }

 private:
  std::optional<Vec3> origin_;
  std::array<exact::DoubleDouble, levels> six_volumes_{};
  // How much rounding may have changed them.
  double of_points_ = 0;
  double of_sums_ = 0;
};

class Integrator {
 public:
  Integrator(const TrueMesh& mesh, std::span<const Sides> sides, std::size_t body_count,
             double accuracy)
      : mesh_(mesh),
        sides_(sides),
        accuracy_(accuracy),
        result_(body_count),
        steps_(body_count, 4),
        thin_origins_(body_count) {}

  std::vector<TrueVolume> run() {
    const std::size_t most_steps = accuracy_ < 1e-5 ? 64 : 16;
    constexpr double most_triangles = 5e7;
    for (std::size_t steps = 4; steps <= most_steps;) {
      std::vector<Batch> batches = batches_for(steps);
      double triangles = 0;
      for (const Batch& batch : batches)
        triangles += static_cast<double>(std::min(Batch::size, size_of(batch.patch) - batch.first) *
                                         steps * steps);
      if (steps > 4 && triangles > most_triangles) break;
      parallel_for(batches.size(),
                   [&](std::size_t i) { Subdivider(mesh_, steps, batches[i]).run(); });
      add_up(batches, steps);
      // Bodies that are measured alike add up exactly, which is worth a little more work.
      if (std::ranges::count(steps_, 2 * steps) > 0 && steps_.size() < 1000 && triangles < 5e5 &&
          2 * steps <= most_steps)
        std::ranges::replace(steps_, 0, 2 * steps);
      if (std::ranges::count(steps_, steps) == 0) steps *= 2;
    }
    return std::move(result_);
  }

 private:
  std::size_t size_of(Index patch) const {
    return mesh_.arrangement().patches[patch].triangles.size();
  }
  bool wants(Index body, std::size_t steps) const {
    return body != no_index && steps_[body] == steps;
  }

  std::vector<Batch> batches_for(std::size_t steps) const {
    std::vector<Batch> batches;
    for (Index patch = 0; patch < sides_.size(); ++patch) {
      const auto add = [&](Index thin_body, const Vec3& origin) {
        for (std::size_t first = 0; first < size_of(patch); first += Batch::size)
          batches.push_back({patch, first, thin_body, origin});
      };
      bool is_wanted_plain = false;
      for (const Index body : {sides_[patch].front, sides_[patch].back}) {
        if (sides_[patch].front == sides_[patch].back || !wants(body, steps)) continue;
        const std::optional<Vec3>& origin = thin_origins_[body];
        if (origin) add(body, *origin);
        is_wanted_plain = is_wanted_plain || !origin;
      }
      if (is_wanted_plain) add(no_index, {});
    }
    return batches;
  }

  void add_up(std::span<const Batch> batches, std::size_t steps) {
    std::vector<Sum> sums(result_.size());
    for (const Batch& batch : batches) {
      for (const auto& [body, sign] :
           {std::pair{sides_[batch.patch].back, 1}, {sides_[batch.patch].front, -1}}) {
        if (wants(body, steps) && batch.thin_body == (thin_origins_[body] ? body : no_index))
          sums[body].add(batch, sign);
      }
    }
    for (Index body = 0; body < sums.size(); ++body) {
      if (steps_[body] != steps) continue;
      result_[body] = sums[body].limit();
      const double allowed = accuracy_ * std::abs(result_[body].volume);
      if (sums[body].rounding_of_sums() > allowed) {
        thin_origins_[body] = sums[body].origin();
      } else {
        steps_[body] = result_[body].error > allowed ? 2 * steps : 0;
      }
    }
  }

  const TrueMesh& mesh_;
  std::span<const Sides> sides_;
  double accuracy_;
  // By body.
  std::vector<TrueVolume> result_;
  /// With which it is to be measured next, or zero.
  std::vector<std::size_t> steps_;
  std::vector<std::optional<Vec3>> thin_origins_;
};

/// The commonest patch by far, and much the quickest.
std::optional<double> volume_before_whole_ball(const Patch& patch, std::span<const Vec3> vertices,
                                               const Scene& scene) {
  const TrueFace* ball = scene.true_face(patch.solid, patch.faces[0]);
  if (ball == nullptr || ball->layout != TrueFace::Layout::ball || scene.is_clipped[patch.solid])
    return std::nullopt;
  if (patch.triangles.size() < scene.true_faces[patch.solid].size()) return std::nullopt;
  // Two holes can face opposite ways, but then faces are missing or cut.
  std::size_t faces = 1;
  for (std::size_t i = 1; i < patch.faces.size(); ++i)
    faces += patch.faces[i] != patch.faces[i - 1] ? 1 : 0;
  if (faces != scene.true_faces[patch.solid].size()) return std::nullopt;
  double six_volumes = 0;
  Vec3 opening;
  for (const auto& [a, b, c] : patch.triangles) {
    const Vec3 normal = cross(vertices[b] - vertices[a], vertices[c] - vertices[a]);
    six_volumes += dot(vertices[a] - ball->frame.origin, normal);
    opening = opening + normal;
  }
  const double whole = 4 * std::numbers::pi / 3 * ball->radii.x * ball->radii.y * ball->radii.z;
  if (magnitude(opening) > 1e-9 * ball->radius * ball->radius) return std::nullopt;
  return whole - six_volumes / 6;
}

/// For a triangle of an ellipsoid or a cylinder, whose equation is a polynomial that is easy to
/// average. The corners are in the quadric's frame.
double volume_before_quadric(const TrueSurface::Quadric& quadric,
                             const std::array<Vec3, 3>& corners) {
  const Vec3& scales = quadric.scales;
  const auto shrunk = [&](const Vec3& p) {
    return Vec3{p.x * scales.x, p.y * scales.y, p.z * scales.z};
  };
  const Vec3 a = shrunk(corners[0]);
  const Vec3 b = shrunk(corners[1]);
  const Vec3 c = shrunk(corners[2]);
  const double square = quadric.size * quadric.size;
  const double lack = 6 * square - (dot(a, a + b) + dot(b, b + c) + dot(c, c + a));
  const Vec3 gradient = shrunk(a + b + c);
  const double flux = dot(gradient, cross(corners[1] - corners[0], corners[2] - corners[0]));
  return lack * flux / (8 * dot(gradient, gradient) + std::numeric_limits<double>::min());
}

}  // namespace

std::vector<TrueVolume> true_volumes(const TrueMesh& mesh, std::span<const Sides> sides,
                                     std::size_t body_count, double accuracy) {
  return Integrator(mesh, sides, body_count, accuracy).run();
}

double volume_before(const Patch& patch, std::span<const Vec3> vertices, const Scene& scene) {
  if (const std::optional<double> whole = volume_before_whole_ball(patch, vertices, scene))
    return *whole;
  double sum = 0;
  for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
    const TrueFace* face = scene.true_face(patch.solid, patch.faces[i]);
    if (face == nullptr || !face->is_curved()) continue;
    const Vec3& a = vertices[patch.triangles[i][0]];
    const Vec3& b = vertices[patch.triangles[i][1]];
    const Vec3& c = vertices[patch.triangles[i][2]];
    if (const auto* quadric = std::get_if<TrueSurface::Quadric>(&face->surface.kind());
        quadric != nullptr && quadric->slope == 0 && quadric->lean == 0) {
      const Frame& frame = quadric->frame;
      sum += volume_before_quadric(*quadric,
                                   {frame.to_local(a), frame.to_local(b), frame.to_local(c)});
      continue;
    }
    const Vec3 normal = cross(b - a, c - a);
    // The middles of the edges give the exact mean of a parabola.
    for (const Vec3& middle : {0.5 * (a + b), 0.5 * (b + c), 0.5 * (c + a)}) {
      const TrueSurface::Level level = face->surface.level_at(middle);
      sum -= level.height * dot(level.normal, normal) / 6;
    }
  }
  return sum;
}

}  // namespace deckmesh
