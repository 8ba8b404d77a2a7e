#include "kernel/brep/boundary.h"

#include "kernel/exact/predicates.h"
#include "kernel/support/buckets.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"

namespace deckmesh::brep {
namespace {

class BoundaryBuilder {
 public:
  BoundaryBuilder(const Scene& scene, const TrueMesh& mesh) : scene_(scene), mesh_(mesh) {}

  void add(const Patch& patch, bool is_turned) {
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
      Triangle triangle = patch.triangles[i];
      for (Index& vertex : triangle) {
        const auto [entry, is_new] = vertices_.try_emplace(vertex, vertices_.size());
        if (is_new) result_.mesh.vertices.push_back(mesh_.vertex(vertex));
        vertex = entry->second;
      }
      Boundary::Backing backing = backing_of(patch.solid, patch.faces[i]);
      if (is_turned) {
        std::swap(triangle[1], triangle[2]);
        backing.is_reversed = !backing.is_reversed;
      }
      result_.mesh.triangles.push_back(triangle);
      result_.backings.push_back(backing);
    }
  }

  Boundary take() { return std::move(result_); }

 private:
  Boundary::Backing backing_of(Index number, Index face) {
    const Solid& solid = scene_.solids[number];
    const TrueFace* own = scene_.true_face(number, face);
    const Vec3 normal = normalized(exact::SideTest(solid.faces[face].plane).normal());
    Vec3 middle;
    for (std::size_t i = 0; i < 3; ++i)
      middle = middle + solid.vertices[solid.corners_of(face)[i].vertex].at / 3;
    const void* key = own != nullptr ? static_cast<const void*>(own) : &solid.faces[face];
    const auto [entry, is_new] = surfaces_.try_emplace(key, surfaces_.size());
    if (is_new)
      result_.surfaces.push_back(own != nullptr ? own->surface : flat_face(normal, middle).surface);
    return {entry->second,
            dot(result_.surfaces[entry->second].level_at(middle).normal, normal) < 0};
  }

  const Scene& scene_;
  const TrueMesh& mesh_;
  Boundary result_;
  std::unordered_map<Index, Index> vertices_;
  std::unordered_map<const void*, Index> surfaces_;
};

}  // namespace

Boundary boundary_of(Mesh mesh) {
  Boundary result{std::move(mesh)};
  for (const Triangle& triangle : result.mesh.triangles) {
    const auto [a, b, c] = result.mesh.corners(triangle);
    const Vec3 normal = cross(b - a, c - a);
    result.backings.push_back({static_cast<Index>(result.surfaces.size())});
    result.surfaces.push_back(
        flat_face(normal == Vec3{} ? Vec3{0, 0, 1} : normalized(normal), a).surface);
  }
  return result;
}

std::vector<Boundary> boundaries_of(const Scene& scene, const TrueMesh& mesh,
                                    std::span<const Sides> sides, std::size_t body_count) {
  const Buckets<Index> patches_of(body_count, [&](auto add) {
    for (Index patch = 0; patch < sides.size(); ++patch) {
      for (const Index body : {sides[patch].front, sides[patch].back}) {
        if (body != no_index && sides[patch].front != sides[patch].back) add(body, patch);
      }
    }
  });
  std::vector<Boundary> result(body_count);
  parallel_for(body_count, [&](std::size_t body) {
    BoundaryBuilder builder(scene, mesh);
    for (const Index patch : patches_of[body])
      builder.add(mesh.arrangement().patches[patch], sides[patch].front == body);
    result[body] = builder.take();
  });
  return result;
}

void append(Boundary& boundary, const Boundary& more) {
  append(boundary.mesh, more.mesh);
  for (const auto& [surface, is_reversed] : more.backings)
    boundary.backings.push_back(
        {surface + static_cast<Index>(boundary.surfaces.size()), is_reversed});
  boundary.surfaces.insert(boundary.surfaces.end(), more.surfaces.begin(), more.surfaces.end());
}

Boundary seen_from(const Frame& frame, double scale, Boundary boundary) {
  const Frame turn = Frame{{}, frame.x, frame.y, frame.z}.inverse();
  const auto moved = [&](const Vec3& point) { return scale * frame.to_local(point); };
  const auto placed = [&](const Frame& own) {
    return Frame{moved(own.origin), turn.turn(own.x), turn.turn(own.y), turn.turn(own.z)};
  };
  using Kind = TrueSurface::Kind;
  const Overloaded change{
      [&](const HalfSpace& plane) -> Kind {
        return HalfSpace{turn.turn(plane.normal),
                         scale * (plane.offset - dot(plane.normal, frame.origin))};
      },
      [&](TrueSurface::Quadric quadric) -> Kind {
        quadric.frame = placed(quadric.frame);
        quadric.size *= scale;
        return quadric;
      },
      [&](const TrueSurface::Torus& torus) -> Kind {
        return TrueSurface::Torus{placed(torus.frame), scale * torus.bend_radius,
                                  scale * torus.radius};
      },
      [&](TrueSurface::Curtain curtain) -> Kind {
        curtain.frame = placed(curtain.frame);
        for (Vec3& control : curtain.controls) control = scale * control;
        return curtain;
      }};
  for (Vec3& vertex : boundary.mesh.vertices) vertex = moved(vertex);
  for (TrueSurface& surface : boundary.surfaces)
    surface = TrueSurface(std::visit(change, surface.kind()));
  return boundary;
}

}  // namespace deckmesh::brep
