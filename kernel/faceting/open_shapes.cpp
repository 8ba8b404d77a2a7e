#include "kernel/faceting/open_shapes.h"

#include <map>

#include "kernel/analytic/analytic.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

/// Gathers convex polygons into a mesh, joining them where their corners are equal.
class SurfaceBuilder {
 public:
  SurfaceBuilder(const Fineness& fineness, const std::optional<Bounds>& crop)
      : fineness_(fineness), crop_(crop) {}

  void operator()(const Panel& panel) {
    const double radius = panel.bend_radius;
    const double width = panel.x_high - panel.x_low;
    const int strips =
        radius == 0 ? 1 : steps_across(degrees(width / radius), fineness_.widest_arc(radius));
    const auto at = [&](int strip, double y) {
      const double x = std::lerp(panel.x_low, panel.x_high, static_cast<double>(strip) / strips);
      if (radius == 0) return panel.frame.to_world({x, y, 0});
      return panel.frame.to_world(
          {radius * std::sin(x / radius), y, radius * (1 - std::cos(x / radius))});
    };
    for (int i = 0; i < strips; ++i) {
      add({at(i, panel.y_low), at(i + 1, panel.y_low), at(i + 1, panel.y_high),
           at(i, panel.y_high)});
    }
  }

  void operator()(const SphericalCap& cap) {
    // The gaps along a meridian and along a parallel add up.
    const double step = Fineness{fineness_.tolerance / 2, fineness_.angle}.widest_arc(cap.radius);
    const int rows = steps_across(degrees(cap.half_angle), step);
    const int columns = 4 * steps_across(90, step);
    check_facet_count(2.0 * rows * columns);
    const auto at = [&](int row, int column) {
      const double down = degrees(cap.half_angle) * row / rows;
      const double around = 360.0 * column / columns;
      return cap.frame.to_world(cap.radius * Vec3{sin_degrees(down) * cos_degrees(around),
                                                  sin_degrees(down) * sin_degrees(around),
                                                  cos_degrees(down)});
    };
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < columns; ++j)
        add({at(i, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j)});
    }
  }

  void operator()(const FaceSet& set) {
    Mesh whole = facet_entity(set, fineness_);
    if (!crop_ || crop_->holds(bounds_of(whole))) {
      mesh_ = std::move(whole);
      return;
    }
    for (const Triangle& triangle : whole.triangles) {
      const auto corners = whole.corners(triangle);
      add({corners.begin(), corners.end()});
    }
  }

  Mesh take() { return std::move(mesh_); }

 private:
  void add(std::vector<Vec3> polygon) {
    if (crop_) {
      for (const HalfSpace& side : sides_of(box_of(*crop_))) polygon = clip_polygon(polygon, side);
    }
    for (std::size_t i = 2; i < polygon.size(); ++i) {
      if (cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]) == Vec3{}) continue;
      mesh_.triangles.push_back({vertex(polygon[0]), vertex(polygon[i - 1]), vertex(polygon[i])});
    }
  }

  Index vertex(const Vec3& at) {
    const auto [entry, is_new] = numbers_.try_emplace(at, static_cast<Index>(numbers_.size()));
    if (is_new) mesh_.vertices.push_back(at);
    return entry->second;
  }

  const Fineness& fineness_;
  const std::optional<Bounds>& crop_;
  std::map<Vec3, Index> numbers_;
  Mesh mesh_;
};

}  // namespace

Mesh facet_open_shape(const OpenShape& shape, const Fineness& fineness,
                      const std::optional<Bounds>& crop) {
  SurfaceBuilder builder(fineness, crop);
  std::visit(builder, shape);
  return builder.take();
}

}  // namespace deckmesh
