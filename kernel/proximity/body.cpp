#include "kernel/proximity/body.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entity_measures.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/faceting/facet_section.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/meshes/subsets.h"
#include "kernel/support/overloaded.h"

namespace deckmesh::proximity {
namespace {

using Role = Chunk::Role;

/// Past so many, cutting a mesh into convex cells seldom ends in few of them.
constexpr std::size_t most_triangles_to_cut = 200;

Vec3 with_noise(const Vec3& slack, const Shape& shape) {
  return slack + noise * bounds_of(shape).magnitude() * Vec3{1, 1, 1};
}

/// Whether it is one shell, with no handle that is pinched to an edge.
bool is_one_plain_shell(const Mesh& mesh) {
  bool is_manifold = true;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) { is_manifold &= uses.size() == 2; });
  return is_manifold && components_of(mesh).size() == 1;
}

std::vector<Vec3> landmarks_of(const FaceSet& set) {
  const Mesh& mesh = set.faces->mesh();
  const Components components = components_of(mesh);
  std::vector<Vec3> points;
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    if (components.of_triangle[i] == points.size())
      points.push_back(set.frame.to_world(mesh.vertices[mesh.triangles[i][0]]));
  }
  return points;
}

}  // namespace

Body::Body(const Model& model, Index object, std::span<const Surface* const> surfaces,
           const Fineness& fineness)
    : model_(&model) {
  model.regions[object].expression.for_each_shape(
      [&](Index entity) { add_entity(entity, fineness); });
  for (const Surface* surface : surfaces) {
    const auto& set = std::get<FaceSet>(surface->shape);
    add_shell({set, no_index, with_noise(surface->slack, set)});
  }
  for (const Chunk& chunk : solids_) {
    box_.include(chunk.box);
    slack_ = std::max(slack_, magnitude(chunk.slack));
  }
  auto count = static_cast<Index>(solids_.size());
  for (Shell& shell : shells_) {
    shell.first = count;
    count += static_cast<Index>(shell.set.faces->mesh().triangles.size());
  }
}

void Body::add_entity(Index entity, const Fineness& fineness) {
  const Shape& shape = model_->shapes[entity];
  const Vec3 slack = with_noise(model_->slack.empty() ? Vec3{} : model_->slack[entity], shape);
  const std::optional<double> volume = volume_of_entity(shape);
  if (volume == 0.0) return;
  const auto add = [&](const Chunk::Form& form) { solids_.emplace_back(form, entity, slack); };
  const auto add_slices = [&](const Bend& bend) {
    const double angle = degrees(std::min(bend.angle, full_turn));
    const int count = static_cast<int>(std::ceil(angle / 45.01));
    const auto arm = [&](int i) {
      return Vec3{cos_degrees(angle * i / count), sin_degrees(angle * i / count), 0};
    };
    for (int i = 0; i < count; ++i)
      add(Slice{axis_of(bend), bend.bend_radius, bend.radius, {arm(i), arm(i + 1)}});
  };
  const auto add_prisms = [&](const Sweep& sweep) {
    if (volume && has_plain_section(shape)) {
      for (const Strip& strip : strips_of(*sweep.section)) add(Prism{&sweep, strip});
    } else {
      const auto faces = std::make_shared<FaceMesh>(welded(facet_entity(shape, fineness)));
      is_intricate_ = true;
      add_shell({{{}, faces}, entity, slack, Role::skin});
    }
  };
  std::visit(
      Overloaded{[&](const Box& box) { add(box); }, [&](const Ellipsoid& ball) { add(ball); },
                 [&](const Dish& dish) { add(dish); }, add_slices, add_prisms,
                 [&](const FaceSet& set) { add_face_set(set, entity, slack); },
                 [&](const auto& /*straight tube*/) {
                   const auto [start, end] = ends_of(shape);
                   add(Tube{{start.frame.origin, end.frame.origin},
                            {start.radius, end.radius},
                            start.frame.z});
                 }},
      shape);
}

void Body::add_face_set(const FaceSet& set, Index entity, const Vec3& slack) {
  const Mesh& own = set.faces->mesh();
  const auto crosses = [&] { return !set.faces->record().is_sound && find_crossing(welded(own)); };
  std::optional<std::vector<MeshCell>> cells;
  if (own.triangles.size() <= most_triangles_to_cut && !set.faces->record().crossing &&
      is_one_plain_shell(own)) {
    const Mesh mesh = facet_entity(set, {});
    const Bounds box = bounds_of(mesh);
    const double flatness = std::max(noise / 4 * box.magnitude(),
                                     std::min(magnitude(slack) / 50, 1e-5 * box.diagonal()));
    if (std::optional<MeshCell> cell = as_one_cell(mesh, flatness)) {
      cells.emplace().push_back(std::move(*cell));
    } else if (!crosses()) {
      cells = cells_of(mesh, flatness);
    }
  }
  if (!cells) {
    is_intricate_ = true;
    // Shells that only cross each other still have a union.
    const bool is_solid = !crosses() || components_of(own).size() > 1;
    return add_shell({set, entity, slack, is_solid ? Role::skin : Role::sheet});
  }
  for (MeshCell& cell : *cells) {
    const MeshCell& kept = cells_.emplace_back(std::move(cell));
    solids_.emplace_back(Polygonal{kept.corners, kept.walls, kept.warp}, entity, slack);
  }
}

void Body::add_shell(Shell shell) {
  const Mesh& mesh = shell.set.faces->mesh();
  if (mesh.triangles.empty()) return;
  if (shell.role == Role::skin) {
    shell.thickness = std::min(8 * length(shell.slack), thickness_of(mesh) / 4);
    shell.landmarks = landmarks_of(shell.set);
  }
  box_.include(bounds_of(shell.set));
  slack_ = std::max(slack_, magnitude(shell.slack));
  shells_.push_back(std::move(shell));
}

const std::vector<Plate>& Body::plates() const {
  return plates_.get([&] {
    std::vector<Plate> all;
    for (const Shell& shell : shells_) {
      const Mesh& mesh = shell.set.faces->mesh();
      for (Index i = 0; i < mesh.triangles.size(); ++i) {
        Plate& own =
            all.emplace_back(Plate{mesh.corners(mesh.triangles[i]), {0, 0, 1}, shell.thickness});
        for (Vec3& corner : own.corners) corner = shell.set.frame.to_world(corner);
        if (const Vec3 normal = normal_of(mesh, i); normal != Vec3{})
          own.normal = shell.set.frame.turn(normalized(normal));
      }
    }
    return all;
  });
}

const Plate* Body::triangle(Index chunk) const {
  return chunk < solids_.size() ? nullptr : &plates()[chunk - solids_.size()];
}

Chunk Body::chunk(Index number) const {
  if (number < solids_.size()) return solids_[number];
  const Shell& shell = *std::prev(std::ranges::upper_bound(shells_, number, {}, &Shell::first));
  return {*triangle(number), shell.entity, shell.slack, shell.role};
}

const BoxTree& Body::tree() const {
  return tree_.get([&] {
    return BoxTree(solids_.size() + (shells_.empty() ? 0 : plates().size()),
                   [&](Index number) { return chunk(number).box; });
  });
}

bool Body::holds(const Vec3& point) const {
  Index tried = no_index;
  const auto is_in = [&](Index entity) {
    return std::exchange(tried, entity) != entity &&
           side_of(model_->shapes[entity], point) == Side::inside;
  };
  bool is_inside = std::ranges::any_of(
      shells_, [&](const Shell& shell) { return shell.role == Role::skin && is_in(shell.entity); });
  if (solids_.empty()) return is_inside;
  tree().for_each_meeting({point, point}, [&](Index chunk) {
    is_inside = is_inside || (chunk < solids_.size() && is_in(solids_[chunk].entity));
  });
  return is_inside;
}

}  // namespace deckmesh::proximity
