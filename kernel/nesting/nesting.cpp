#include "kernel/nesting/nesting.h"

#include "kernel/analytic/analytic.h"
#include "kernel/entities/face_mesh.h"
#include "kernel/support/box_tree.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

using Kind = Expression::Kind;

/// Returns whether the walls say all that the expression does.
bool gather_walls(const Expression& expression, bool is_negated, std::span<const Shape> shapes,
                  std::vector<ConvexWall>& walls) {
  if (expression.kind == Kind::complement)
    return gather_walls(expression.operands.front(), !is_negated, shapes, walls);
  if (expression.is_leaf()) {
    const Shape& shape = shapes[expression.shape];
    if (const auto* plane = std::get_if<HalfSpace>(&shape)) {
      walls.emplace_back(is_negated ? plane->opposite() : *plane);
      return true;
    }
    const auto own = is_negated ? std::nullopt : walls_of(shape);
    if (own) walls.insert(walls.end(), own->begin(), own->end());
    return own.has_value();
  }
  if ((expression.kind == Kind::all_of) == is_negated && expression.operands.size() != 1)
    return false;
  bool is_whole = true;
  for (const Expression& operand : expression.operands)
    is_whole = gather_walls(operand, is_negated, shapes, walls) && is_whole;
  return is_whole;
}

/// Whether its facets are the shape itself.
bool is_flat(const Shape& shape) {
  if (const auto* sweep = std::get_if<Sweep>(&shape)) {
    return std::ranges::all_of(*sweep->section, [](const std::vector<Stroke>& outline) {
      return std::ranges::all_of(
          outline, [](const Stroke& stroke) { return stroke.kind == Stroke::Kind::line; });
    });
  }
  return holds_one_of<Box, Tetrahedron, HalfSpace, Polyhedron, Parallelepiped, Sheet, FaceSet>(
      shape);
}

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

class Judge {
 public:
  Judge(const Model& model, const Layers& layers)
      : model_(model), layers_(layers), regions_(model.regions.size()) {
    parallel_for(regions_.size(), [&](std::size_t i) {
      if (layers.shows[i]) regions_[i] = study(model.regions[i].expression);
    });
  }

  const Bounds& box(Index region) const { return regions_[region].box; }

  bool overlap(Index earlier, Index later) const {
    const Facts& a = regions_[earlier];
    const Facts& b = regions_[later];
    const bool facets_overlap = layers_.overlaps.contains({earlier, later});
    if (a.is_flat && b.is_flat) return facets_overlap;
    // Regions that are cut out of each other by name are too intricate to prove apart.
    if (!facets_overlap && !model_.has_independent_objects && !(a.is_convex && b.is_convex))
      return false;
    if (is_all(Side::outside, b, earlier) || is_all(Side::outside, a, later)) return false;
    return facets_overlap || !(are_apart_by_faces(b, earlier) || are_apart_by_faces(a, later));
  }

  bool holds(Index earlier, Index later) const {
    const auto seen = layers_.overlaps.find({earlier, later});
    if (regions_[earlier].is_flat && regions_[later].is_flat)
      return seen != layers_.overlaps.end() && seen->second.later_is_within;
    return box(earlier).padded(box(later).diagonal()).holds(box(later)) &&
           is_all(Side::inside, regions_[later], earlier);
  }

 private:
  struct Facts {
    Bounds box{};
    /// Together they hold the region.
    std::vector<Convex> cover{};
    bool is_convex = false;
    bool is_flat = true;
  };

  Facts study(const Expression& expression) const {
    const Convex hull = hull_of(expression, model_.shapes);
    Facts facts{hull.box};
    std::vector<ConvexWall> ignored;
    facts.is_convex = gather_walls(expression, false, model_.shapes, ignored);
    expression.for_each_shape([&](Index number) {
      const Shape& shape = model_.shapes[number];
      facts.is_flat = facts.is_flat && is_flat(shape);
      if (!model_.has_independent_objects) return;
      const Bounds box = bounds_of(shape);
      for (const auto& walls : cover_of(shape))
        facts.cover.push_back({box.padded(box.diagonal() / 100), walls, hull.fuzz});
    });
    if (facts.cover.empty()) facts.cover.push_back(hull);
    return facts;
  }

  bool is_all(Side side, const Facts& facts, Index region) const {
    return std::ranges::all_of(facts.cover, [&](const Convex& piece) {
      return is_all(side, piece, model_.regions[region].expression);
    });
  }

  /// Whether a convex set is sure to be all inside an expression, or all outside.
  bool is_all(Side side, const Convex& piece, const Expression& expression) const {
    if (expression.kind == Kind::complement)
      return is_all(side == Side::inside ? Side::outside : Side::inside, piece,
                    expression.operands.front());
    if (expression.is_leaf() && side == Side::outside &&
        !piece.box.meets(bounds_of(model_.shapes[expression.shape])))
      return true;
    std::vector<ConvexWall> walls;
    if (gather_walls(expression, false, model_.shapes, walls)) {
      if (side == Side::outside) return !piece.cut_by(walls).has_volume();
      return std::ranges::all_of(walls,
                                 [&](const ConvexWall& wall) { return piece.lies_behind(wall); });
    }
    if (expression.is_leaf()) {
      const Shape& shape = model_.shapes[expression.shape];
      return side == Side::outside && !bounds_of(shape).unbounded() &&
             std::ranges::none_of(cover_of(shape), [&](const auto& part) {
               return piece.cut_by(part).has_volume();
             });
    }
    const auto settles = [&](const Expression& operand) { return is_all(side, piece, operand); };
    return (expression.kind == Kind::all_of) == (side == Side::inside)
               ? std::ranges::all_of(expression.operands, settles)
               : std::ranges::any_of(expression.operands, settles);
  }

  /// For objects whose facets do not overlap, so that neither lies within the other.
  bool are_apart_by_faces(const Facts& facts, Index object) const {
    if (!model_.has_independent_objects) return false;
    bool are_apart = true;
    model_.regions[object].expression.for_each_shape([&](Index shape) {
      const auto* set = std::get_if<FaceSet>(&model_.shapes[shape]);
      are_apart = are_apart && std::ranges::all_of(facts.cover, [&](const Convex& piece) {
                    return is_all(Side::outside, piece, inside(shape)) ||
                           (set != nullptr && stays_clear(*set, piece));
                  });
    });
    return are_apart;
  }

  const Model& model_;
  const Layers& layers_;
  std::vector<Facts> regions_;
};

/// An earlier region that a later one overlaps.
struct Beneath {
  Index region;
  bool holds;
};

/// For each region, latest first.
std::vector<std::vector<Beneath>> find_beneath(const Model& model, const Layers& layers) {
  const Judge judge(model, layers);
  std::vector<Bounds> boxes(model.regions.size());
  for (Index region = 0; region < boxes.size(); ++region) boxes[region] = judge.box(region);
  const BoxTree tree(boxes);
  std::vector<std::vector<Beneath>> result(boxes.size());
  parallel_for(boxes.size(), [&](std::size_t i) {
    const auto later = static_cast<Index>(i);
    tree.for_each_meeting(boxes[later], [&](Index earlier) {
      if (earlier < later && judge.overlap(earlier, later))
        result[later].push_back({earlier, judge.holds(earlier, later)});
    });
    std::ranges::sort(result[later], std::greater(), &Beneath::region);
  });
  return result;
}

/// Where two objects meet only by rounding, either may give way. Placements of a template are
/// spared, so that they can share a volume. So is an object far smaller than the other, as its
/// surface would be lost among those of the operands when Geant4 samples it.
void settle_contacts(const Model& model, const Layers& layers, std::vector<NestedRegion>& tree) {
  const auto should_spare = [&](const Region& own, const Region& other) {
    if ((own.instance == no_index) != (other.instance == no_index))
      return other.instance == no_index;
    return 4 * bounds_of(own.expression, model.shapes).diagonal() <
           bounds_of(other.expression, model.shapes).diagonal();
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
      if (later < region || is_clash || !can_swap(region, later) ||
          !should_spare(model.regions[region], model.regions[later]))
        return false;
      tree[later].cut_by.push_back(region);
      return true;
    });
  }
}

}  // namespace

Convex hull_of(const Expression& region, std::span<const Shape> shapes) {
  const Bounds bounds = bounds_of(region, shapes);
  Convex hull{bounds.padded(bounds.diagonal() / 50), {}, 2 * noise * bounds.magnitude()};
  gather_walls(region, false, shapes, hull.walls);
  return hull;
}

std::vector<NestedRegion> nest(const Model& model, const Layers& layers) {
  const std::vector<std::vector<Beneath>> beneath = find_beneath(model, layers);
  std::vector<NestedRegion> tree(beneath.size());
  const auto descends = [&](Index region, Index ancestor) {
    while (region != no_index && region > ancestor) region = tree[region].mother;
    return region == ancestor;
  };
  for (Index region = 0; region < tree.size(); ++region) {
    const std::vector<Beneath>& others = beneath[region];
    // What came in between must be in the mother too, or else the mother has lost that space.
    for (auto candidate = others.begin();
         candidate != others.end() && tree[region].mother == no_index; ++candidate) {
      if (candidate->holds && std::all_of(others.begin(), candidate, [&](const Beneath& other) {
            return descends(other.region, candidate->region);
          }))
        tree[region].mother = candidate->region;
    }
    for (const Beneath& other : others) {
      Index cutter = region;
      while (tree[cutter].mother != no_index && tree[cutter].mother > other.region)
        cutter = tree[cutter].mother;
      if (tree[cutter].mother != other.region) tree[other.region].cut_by.push_back(cutter);
    }
  }
  if (model.has_independent_objects) settle_contacts(model, layers, tree);
  for (NestedRegion& region : tree) {
    std::ranges::sort(region.cut_by);
    region.cut_by.erase(std::unique(region.cut_by.begin(), region.cut_by.end()),
                        region.cut_by.end());
  }
  return tree;
}

}  // namespace deckmesh
