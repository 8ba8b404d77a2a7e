// The second engine. It shares the faceted solids with the first, and none of its arithmetic.

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Nef_polyhedron_3.h>
#include <CGAL/Projection_traits_3.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>

#include <map>

#include "kernel/space/engines.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Nef = CGAL::Nef_polyhedron_3<Kernel>;
using Point = Kernel::Point_3;

Point lift(const Vec3& p) {
  return {p.x, p.y, p.z};
}

Kernel::Plane_3 lift(const exact::Plane& plane) {
  const Vec3& a = *plane.a;
  if (plane.kind == exact::Plane::Kind::equation) return {a.x, a.y, a.z, -plane.b->x};
  const Point c = lift(*plane.c);
  return {lift(a), lift(*plane.b),
          plane.kind == exact::Plane::Kind::through_points ? c : lift(a) + (c - CGAL::ORIGIN)};
}

Point lift(const exact::Point& point) {
  if (point.construction == nullptr) return lift(point.at);
  const auto& recipe = point.construction->recipe();
  if (const auto* piercing = std::get_if<exact::Piercing>(&recipe)) {
    const Kernel::Line_3 line(lift(piercing->from), lift(piercing->to));
    return boost::get<Point>(CGAL::intersection(line, lift(piercing->plane)).value());
  }
  const auto& [a, b, c] = std::get<exact::Meeting>(recipe).planes;
  return boost::get<Point>(CGAL::intersection(lift(a), lift(b), lift(c)).value());
}

Nef nef_of(const Solid& solid) {
  if (solid.faces.empty()) return {Nef::EMPTY};
  CGAL::Surface_mesh<Point> mesh;
  for (const exact::Point& vertex : solid.vertices) mesh.add_vertex(lift(vertex));
  for (Index face = 0; face < solid.faces.size(); ++face) {
    std::vector<CGAL::SM_Vertex_index> polygon;
    for (const Corner& corner : solid.corners_of(face)) polygon.emplace_back(corner.vertex);
    if (!mesh.add_face(polygon).is_valid()) {
      throw InputError("--engine nef cannot take a mesh that touches itself");
    }
  }
  return Nef(mesh);
}

/// A bounded set, or all of space but that. CGAL 5.5 gets booleans of two unbounded sets wrong.
struct Body {
  Nef nef{Nef::EMPTY};
  /// Of `nef`. It spares the booleans of sets that are apart.
  Bounds bounds{};
  bool is_inverted = false;

  Body inverted() const { return {nef, bounds, !is_inverted}; }
};

Body intersection(const Body& a, const Body& b) {
  if (a.is_inverted && b.is_inverted) {
    Bounds both = a.bounds;
    both.include(b.bounds);
    return {a.nef + b.nef, both, true};
  }
  if (a.is_inverted) return intersection(b, a);
  if (!a.bounds.meets(b.bounds)) return b.is_inverted ? a : Body{};
  if (b.is_inverted) return {a.nef - b.nef, a.bounds};
  return {a.nef * b.nef, a.bounds.intersection(b.bounds)};
}

/// Surfaces have no volume, so it does not matter here whether an expression includes them.
Body evaluate(const Expression& expression, const std::vector<Body>& solids) {
  using Kind = Expression::Kind;
  if (expression.is_leaf()) return solids[expression.shape];
  if (expression.kind == Kind::complement) {
    return evaluate(expression.operands.front(), solids).inverted();
  }
  const bool is_union = expression.kind == Kind::any_of;
  Body result = Body{}.inverted();
  for (const Expression& operand : expression.operands) {
    stop_if_asked();
    const Body next = evaluate(operand, solids);
    result = intersection(result, is_union ? next.inverted() : next);
  }
  return is_union ? result.inverted() : result;
}

using Projection = CGAL::Projection_traits_3<Kernel>;
using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Projection, CGAL::Triangulation_data_structure_2<
                    CGAL::Triangulation_vertex_base_2<Projection>,
                    CGAL::Triangulation_face_base_with_info_2<
                        std::optional<bool>, Projection,
                        CGAL::Constrained_triangulation_face_base_2<Projection>>>>;

class BoundaryWriter {
 public:
  explicit BoundaryWriter(Partition& partition) : partition_(partition) {}

  void add(const Nef& nef, Index part) {
    for (auto facet = nef.halffacets_begin(); facet != nef.halffacets_end(); ++facet) {
      // A half-facet's plane points into its own volume.
      if (!facet->incident_volume()->mark() && facet->twin()->incident_volume()->mark()) {
        add_facet(facet, part);
      }
    }
  }

 private:
  void add_facet(Nef::Halffacet_const_handle facet, Index part) {
    Triangulation triangulation(Projection(facet->plane().orthogonal_vector()));
    // The outline has the facet on one side. An edge that is run through both ways is a slit.
    std::map<std::pair<Point, Point>, int> outline;
    for (auto cycle = facet->facet_cycles_begin(); cycle != facet->facet_cycles_end(); ++cycle) {
      if (!cycle.is_shalfedge()) {
        triangulation.insert(
            Nef::SHalfloop_const_handle(cycle)->incident_sface()->center_vertex()->point());
        continue;
      }
      const Nef::SHalfedge_const_handle start(cycle);
      auto edge = start;
      do {
        const Point& from = edge->source()->center_vertex()->point();
        const Point& to = edge->next()->source()->center_vertex()->point();
        triangulation.insert_constraint(from, to);
        ++outline[std::minmax(from, to)];
        edge = edge->next();
      } while (edge != start);
    }

    triangulation.infinite_face()->info() = false;
    std::vector<Triangulation::Face_handle> pending{triangulation.infinite_face()};
    while (!pending.empty()) {
      const auto triangle = pending.back();
      pending.pop_back();
      const auto corner = [&](int i) -> const Point& { return triangle->vertex(i % 3)->point(); };
      const bool is_inside = triangle->info().value();
      if (is_inside) {
        partition_.facets.push_back(
            {{vertex(corner(0)), vertex(corner(1)), vertex(corner(2))}, no_index, part});
      }
      for (int i = 0; i < 3; ++i) {
        if (triangle->neighbor(i)->info()) continue;
        const bool crosses =
            triangle->is_constrained(i) && outline[std::minmax(corner(i + 1), corner(i + 2))] == 1;
        triangle->neighbor(i)->info() = is_inside != crosses;
        pending.push_back(triangle->neighbor(i));
      }
    }
  }

  Index vertex(const Point& point) {
    const auto [entry, is_new] = numbers_.try_emplace(point, static_cast<Index>(numbers_.size()));
    if (is_new) {
      const auto& truth = point.exact();
      partition_.vertices.push_back(
          {CGAL::to_double(truth.x()), CGAL::to_double(truth.y()), CGAL::to_double(truth.z())});
    }
    return entry->second;
  }

  Partition& partition_;
  std::map<Point, Index> numbers_;
};

}  // namespace

Partition partition_by_nef(const Scene& scene, std::span<const Index> part_of_region) {
  std::vector<Body> solids;
  solids.reserve(scene.solids.size());
  for (const Solid& solid : scene.solids) solids.push_back({nef_of(solid), solid.bounds});
  std::vector<Body> regions;
  regions.reserve(scene.regions.size());
  for (const Expression& region : scene.regions) regions.push_back(evaluate(region, solids));

  std::map<Index, Nef> parts;
  for (std::size_t i = 0; i < regions.size(); ++i) {
    if (part_of_region[i] == no_index) continue;
    Body owned = scene.world ? intersection(regions[i], solids[*scene.world]) : regions[i];
    for (std::size_t later = i + 1; later < regions.size(); ++later) {
      stop_if_asked();
      owned = intersection(owned, regions[later].inverted());
    }
    parts[part_of_region[i]] += owned.nef;
  }

  Partition result;
  BoundaryWriter writer(result);
  // Not regularised first: CGAL 5.5 can lose a whole volume that way, and the writer needs none.
  for (const auto& [part, nef] : parts) writer.add(nef, part);
  return result;
}

}  // namespace deckmesh
