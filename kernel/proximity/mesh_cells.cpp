#include "kernel/proximity/mesh_cells.h"

#include "kernel/geometry/half_spaces.h"
#include "kernel/meshes/subsets.h"
#include "kernel/proximity/polytope.h"

namespace deckmesh::proximity {
namespace {

constexpr std::size_t most_cells = 64;

/// The least and the greatest height of some points.
std::pair<double, double> heights_over(const HalfSpace& plane, std::span<const Vec3> points) {
  std::pair range{Bounds::infinity, -Bounds::infinity};
  for (const Vec3& point : points) {
    const double height = height_over(plane, point);
    range = {std::min(range.first, height), std::max(range.second, height)};
  }
  return range;
}

struct Face {
  HalfSpace plane;
  /// What is left of its triangles in the cell in hand.
  std::vector<std::vector<Vec3>> polygons{};
  /// Whether all the solid is behind it.
  bool is_outermost = false;
};

/// The outermost first, as they part nothing, and then the largest.
std::vector<Face> faces_of(const Mesh& solid, double flatness) {
  std::vector<std::pair<double, Index>> by_size;
  by_size.reserve(solid.triangles.size());
  for (Index i = 0; i < solid.triangles.size(); ++i)
    by_size.emplace_back(-length(normal_of(solid, i)), i);
  std::ranges::sort(by_size);
  std::vector<Face> faces;
  for (const auto& [size, number] : by_size) {
    if (size == 0) break;
    const std::array<Vec3, 3> corners = solid.corners(solid.triangles[number]);
    const Vec3 normal = normal_of(solid, number) / -size;
    auto face = std::ranges::find_if(faces, [&](const Face& known) {
      if (dot(known.plane.normal, normal) <= 0) return false;
      const auto [low, high] = heights_over(known.plane, corners);
      return std::max(-low, high) <= flatness;
    });
    if (face == faces.end()) {
      face = faces.insert(face, Face{HalfSpace{normal, dot(normal, corners[0])}});
      face->is_outermost = heights_over(face->plane, solid.vertices).second <= flatness;
    }
    face->polygons.emplace_back(corners.begin(), corners.end());
  }
  std::ranges::stable_partition(faces, &Face::is_outermost);
  return faces;
}

/// Of the vertices that count as lying in a face.
double warp_of(const Mesh& solid, std::span<const Face> faces, double flatness) {
  double warp = 0;
  for (const Face& face : faces) {
    for (const Vec3& vertex : solid.vertices) {
      const double miss = std::abs(height_over(face.plane, vertex));
      if (miss <= flatness) warp = std::max(warp, miss);
    }
  }
  return warp;
}

class Divider {
 public:
  Divider(double flatness, double warp) : flatness_(flatness), warp_(warp) {}

  /// A cell that no face crosses is solid, as it is only ever reached from behind one.
  void divide(Polytope cell, std::vector<HalfSpace> walls, std::vector<Face> faces) {
    while (!faces.empty() && cells_.size() <= most_cells) {
      const Face first = std::move(faces.front());
      faces.erase(faces.begin());
      std::vector<Face> ahead;
      if (!first.is_outermost) ahead = take_those_ahead(first.plane, faces);
      const auto wall = static_cast<Index>(walls.size());
      if (!ahead.empty()) {
        Polytope beyond = cell;
        std::vector<HalfSpace> its_walls = walls;
        beyond.cut(its_walls.emplace_back(first.plane.opposite()), wall);
        divide(std::move(beyond), std::move(its_walls), std::move(ahead));
      }
      cell.cut(walls.emplace_back(first.plane), wall);
    }
    if (cell.empty()) return;
    volume_ += cell.volume();
    MeshCell& made = cells_.emplace_back(MeshCell{cell.points(), {}, warp_});
    cell.for_each_face([&](Index wall, std::span<const Vec3> /*polygon*/) {
      if (wall != no_index) made.walls.push_back(walls[wall]);
    });
  }

  std::optional<std::vector<MeshCell>> result(const Mesh& solid) {
    if (cells_.size() > most_cells || std::abs(volume_ - volume(solid)) > flatness_ * area(solid))
      return std::nullopt;
    return std::move(cells_);
  }

 private:
  /// What lies in the plane goes from both.
  std::vector<Face> take_those_ahead(const HalfSpace& plane, std::vector<Face>& faces) const {
    std::vector<Face> ahead;
    for (Face& face : faces) {
      Face beyond{face.plane};
      std::erase_if(face.polygons, [&](std::vector<Vec3>& polygon) {
        const auto [low, high] = heights_over(plane, polygon);
        if (high <= flatness_) return low >= -flatness_;
        if (low >= -flatness_) {
          beyond.polygons.push_back(std::move(polygon));
          return true;
        }
        beyond.polygons.push_back(clip_polygon(polygon, plane.opposite()));
        polygon = clip_polygon(polygon, plane);
        return false;
      });
      if (!beyond.polygons.empty()) ahead.push_back(std::move(beyond));
    }
    std::erase_if(faces, [](const Face& face) { return face.polygons.empty(); });
    return ahead;
  }

  double flatness_;
  double warp_;
  std::vector<MeshCell> cells_;
  double volume_ = 0;
};

}  // namespace

std::optional<MeshCell> as_one_cell(const Mesh& solid, double flatness) {
  const std::vector<Face> faces = faces_of(solid, flatness);
  MeshCell cell{solid.vertices, {}, warp_of(solid, faces, flatness)};
  for (const Face& face : faces) {
    if (!face.is_outermost) return std::nullopt;
    cell.walls.push_back(face.plane);
  }
  return cell;
}

std::optional<std::vector<MeshCell>> cells_of(const Mesh& solid, double flatness) {
  const Bounds box = bounds_of(solid);
  std::vector<Face> faces = faces_of(solid, flatness);
  Divider divider(flatness, warp_of(solid, faces, flatness));
  divider.divide(Polytope(box.padded(box.diagonal() / 10)), {}, std::move(faces));
  return divider.result(solid);
}

}  // namespace deckmesh::proximity
