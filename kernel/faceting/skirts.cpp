#include "kernel/faceting/skirts.h"

#include <map>

namespace deckmesh {
namespace {

/// Directions that differ by less than this, in radians, are one.
constexpr double same_direction = 1e-7;

class SkirtBuilder {
 public:
  SkirtBuilder(const SheetSurface& sheet, const Bounds& box) : sheet_(sheet), mesh_(sheet.mesh()) {
    Bounds all = box;
    all.include(bounds_of(mesh_));
    span_ = all.diagonal();
  }

  Mesh take() { return std::move(mesh_); }

  void add_tangent(const std::vector<RimEdge>& loop) {
    // At each rim vertex, the far ends of a fan from the strip before it to the strip after it.
    std::vector<std::vector<Index>> fans;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Index vertex = loop[i].from;
      std::vector<Index>& fan = fans.emplace_back();
      for (const Vec3& direction : fan_at(loop[(i + loop.size() - 1) % loop.size()], loop[i])) {
        fan.push_back(add_vertex(at(vertex) + 2 * span_ * direction));
      }
      for (std::size_t k = 1; k < fan.size(); ++k)
        mesh_.triangles.push_back({vertex, fan[k - 1], fan[k]});
    }
    for (std::size_t i = 0; i < loop.size(); ++i) {
      add_strip(loop[i].from, loop[i].to, fans[i].back(), fans[(i + 1) % loop.size()].front());
    }
  }

  void add_radial(const std::vector<RimEdge>& loop, const Vec3& up, const Bounds& box) {
    Vec3 middle;
    double plan_area = 0;
    std::vector<Index> ring;
    for (const RimEdge& edge : loop) {
      const Vec3 origin = at(loop[0].from);
      const double area = dot(cross(at(edge.from) - origin, at(edge.to) - origin), up);
      middle = middle + area / 3 * (origin + at(edge.from) + at(edge.to));
      plan_area += area;
      ring.push_back(edge.from);
    }
    if (plan_area == 0) return;
    middle = middle / plan_area;
    if (plan_area < 0) {
      const Index hub = add_vertex(on_surface(middle, up, span_ / 1000));
      for (const RimEdge& edge : loop) mesh_.triangles.push_back({edge.to, edge.from, hub});
      return;
    }
    // Rings are close at the rim, where the surface changes most, and widen from there.
    for (double step = box.diagonal() / 1000, covered = 0; covered < 2 * span_; step *= 1.4) {
      covered += step;
      std::vector<Index> next;
      for (const Index vertex : ring) {
        const Vec3 arm = at(vertex) - middle;
        const Vec3 point = at(vertex) + step * normalized(arm - dot(arm, up) * up);
        const bool matters = box.padded(4 * step).meets({point, point});
        next.push_back(add_vertex(matters ? on_surface(point, up, step / 4) : point));
      }
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const std::size_t j = (i + 1) % ring.size();
        add_strip(ring[i], ring[j], next[i], next[j]);
      }
      ring = std::move(next);
    }
  }

 private:
  Vec3 at(Index vertex) const { return mesh_.vertices[vertex]; }

  Index add_vertex(const Vec3& point) {
    mesh_.vertices.push_back(point);
    return static_cast<Index>(mesh_.vertices.size() - 1);
  }

  void add_strip(Index from, Index to, Index beyond_from, Index beyond_to) {
    mesh_.triangles.push_back({to, from, beyond_from});
    mesh_.triangles.push_back({to, beyond_from, beyond_to});
  }

  Vec3 outward_of(const RimEdge& edge) const {
    return normalized(cross(at(edge.to) - at(edge.from), sheet_.normal(edge.triangle)));
  }

  /// Where the rim turns outward, the vertex is the nearest point of a wedge, in which the surface
  /// is at right angles to the vertex's normal. Steps lead to it from the strips on either side.
  std::vector<Vec3> fan_at(const RimEdge& before, const RimEdge& after) const {
    const Vec3 first = outward_of(before);
    const Vec3 last = outward_of(after);
    const Vec3 up = sheet_.vertex_normal(after.from);
    const Vec3 incoming = normalized(at(before.to) - at(before.from));
    const Vec3 outgoing = normalized(at(after.to) - at(after.from));
    if (length(first - last) <= same_direction) return {first};
    if (length(incoming - outgoing) <= same_direction) return {first, last};
    const Vec3 wedge_start = normalized(cross(incoming, up));
    const Vec3 wedge_end = normalized(cross(outgoing, up));
    if (dot(cross(wedge_start, wedge_end), up) <= same_direction) return {normalized(first + last)};

    std::vector<Vec3> fan{first};
    for (const Vec3& direction :
         {wedge_start, normalized(wedge_start + wedge_end), wedge_end, last}) {
      if (length(direction - fan.back()) > same_direction) fan.push_back(direction);
    }
    return fan;
  }

  /// The place above or below `point` where the side changes, sought in growing steps.
  Vec3 on_surface(Vec3 point, const Vec3& up, double step) const {
    const auto is_behind = [&](const Vec3& p) { return sheet_.signed_distance(p) < 0; };
    const bool starts_behind = is_behind(point);
    Vec3 other = point;
    for (; is_behind(other) == starts_behind; step *= 2) {
      if (step > span_) return point;
      other = point + (starts_behind ? step : -step) * up;
    }
    for (int i = 0; i < 16; ++i) {
      const Vec3 half = 0.5 * (point + other);
      (is_behind(half) == starts_behind ? point : other) = half;
    }
    return point;
  }

  const SheetSurface& sheet_;
  Mesh mesh_;
  /// Further than this from any point of the sheet is outside the box.
  double span_ = 0;
};

}  // namespace

std::optional<RimLoops> rim_of(const SheetSurface& sheet) {
  std::multimap<Index, RimEdge> edges;
  for (Index triangle = 0; triangle < sheet.mesh().triangles.size(); ++triangle) {
    const Triangle& corners = sheet.mesh().triangles[triangle];
    for (std::size_t i = 0; i < 3; ++i) {
      const RimEdge edge{corners[i], corners[(i + 1) % 3], triangle};
      if (sheet.triangles_along(edge.from, edge.to).size() > 1) return std::nullopt;
      if (sheet.triangles_along(edge.to, edge.from).empty()) edges.emplace(edge.from, edge);
    }
  }
  RimLoops rim;
  while (!edges.empty()) {
    std::vector<RimEdge>& loop = rim.emplace_back();
    // As many rim edges leave a vertex as reach it, so the walk can end only where it began.
    for (auto next = edges.begin(); loop.empty() || loop.back().to != loop.front().from;
         next = edges.lower_bound(loop.back().to)) {
      loop.push_back(next->second);
      edges.erase(next);
    }
  }
  return rim;
}

Mesh with_tangent_skirt(const SheetSurface& sheet, const RimLoops& rim, const Bounds& box) {
  SkirtBuilder builder(sheet, box);
  for (const auto& loop : rim) builder.add_tangent(loop);
  return builder.take();
}

Mesh with_radial_skirt(const SheetSurface& sheet, const RimLoops& rim, const Bounds& box) {
  const auto& vertices = sheet.mesh().vertices;
  Vec3 up;
  for (const auto& loop : rim) {
    for (const RimEdge& edge : loop)
      up = up + cross(vertices[edge.from] - vertices[0], vertices[edge.to] - vertices[0]);
  }
  SkirtBuilder builder(sheet, box);
  if (up == Vec3{}) return builder.take();
  for (const auto& loop : rim) builder.add_radial(loop, normalized(up), box);
  return builder.take();
}

}  // namespace deckmesh
