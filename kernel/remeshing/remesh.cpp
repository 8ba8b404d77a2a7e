#include "kernel/remeshing/remesh.h"

#include "kernel/geometry/triangles.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/subsets.h"
#include "kernel/remeshing/needs.h"
#include "kernel/remeshing/relaxer.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

using remeshing::Reference;
using remeshing::SizeField;
using remeshing::Web;
using Needs = std::vector<SizeField::Need>;

template <class Find>
Needs needs_among(std::size_t count, const Find& find) {
  Needs needs(count);
  parallel_for_many(count, [&](std::size_t i) { needs[i] = find(static_cast<Index>(i)); });
  std::erase_if(needs, [](const SizeField::Need& need) { return need.size == 0; });
  return needs;
}

double longest_edge_of(const std::array<Vec3, 3>& at) {
  const int top = widest_corner(at);
  return length(at[(top + 1) % 3] - at[(top + 2) % 3]);
}

class Remesher {
 public:
  Remesher(const Partition& partition, const RemeshJob& job)
      : job_(job), reference_(partition, job), sizes_(job.edge_length) {
    sizes_.add(needs_of(reference_, job));
  }

  std::vector<Vec3> run(Partition& result) {
    // Each try keeps more of the given facets. The last keeps all, which do not cross.
    constexpr int most_tries = 6;
    std::vector<Vec3> places;
    for (int tries = 0; tries < most_tries; ++tries) {
      Web web(reference_);
      freeze(web);
      std::vector<Bounds> tangles = improve(web);
      if (tangles.empty()) {
        Partition remeshed = partition_of(web);
        tangles = flattened_parts(result, remeshed);
        if (tangles.empty()) {
          result = std::move(remeshed);
          return places;
        }
      }
      for (const Bounds& tangle : tangles) {
        frozen_.push_back(tangle.padded(tries * tries * tangle.diagonal()));
        places.push_back(tangle.centre());
      }
    }
    return places;
  }

 private:
  /// The boxes of those that have lost their volume, as a speck far under the tolerance may.
  std::vector<Bounds> flattened_parts(const Partition& given, const Partition& remeshed) const {
    const std::span<const double> sizes = job_.part_sizes;
    if (sizes.empty()) return {};
    const std::vector<Measures> before = measure_parts(given, sizes.size());
    const std::vector<Measures> after = measure_parts(remeshed, sizes.size());
    std::vector<Bounds> boxes(sizes.size());
    for (const Facet& facet : given.facets) {
      for (const Index part : {facet.front, facet.back}) {
        if (part == no_index || !before[part].is_real(sizes[part]) ||
            after[part].is_real(sizes[part]))
          continue;
        for (const Index corner : facet.corners) boxes[part].include(given.vertices[corner]);
      }
    }
    std::erase_if(boxes, std::mem_fn(&Bounds::empty));
    return boxes;
  }

  void freeze(Web& web) const {
    for (const Bounds& zone : frozen_) {
      reference_.triangle_tree().for_each_meeting(zone, [&](Index triangle) {
        const Triangle& corners = reference_.mesh().triangles[triangle];
        if (distance_to(reference_.mesh().corners(corners), zone.centre()) > zone.diagonal() / 2)
          return;
        for (const Index corner : corners) web.vertices[corner].is_frozen = true;
      });
    }
  }

  /// Makes the triangles finer where they stray or cross. Returns the places where they still
  /// cross, or stray by far.
  std::vector<Bounds> improve(Web& web) {
    constexpr int most_passes = 10;
    constexpr int most_passes_for_crossings = 5;
    remeshing::Relaxer relaxer(web, reference_, sizes_);
    for (int pass = 1;; ++pass) {
      relaxer.run();
      const Mesh mesh = web.mesh();
      check_facet_count(static_cast<double>(mesh.triangles.size()));
      const BoxTree tree(mesh);
      Needs needs = strays_of(web, job_.fineness.tolerance);
      std::ranges::copy(misses_of(mesh, tree), std::back_inserter(needs));
      std::vector<Bounds> tangles = job_.is_sound ? tangles_in(mesh, tree) : std::vector<Bounds>();
      if (pass <= most_passes_for_crossings && frozen_.empty()) {
        for (const Bounds& tangle : tangles)
          needs.push_back({tangle.centre(), 0.5 * sizes_.at(tangle.centre())});
      }
      if (needs.empty()) return tangles;
      if (pass == most_passes) {
        for (const auto& [at, size] : strays_of(web, 2 * job_.fineness.tolerance))
          tangles.push_back(Bounds{at, at}.padded(size));
        return tangles;
      }
      sizes_.add(needs);
    }
  }

  /// The triangles that lie further than `limit` from their true surface or curve.
  Needs strays_of(const Web& web, double limit) const {
    return needs_among(web.faces.size(), [&](Index i) {
      const auto& [corners, patch] = web.faces[i];
      SizeField::Need need;
      if (patch == no_index || web.vertices[corners[0]].is_frozen) return need;
      const std::array at = web.corners_of(corners);
      double worst = limit;
      const auto compare = [&](const Vec3& point, const Vec3& truth) {
        if (length(truth - point) <= worst) return;
        worst = length(truth - point);
        need = {truth, size_to_mend(worst, longest_edge_of(at))};
      };
      const Vec3 middle = (at[0] + at[1] + at[2]) / 3;
      compare(middle, reference_.on_patch(patch, middle));
      for (std::size_t from = 2, to = 0; to < 3; from = to++) {
        const Index curve = web.curve_at(corners[from], corners[to]);
        const Vec3 halfway = 0.5 * (at[from] + at[to]);
        compare(halfway, curve == no_index ? reference_.on_patch(patch, halfway)
                                           : reference_.on_curve(curve, halfway));
      }
      return need;
    });
  }

  /// The given vertices that lie further than that from the triangles, as the top of a bump may.
  Needs misses_of(const Mesh& mesh, const BoxTree& tree) const {
    const Mesh& given = reference_.mesh();
    std::vector<bool> is_true(given.vertices.size());
    for (const Triangle& triangle : given.triangles) {
      for (const Index corner : triangle) is_true[corner] = true;
    }
    for (Index i = 0; i < given.triangles.size(); ++i) {
      if (reference_.patch(reference_.patch_of(i)).face == nullptr) continue;
      for (const Index corner : given.triangles[i]) is_true[corner] = false;
    }
    return needs_among(given.vertices.size(), [&](Index i) {
      const Vec3& point = given.vertices[i];
      double reach = is_true[i] ? Bounds::infinity : -1;
      double size = 0;
      tree.for_each_within(point, reach, [&](Index triangle) {
        const std::array at = mesh.corners(mesh.triangles[triangle]);
        const double distance = distance_to(at, point);
        if (distance >= reach) return;
        reach = distance <= job_.fineness.tolerance ? -1 : distance;
        size = size_to_mend(distance, longest_edge_of(at));
      });
      return SizeField::Need{point, reach < 0 ? 0 : size};
    });
  }

  double size_to_mend(double error, double edge) const {
    const double tolerance = job_.fineness.tolerance;
    return std::max(tolerance, 0.6 * edge * std::sqrt(tolerance / std::max(error, tolerance)));
  }

  static std::vector<Bounds> tangles_in(const Mesh& mesh, const BoxTree& tree) {
    const auto box_of = [&](Index triangle) {
      return Bounds::of(mesh.corners(mesh.triangles[triangle]));
    };
    std::vector<Bounds> tangles;
    for (const Index flat : indices_where(mesh.triangles.size(), [&](Index i) {
           return is_flat(mesh.vertices, mesh.triangles[i]);
         }))
      tangles.push_back(box_of(flat));
    if (!tangles.empty()) return tangles;
    for (const auto& [a, b] : find_crossings(mesh, tree))
      tangles.push_back(box_of(a).intersection(box_of(b)));
    return tangles;
  }

  Partition partition_of(const Web& web) const {
    Partition result;
    std::vector<Index> numbers(web.vertices.size(), no_index);
    for (auto [corners, number] : web.faces) {
      if (number == no_index) continue;
      for (Index& corner : corners) {
        if (numbers[corner] == no_index) {
          numbers[corner] = static_cast<Index>(result.vertices.size());
          result.vertices.push_back(web.vertices[corner].at);
        }
        corner = numbers[corner];
      }
      const Reference::Patch& patch = reference_.patch(number);
      result.facets.push_back(
          {corners, patch.front, patch.back, patch.has_finish ? Finish::of(number) : Finish{}});
    }
    return result;
  }

  const RemeshJob& job_;
  Reference reference_;
  SizeField sizes_;
  std::vector<Bounds> frozen_;
};

}  // namespace

std::vector<Vec3> remesh(Partition& partition, const RemeshJob& job) {
  if (partition.facets.empty()) return {};
  const Stage stage("remeshing");
  return Remesher(partition, job).run(partition);
}

}  // namespace deckmesh
