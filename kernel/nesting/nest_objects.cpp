#include "kernel/analytic/analytic.h"
#include "kernel/analytic/hulls.h"
#include "kernel/faceting/excerpt.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/nesting/tree.h"
#include "kernel/space/neighbours.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// Whether no triangle of a face set reaches into a convex set.
bool stays_clear(const FaceSet& set, const Convex& other) {
  const Mesh& mesh = set.faces->mesh();
  return std::ranges::none_of(mesh.triangles, [&](const Triangle& triangle) {
    std::array<Vec3, 3> at = mesh.corners(triangle);
    for (Vec3& corner : at) corner = set.frame.to_world(corner);
    if (!Bounds::of(at).meets(other.box)) return false;
    // A thin prism just behind the triangle.
    const Vec3 normal = normalized(cross(at[1] - at[0], at[2] - at[0]));
    std::vector<ConvexWall> prism{HalfSpace{normal, dot(normal, at[0])},
                                  HalfSpace{-normal, 8 * other.fuzz - dot(normal, at[0])}};
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3 outward = normalized(cross(at[(i + 1) % 3] - at[i], normal));
      prism.emplace_back(HalfSpace{outward, dot(outward, at[i])});
    }
    return other.cut_by(prism).has_volume();
  });
}

class ObjectJudge : public Judge {
 public:
  ObjectJudge(const Scope& scope, const Layers& layers) : Judge(scope, layers) {
    parallel_for(region_count(), [&](std::size_t i) {
      if (layers.shows[i]) cover_by_entities(static_cast<Index>(i));
    });
  }

 private:
  void cover_by_entities(Index object) {
    std::vector<Convex> cover;
    for (const Index entity : entities_of(model().regions[object])) {
      const Bounds box = bounds_of(model().shapes[entity]);
      for (const auto& walls : cover_of(model().shapes[entity]))
        cover.push_back({box.padded(box.diagonal() / 100), walls, facts(object).cover[0].fuzz});
    }
    set_cover(object, std::move(cover));
  }

  bool may_overlap_unseen(Index earlier, Index later) const override {
    return !are_apart(earlier, later) && !are_apart_by_faces(later, earlier) &&
           !are_apart_by_faces(earlier, later);
  }

  /// For objects whose facets do not overlap, so that neither lies within the other.
  bool are_apart_by_faces(Index covered, Index object) const {
    return std::ranges::all_of(entities_of(model().regions[object]), [&](Index entity) {
      const auto* set = std::get_if<FaceSet>(&model().shapes[entity]);
      return std::ranges::all_of(facts(covered).cover, [&](const Convex& piece) {
        return deckmesh::is_all(Side::outside, piece, inside(entity), model().shapes) ||
               (set != nullptr && stays_clear(*set, piece));
      });
    });
  }
};

Layers layers_of_objects(const Scope& scope) {
  const Model& model = scope.model;
  std::vector<Index> objects;
  for (Index object = 0; object < model.regions.size(); ++object) {
    if (!entities_of(model.regions[object]).empty()) objects.push_back(object);
  }
  const Joints joints(model);
  const std::vector<std::vector<Index>> clusters = find_neighbours(model, objects, joints).clusters;
  std::vector<Layers> found(clusters.size(), Layers{{true}, {std::nullopt}});
  parallel_for_in_order(clusters.size(), [&](std::size_t i) {
    if (clusters[i].size() == 1 && scope.holds(clusters[i][0])) return;
    const Excerpt excerpt = excerpt_of(model, clusters[i], joints, scope.fineness, Seats::as_given);
    found[i] =
        layers_in(survey_of(excerpt.model, excerpt.boxes, arrange_plainly(excerpt.within(scope))));
  });
  Layers result{std::vector<bool>(model.regions.size()),
                std::vector<std::optional<Remnant>>(model.regions.size())};
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    const std::vector<Index>& cluster = clusters[i];
    for (std::size_t place = 0; place < cluster.size(); ++place) {
      result.shows[cluster[place]] = found[i].shows[place];
      result.remnants[cluster[place]] = found[i].remnants[place];
    }
    for (const auto& [pair, overlap] : found[i].overlaps)
      result.overlaps[{cluster[pair.first], cluster[pair.second]}] = overlap;
  }
  return result;
}

/// Where two objects meet only by rounding, either may give way. Placements of a template are
/// spared, so that they can share a volume. So is an object far smaller than the other, as its
/// surface would be lost among those of the operands when Geant4 samples it.
void settle_contacts(const Scope& scope, const Layers& layers, std::vector<NestedRegion>& tree) {
  const auto should_spare = [&](Index earlier, Index later) {
    const Region& own = scope.model.regions[earlier];
    const Region& other = scope.model.regions[later];
    if ((own.instance == no_index) != (other.instance == no_index))
      return other.instance == no_index;
    return 4 * scope.boxes[earlier].diagonal() < scope.boxes[later].diagonal();
  };
  // Daughters count on their mother's having been taken out of what came before.
  std::vector<bool> is_mother(tree.size());
  for (const NestedRegion& region : tree) {
    if (region.mother != no_index) is_mother[region.mother] = true;
  }
  const auto can_swap = [&](Index earlier, Index later) {
    return tree[earlier].mother == no_index && tree[later].mother == no_index && !is_mother[later];
  };
  for (Index region = 0; region < tree.size(); ++region) {
    std::erase_if(tree[region].cut_by, [&](Index later) {
      const auto seen = layers.overlaps.find({region, later});
      const bool is_clash = seen != layers.overlaps.end() && seen->second.is_clash;
      if (later < region || is_clash || !can_swap(region, later) || !should_spare(region, later))
        return false;
      std::vector<Index>& cutters = tree[later].cut_by;
      cutters.insert(std::ranges::lower_bound(cutters, region), region);
      return true;
    });
  }
}

}  // namespace

Nesting nest_objects(const Scope& scope, Diagnostics& diagnostics) {
  const Layers layers = layers_of_objects(scope);
  layers.warn_of_clashes(scope.model, diagnostics);
  std::vector<NestedRegion> tree = tree_of(ObjectJudge(scope, layers));
  settle_contacts(scope, layers, tree);
  return {layers.shows, std::move(tree), layers.remnants};
}

}  // namespace deckmesh
