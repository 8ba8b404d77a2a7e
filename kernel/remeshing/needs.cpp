#include "kernel/remeshing/needs.h"

#include "kernel/diagnostics.h"
#include "kernel/geometry/angles.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/subsets.h"

namespace deckmesh::remeshing {
namespace {

using Needs = std::vector<SizeField::Need>;

/// The area that falls to a triangle, over the square of its edge.
constexpr double area_share = 0.43;

double greatest_curvature(const TrueSurface& surface, const Vec3& point) {
  const Vec3 normal = surface.level_at(point).normal;
  if (!(length(normal) > 0.5)) return Bounds::infinity;
  const Frame frame = frame_along(normal);
  const Vec3 along_x = surface.turn_at(point, frame.x);
  const double xx = dot(along_x, frame.x);
  const double yy = dot(surface.turn_at(point, frame.y), frame.y);
  return std::abs(xx + yy) / 2 + std::hypot((xx - yy) / 2, dot(along_x, frame.y));
}

class NeedFinder {
 public:
  NeedFinder(const Reference& reference, const RemeshJob& job)
      : reference_(reference), mesh_(reference.mesh()), job_(job), longest_(job.edge_length) {}

  Needs run() const {
    double count = 0;
    for (Index i = 0; i < mesh_.triangles.size(); ++i) {
      const double size = size_for_curvature(i, middle_of(mesh_, i));
      count += length(normal_of(mesh_, i)) / 2 / (area_share * size * size);
    }
    if (!(count < facet_limit / 2))
      throw InputError(
          "well-shaped triangles would be more than 25 million; give a larger --edge-length, or "
          "for thin round parts a larger --angle");

    const std::size_t triangles = mesh_.triangles.size();
    std::vector<Needs> found(triangles + reference_.segments().size());
    parallel_for(found.size(), [&](std::size_t i) {
      if (i < triangles) {
        cover(static_cast<Index>(i), mesh_.corners(mesh_.triangles[i]), found[i]);
      } else {
        follow(reference_.segments()[i - triangles], found[i]);
      }
    });
    Needs all;
    for (const Needs& some : found) all.insert(all.end(), some.begin(), some.end());
    return all;
  }

 private:
  double size_for_curvature(Index triangle, const Vec3& point) const {
    const TrueFace* face = reference_.patch(reference_.patch_of(triangle)).face;
    if (face == nullptr) return longest_;
    const auto [tolerance, angle, keeps_volume] = job_.fineness;
    const double radius = 1 / greatest_curvature(face->surface, face->surface.foot_of(point));
    // Edges come out up to a third longer than they are asked to be.
    const double wanted = std::min(0.9 * radius * radians(std::min(angle, 45.0)),
                                   1.7 * std::sqrt(tolerance * radius));
    // The tip of a cone would have no end of them.
    return std::min(longest_, std::max(face->radius / 100, std::isnan(wanted) ? 0 : wanted));
  }

  /// To the nearest surface that runs beside this one, if that is within `reach`.
  double gap_at(Index triangle, const Vec3& point, double reach) const {
    const Vec3 normal = normalized(normal_of(mesh_, triangle));
    const Triangle& own = mesh_.triangles[triangle];
    double gap = Bounds::infinity;
    reference_.triangle_tree().for_each_meeting(
        Bounds::of(std::array{point - reach * normal, point + reach * normal}), [&](Index other) {
          const Vec3 across = normal_of(mesh_, other);
          const double facing = dot(across, normal);
          if (std::abs(facing) < 0.985 * length(across) || mesh_.triangles[other] == own) return;
          const std::array corners = mesh_.corners(mesh_.triangles[other]);
          const double height = dot(across, corners[0] - point) / facing;
          if (std::abs(height) < std::min(gap, reach) &&
              std::abs(height) > 1000 * noise * magnitude(point) &&
              distance_to(corners, point + height * normal) <= 1e-3 * std::abs(height))
            gap = std::abs(height);
        });
    return gap;
  }

  double size_at(Index triangle, const Vec3& point) const {
    // A flatter tetrahedron is too poor to compute on. But a wedge thins to nothing, and the
    // facets must stay few.
    constexpr double widest = 3;
    const double size = size_for_curvature(triangle, point);
    return std::min(size, std::max(widest * gap_at(triangle, point, size / widest), size / 8));
  }

  /// Samples a piece of a triangle about as densely as its new triangles will lie.
  void cover(Index triangle, const std::array<Vec3, 3>& corners, Needs& needs) const {
    if (normal_of(mesh_, triangle) == Vec3{}) return;
    const Vec3 middle = (corners[0] + corners[1] + corners[2]) / 3;
    const double size = size_at(triangle, middle);
    const int top = widest_corner(corners);
    const Vec3& left = corners[(top + 1) % 3];
    const Vec3& right = corners[(top + 2) % 3];
    if (length(left - right) <= 2.5 * size) {
      if (size < longest_) needs.push_back({middle, size});
    } else if (least_height(corners) < size) {
      // A sliver is sampled along its length alone.
      const int steps = static_cast<int>(std::ceil(length(left - right) / size));
      for (int i = 0; i < steps; ++i) {
        const Vec3 on_edge = left + (i + 0.5) / steps * (right - left);
        const Vec3 point = on_edge + 1e-3 * (middle - on_edge);
        if (const double own = size_at(triangle, point); own < longest_)
          needs.push_back({point, own});
      }
    } else {
      cover(triangle, {corners[top], left, 0.5 * (left + right)}, needs);
      cover(triangle, {corners[top], 0.5 * (left + right), right}, needs);
    }
  }

  /// To the nearest curve that has no corner in common with this one.
  double room_at(Index curve, const Vec3& point) const {
    const std::array<Index, 2>& ends = reference_.ends_of(curve);
    double reach = longest_;
    reference_.segment_tree().for_each_within(point, reach, [&](Index i) {
      const Reference::Segment& other = reference_.segments()[i];
      const bool is_joined = std::ranges::any_of(reference_.ends_of(other.curve), [&](Index end) {
        return end != no_index && (end == ends[0] || end == ends[1]);
      });
      if (other.curve == curve || is_joined) return;
      const Vec3 foot =
          nearest_on_segment(point, mesh_.vertices[other.ends[0]], mesh_.vertices[other.ends[1]]);
      reach = std::min(reach, length(foot - point));
    });
    return reach;
  }

  void follow(const Reference::Segment& segment, Needs& needs) const {
    const Vec3& from = mesh_.vertices[segment.ends[0]];
    const Vec3 run = mesh_.vertices[segment.ends[1]] - from;
    // A long, narrow strip would take too many.
    double least = longest_ / 16;
    for (const Index triangle : segment.triangles)
      least = std::min(least, size_for_curvature(triangle, from) / 8);
    for (double along = 0; along < length(run);) {
      const Vec3 point = from + along / length(run) * run;
      const double size = std::max(least, 2 * room_at(segment.curve, point));
      if (size < longest_) needs.push_back({point, size});
      along += std::min(size, longest_) / 2;
    }
    // A short curve needs small triangles at one place only, which are few.
    const auto [start, end] = reference_.ends_of(segment.curve);
    if (start == no_index || start == end || (segment.ends[0] != start && segment.ends[1] != start))
      return;
    const double span = length(mesh_.vertices[end] - mesh_.vertices[start]);
    needs.push_back(
        {0.5 * (mesh_.vertices[start] + mesh_.vertices[end]), std::max(1.5 * span, least / 30)});
  }

  const Reference& reference_;
  const Mesh& mesh_;
  const RemeshJob& job_;
  double longest_;
};

}  // namespace

std::vector<SizeField::Need> needs_of(const Reference& reference, const RemeshJob& job) {
  return NeedFinder(reference, job).run();
}

}  // namespace deckmesh::remeshing
