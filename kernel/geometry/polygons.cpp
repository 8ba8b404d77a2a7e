#include "kernel/geometry/polygons.h"

namespace deckmesh {

Vec3 area_vector_of(std::span<const Vec3> polygon) {
  Vec3 sum;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum = sum + cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  return 0.5 * sum;
}

Vec3 mean_of(std::span<const Vec3> points) {
  Vec3 sum;
  for (const Vec3& point : points) sum = sum + (point - points[0]);
  return points[0] + sum / static_cast<double>(points.size());
}

}  // namespace deckmesh
