#include "kernel/remeshing/reference.h"

#include "kernel/detail/seats.h"
#include "kernel/geometry/angles.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/subsets.h"
#include "kernel/remeshing/nearest.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh::remeshing {
namespace {

/// A turn that is sharp whatever the sizes.
const double sharp = radians(30);

double angle_between(const Vec3& a, const Vec3& b) {
  return std::atan2(length(cross(a, b)), dot(a, b));
}

const TrueFace* face_under(const Facet& facet, const RemeshJob& job) {
  const Index surface = facet.finish.surface;
  return surface < job.true_faces.size() && job.true_faces[surface] ? &*job.true_faces[surface]
                                                                    : nullptr;
}

Index place_in(const Triangle& triangle, Index vertex) {
  return static_cast<Index>(std::ranges::find(triangle, vertex) - triangle.begin());
}

bool is_smooth(std::span<const EdgeUse> uses, const Partition& partition, const Mesh& mesh,
               const RemeshJob& job) {
  if (uses.size() != 2 || uses[0].rises == uses[1].rises) return false;
  const Facet& one = partition.facets[uses[0].triangle];
  const Facet& other = partition.facets[uses[1].triangle];
  if (one.front != other.front || one.back != other.back) return false;
  const bool is_one_surface = one.finish.surface == other.finish.surface;
  if (face_under(one, job) != nullptr || face_under(other, job) != nullptr) return is_one_surface;

  const double turn =
      angle_between(normal_of(mesh, uses[0].triangle), normal_of(mesh, uses[1].triangle));
  const std::array corners = mesh.corners(one.corners);
  const double width = std::min(least_height(corners), least_height(mesh.corners(other.corners)));
  if (turn < sharp && turn * width <= 100 * noise * Bounds::of(corners).magnitude()) return true;
  const Index start = uses[0].rises ? uses[0].ends.first : uses[0].ends.second;
  if (!is_one_surface || turn > sharp || one.finish.is_crease(place_in(one.corners, start)))
    return false;
  // Between large triangles it takes far fewer facets to keep a fold than to follow it closely.
  return width < job.edge_length / 2 || turn * job.edge_length / 4 <= job.fineness.tolerance;
}

}  // namespace

Reference::Reference(const Partition& partition, const RemeshJob& job)
    : mesh_{partition.vertices, {}}, tolerance_(job.fineness.tolerance) {
  mesh_.triangles.reserve(partition.facets.size());
  for (const Facet& facet : partition.facets) mesh_.triangles.push_back(facet.corners);
  find_patches(partition, job);
  describe_patches(partition, job);
  find_corners(job);
  find_curves();
  triangle_tree_ = BoxTree(mesh_);
  index_rough_patches();
  lay_corners();
  segment_tree_ = BoxTree(segments_.size(), [&](Index i) {
    return Bounds::of(
        std::array{mesh_.vertices[segments_[i].ends[0]], mesh_.vertices[segments_[i].ends[1]]});
  });
}

void Reference::find_patches(const Partition& partition, const RemeshJob& job) {
  const std::size_t count = mesh_.triangles.size();
  DisjointSets patches(count);
  DisjointSets fans(3 * count);
  for_each_edge(mesh_, [&](std::span<const EdgeUse> uses) {
    const std::array ends{uses[0].ends.first, uses[0].ends.second};
    if (!is_smooth(uses, partition, mesh_, job)) {
      Segment& segment = segments_.emplace_back(Segment{ends});
      for (const EdgeUse& use : uses) segment.triangles.push_back(use.triangle);
      return;
    }
    const Index one = uses[0].triangle;
    const Index other = uses[1].triangle;
    patches.join(one, other);
    for (const Index end : ends)
      fans.join(3 * one + place_in(mesh_.triangles[one], end),
                3 * other + place_in(mesh_.triangles[other], end));
  });
  patch_of_.resize(count);
  fan_counts_.resize(mesh_.vertices.size());
  for (Index i = 0; i < count; ++i) {
    const Index first = patches.find(i);
    patch_of_[i] = first == i ? static_cast<Index>(patches_.size()) : patch_of_[first];
    if (first == i) patches_.emplace_back();
    for (Index k = 0; k < 3; ++k)
      fan_counts_[mesh_.triangles[i][k]] += fans.find(3 * i + k) == 3 * i + k ? 1 : 0;
  }
}

void Reference::describe_patches(const Partition& partition, const RemeshJob& job) {
  std::vector<double> sizes(patches_.size(), -1);
  for (Index i = 0; i < patch_of_.size(); ++i) {
    const Vec3 normal = normal_of(mesh_, i);
    if (length(normal) <= sizes[patch_of_[i]]) continue;
    sizes[patch_of_[i]] = length(normal);
    const Facet& facet = partition.facets[i];
    const TrueFace* face = face_under(facet, job);
    const bool is_against =
        face != nullptr && dot(face->surface.level_at(middle_of(mesh_, i)).normal, normal) < 0;
    patches_[patch_of_[i]] = {facet.front,
                              facet.back,
                              facet.finish.is_known != 0,
                              face,
                              is_against ? -1.0 : 1.0,
                              face == nullptr,
                              normal == Vec3{} ? Vec3{0, 0, 1} : normalized(normal),
                              mesh_.vertices[facet.corners[0]]};
  }
  const double flatness = 100 * noise * bounds_of(mesh_).magnitude();
  for (Index i = 0; i < patch_of_.size(); ++i) {
    Patch& own = patches_[patch_of_[i]];
    for (const Vec3& corner : mesh_.corners(mesh_.triangles[i]))
      own.is_flat = own.is_flat && std::abs(dot(own.normal, corner - own.point)) <= flatness;
  }
}

void Reference::find_corners(const RemeshJob& job) {
  const Buckets<const Segment*> segments_at(mesh_.vertices.size(), [&](auto add) {
    for (const Segment& segment : segments_) {
      for (const Index end : segment.ends) add(end, &segment);
    }
  });
  std::vector<double> angles_around(mesh_.vertices.size());
  for (const Triangle& triangle : mesh_.triangles) {
    const std::array at = mesh_.corners(triangle);
    for (std::size_t k = 0; k < 3; ++k)
      angles_around[triangle[k]] += angle_between(at[(k + 1) % 3] - at[k], at[(k + 2) % 3] - at[k]);
  }
  const auto patches_at = [&](const Segment& segment) {
    std::vector<Index> patches;
    patches.reserve(segment.triangles.size());
    for (const Index triangle : segment.triangles) patches.push_back(patch_of_[triangle]);
    std::ranges::sort(patches);
    return patches;
  };
  freedoms_.resize(mesh_.vertices.size(), Freedom::none);
  for (Index vertex = 0; vertex < freedoms_.size(); ++vertex) {
    const std::span<const Segment* const> own = segments_at[vertex];
    // The tip of a cone has much less than a full turn around it.
    if (own.empty() && fan_counts_[vertex] == 1 && angles_around[vertex] > full_turn - 0.3)
      freedoms_[vertex] = Freedom::surface;
    if (own.size() != 2 || fan_counts_[vertex] != own[0]->triangles.size() ||
        patches_at(*own[0]) != patches_at(*own[1]))
      continue;
    const auto arm = [&](const Segment& segment) {
      return mesh_.vertices[segment.ends[0] ^ segment.ends[1] ^ vertex] - mesh_.vertices[vertex];
    };
    const double turn = angle_between(-arm(*own[0]), arm(*own[1]));
    const bool is_curved = std::ranges::any_of(own[0]->triangles, [&](Index triangle) {
      return patches_[patch_of_[triangle]].face != nullptr;
    });
    const bool is_bend =
        !is_curved && std::min(length(arm(*own[0])), length(arm(*own[1]))) > job.edge_length / 2 &&
        turn * job.edge_length / 4 > tolerance_;
    if (turn < (is_curved ? 2 : 1) * sharp && !is_bend) freedoms_[vertex] = Freedom::curve;
  }
}

void Reference::find_curves() {
  DisjointSets curves(segments_.size());
  std::vector<Index> segment_at(mesh_.vertices.size(), no_index);
  for (Index i = 0; i < segments_.size(); ++i) {
    for (const Index end : segments_[i].ends) {
      if (freedoms_[end] == Freedom::curve && segment_at[end] != no_index)
        curves.join(i, segment_at[end]);
      segment_at[end] = i;
    }
  }
  for (Index i = 0; i < segments_.size(); ++i) {
    Segment& segment = segments_[i];
    const Index first = curves.find(i);
    segment.curve = first == i ? static_cast<Index>(curve_ends_.size()) : segments_[first].curve;
    if (first == i) {
      curve_ends_.push_back({no_index, no_index});
      // Two flat patches meet in a line, but the rim of one may bend.
      is_straight_.push_back(segment.triangles.size() > 1);
    }
    std::array<Index, 2>& ends = curve_ends_[segment.curve];
    for (const Index end : segment.ends) {
      if (freedoms_[end] != Freedom::curve) ends[ends[0] == no_index ? 0 : 1] = end;
    }
    const Vec3& normal = patches_[patch_of_[segment.triangles[0]]].normal;
    const auto is_bent = [&](Index triangle) { return !patches_[patch_of_[triangle]].is_flat; };
    const auto is_across = [&](Index triangle) {
      return length(cross(normal, patches_[patch_of_[triangle]].normal)) > 1e-3;
    };
    if (std::ranges::any_of(segment.triangles, is_bent) ||
        std::ranges::none_of(segment.triangles, is_across))
      is_straight_[segment.curve] = false;
  }
}

void Reference::index_rough_patches() {
  own_triangles_.resize(patches_.size());
  for (Index i = 0; i < patch_of_.size(); ++i) {
    const Patch& own = patches_[patch_of_[i]];
    if (!own.is_flat && own.face == nullptr) own_triangles_[patch_of_[i]].numbers.push_back(i);
  }
  for (OwnTriangles& own : own_triangles_) {
    if (own.numbers.empty()) continue;
    own.tree = BoxTree(own.numbers.size(), [&](Index i) {
      return Bounds::of(mesh_.corners(mesh_.triangles[own.numbers[i]]));
    });
  }
}

void Reference::lay_corners() {
  const Buckets<Index> triangles_at(mesh_.vertices.size(), [&](auto add) {
    for (Index i = 0; i < mesh_.triangles.size(); ++i) {
      for (const Index corner : mesh_.triangles[i]) {
        if (freedoms_[corner] == Freedom::none) add(corner, i);
      }
    }
  });
  corners_.resize(mesh_.vertices.size());
  parallel_for_many(corners_.size(), [&](std::size_t i) {
    corners_[i] = on_all(triangles_at[i], mesh_.vertices[i]);
  });
}

std::pair<Index, Vec3> Reference::nearest_triangle(Index number, const Vec3& point) const {
  std::pair<Index, Vec3> nearest{no_index, point};
  double reach = Bounds::infinity;
  const OwnTriangles& own = own_triangles_[number];
  own.tree.for_each_within(point, reach, [&](Index i) {
    const Index triangle = own.numbers[i];
    const Vec3 foot = nearest_on_triangle(mesh_.corners(mesh_.triangles[triangle]), point);
    if (length(foot - point) >= reach) return;
    reach = length(foot - point);
    nearest = {triangle, foot};
  });
  return nearest;
}

Vec3 Reference::on_patch(Index number, const Vec3& point) const {
  const Patch& own = patches_[number];
  if (own.is_flat) return point - dot(own.normal, point - own.point) * own.normal;
  if (own.face == nullptr) return nearest_triangle(number, point).second;
  // The second step leaves no error where the height is only nearly a distance.
  return own.face->surface.foot_of(own.face->surface.foot_of(point));
}

Vec3 Reference::normal_at(Index number, const Vec3& point) const {
  const Patch& own = patches_[number];
  if (own.is_flat) return own.normal;
  if (own.face != nullptr) return own.sense * own.face->surface.level_at(point).normal;
  const Vec3 normal = normal_of(mesh_, nearest_triangle(number, point).first);
  return normal == Vec3{} ? own.normal : normalized(normal);
}

Vec3 Reference::on_curve(Index curve, const Vec3& point) const {
  if (is_straight_[curve]) return point;
  const Segment* nearest = nullptr;
  Vec3 best;
  double reach = Bounds::infinity;
  segment_tree_.for_each_within(point, reach, [&](Index i) {
    const Segment& segment = segments_[i];
    if (segment.curve != curve) return;
    const Vec3 foot =
        nearest_on_segment(point, mesh_.vertices[segment.ends[0]], mesh_.vertices[segment.ends[1]]);
    if (length(foot - point) >= reach) return;
    reach = length(foot - point);
    nearest = &segment;
    best = foot;
  });
  return nearest == nullptr ? point : on_all(nearest->triangles, best);
}

Vec3 Reference::on_all(std::span<const Index> triangles, const Vec3& point) const {
  const auto is_curved = [&](Index triangle) {
    return patches_[patch_of_[triangle]].face != nullptr;
  };
  if (std::ranges::none_of(triangles, is_curved)) return point;
  std::vector<TrueFace> planes;
  planes.reserve(triangles.size());
  std::vector<const TrueFace*> faces;
  faces.reserve(triangles.size());
  for (const Index triangle : triangles) {
    const Patch& own = patches_[patch_of_[triangle]];
    faces.push_back(own.face != nullptr ? own.face
                                        : &planes.emplace_back(flat_face(
                                              normal_at(patch_of_[triangle], point), point)));
  }
  const auto laid_on_some = [&](std::size_t count) {
    return laid_on(seat_among(faces, point, count), point);
  };
  const auto is_near_all = [&](const Vec3& place) {
    return std::ranges::all_of(faces, [&](const TrueFace* face) {
      return length(face->surface.foot_of(place) - place) <= tolerance_ / 2;
    });
  };
  // Surfaces that barely cross meet far from where their facets do. That is not worth going to if
  // they are as good as one here.
  for (std::size_t count = 3; count > 0; --count) {
    const Vec3 laid = laid_on_some(count);
    const double way = length(laid - point);
    if (way <= tolerance_ ||
        (way <= 8 * tolerance_ && (count == 1 || !is_near_all(laid_on_some(count - 1)))))
      return laid;
  }
  return point;
}

}  // namespace deckmesh::remeshing
