#include "kernel/faceting/scene.h"

#include <fmt/format.h>

#include <atomic>
#include <map>

#include "kernel/analytic.h"
#include "kernel/faceting/clip.h"
#include "kernel/faceting/facet_shape.h"
#include "kernel/faceting/settle.h"
#include "kernel/parallel.h"

namespace deckmesh {
namespace {

using Kind = Expression::Kind;

/// An operand that names a half-space, or the other side of one.
struct Clip {
  Index shape = no_index;
  bool opposite = false;
  bool closed = false;
};

/// An intersection, sorted into a convex shape, half-spaces that can cut it, and the rest.
struct Intersection {
  const Expression* convex = nullptr;
  std::vector<Clip> clips;
  std::vector<const Expression*> others;
};

/// How to make one solid.
struct Recipe {
  SettledShape shape;
  std::vector<Flat> clips;

  auto operator<=>(const Recipe&) const = default;
};

class SceneBuilder {
 public:
  SceneBuilder(const Model& model, const std::optional<Bounds>& crop, Clipping clipping)
      : model_(model),
        clipping_(clipping),
        shapes_(model.shapes),
        extents_(shapes_.size()),
        uses_(shapes_.size()) {
    const Bounds occupied = survey_regions(crop);
    for (const Region* region : present_) simplify(region->expression);
    // Half-spaces are cut from a box that reaches beyond the world, where they no longer matter.
    const Bounds world = crop ? crop->intersection(widened(occupied)) : widened(occupied);
    const Index world_box = add_box(world);
    half_space_box_ = add_box(widened(world));
    settled_ = settle(shapes_, extents_);

    scene_.regions.resize(model.regions.size());
    for (const Region* region : present_) {
      region_ = region;
      scene_.regions[region - model.regions.data()] = lower(region->expression);
    }
    if (region_ != nullptr && (crop || has_half_space_solids_)) {
      scene_.world = solid_for({settled_[world_box], {}});
    }
  }

  /// Fails if rounding has left a shape that is to be clipped less than convex.
  std::optional<Scene> build(const Fineness& fineness) {
    scene_.solids.resize(wanted_.size());
    std::atomic<std::size_t> facet_count = 0;
    std::atomic<bool> all_convex = true;
    std::vector<std::string> failures(wanted_.size());
    parallel_for(wanted_.size(), [&](std::size_t i) {
      const Recipe& recipe = *wanted_[i].first;
      Solid& solid = scene_.solids[i];
      check_facet_count(static_cast<double>(facet_count));
      try {
        solid = facet_shape(recipe.shape, fineness);
      } catch (const InputError& error) {
        failures[i] = error.errors().front().message;
        return;
      }
      facet_count += solid.faces.size();
      if (!recipe.clips.empty() && !solid.is_strictly_convex()) {
        all_convex = false;
        return;
      }
      for (const Flat& flat : recipe.clips) clip(solid, flat);
      solid.index_faces();
    });
    check_facet_count(static_cast<double>(facet_count));
    for (std::size_t i = 0; i < failures.size(); ++i) {
      if (!failures[i].empty()) throw InputError(failures[i], wanted_[i].second->source);
    }
    if (!all_convex) return std::nullopt;
    return std::move(scene_);
  }

 private:
  static Bounds widened(const Bounds& bounds) {
    return bounds.padded(bounds.diagonal() / 8 + 1000 * noise * bounds.magnitude());
  }

  /// Finds the regions that reach into the crop, and where their shapes matter. Returns their hull.
  Bounds survey_regions(const std::optional<Bounds>& crop) {
    Bounds occupied;
    for (const Region& region : model_.regions) {
      const Bounds bounds =
          bounds_of(region.expression, shapes_).intersection(crop.value_or(Bounds::everything()));
      if (bounds.unbounded()) {
        throw InputError(fmt::format("'{}' has no end; crop it with --bounds", region.name),
                         region.source);
      }
      scene_.region_bounds.push_back(bounds);
      if (bounds.empty()) continue;
      present_.push_back(&region);
      occupied.include(bounds);
      region.expression.for_each_shape([&](Index shape) {
        ++uses_[shape];
        extents_[shape].include(is<HalfSpace>(shape) ? bounds : bounds_of(shapes_[shape]));
        if (extents_[shape].magnitude() > largest_size) {
          throw InputError(fmt::format("'{}' reaches beyond the limit of {} from the origin",
                                       region.name, largest_size),
                           region.source);
        }
      });
    }
    return occupied;
  }

  template <class Type>
  bool is(Index shape) const {
    return std::holds_alternative<Type>(shapes_[shape]);
  }

  Index add_box(const Bounds& bounds) {
    shapes_.emplace_back(bounds.empty() ? Box{} : box_of(bounds));
    extents_.push_back(bounds);
    return static_cast<Index>(shapes_.size() - 1);
  }

  std::optional<Clip> as_clip(const Expression& operand) const {
    const bool opposite = operand.kind == Kind::complement;
    const Expression& leaf = opposite ? operand.operands.front() : operand;
    if (!leaf.is_leaf() || !is<HalfSpace>(leaf.shape)) return std::nullopt;
    return Clip{leaf.shape, opposite, (leaf.kind == Kind::inside_or_on) != opposite};
  }

  Intersection sort_operands(const Expression& expression) const {
    Intersection result;
    if (expression.kind == Kind::all_of) {
      // A shape that is used again is better left whole than made twice with faces in common.
      const auto convex = std::ranges::find_if(expression.operands, [&](const Expression& operand) {
        return operand.is_leaf() && uses_[operand.shape] == 1 && !is<HalfSpace>(operand.shape) &&
               !is<Polyhedron>(operand.shape);
      });
      if (convex != expression.operands.end()) result.convex = &*convex;
    }
    for (const Expression& operand : expression.operands) {
      if (&operand == result.convex) continue;
      const std::optional<Clip> clip = as_clip(operand);
      if (result.convex && clip && clip->closed == (result.convex->kind == Kind::inside_or_on)) {
        result.clips.push_back(*clip);
      } else {
        result.others.push_back(&operand);
      }
    }
    return result;
  }

  /// Decks make polyhedra by clipping a huge sphere. If none of it is left, a box will do.
  void simplify(const Expression& expression) {
    const Intersection parts = sort_operands(expression);
    for (const Expression* other : parts.others) simplify(*other);
    if (parts.clips.size() < 4) return;
    std::vector<HalfSpace> half_spaces;
    for (const Clip& clip : parts.clips) {
      const auto& half_space = std::get<HalfSpace>(shapes_[clip.shape]);
      half_spaces.push_back(clip.opposite ? half_space.opposite() : half_space);
    }
    const Index shape = parts.convex->shape;
    Bounds left;
    for (const Vec3& corner : corners_of(extents_[shape], half_spaces)) {
      if (side_of(shapes_[shape], corner) != Side::inside) return;
      left.include(corner);
    }
    if (left.empty()) return;
    extents_[shape] = widened(left);
    shapes_[shape] = box_of(extents_[shape]);
  }

  /// Shapes that settled alike become one solid, which spares the engine their coinciding faces.
  Index solid_for(Recipe recipe) {
    std::sort(recipe.clips.begin(), recipe.clips.end());
    const auto [entry, is_new] =
        solids_.try_emplace(std::move(recipe), static_cast<Index>(wanted_.size()));
    if (is_new) wanted_.emplace_back(&entry->first, region_);
    return entry->second;
  }

  Expression lower_leaf(const Expression& leaf, std::vector<Clip> clips) {
    Recipe recipe{settled_[leaf.shape], {}};
    if (is<HalfSpace>(leaf.shape)) {
      has_half_space_solids_ = true;
      recipe.shape = settled_[half_space_box_];
      clips.push_back({leaf.shape});
    }
    for (const Clip& clip : clips) {
      // A half-space settles to nothing only if all that it cuts is noise.
      const auto* flat = std::get_if<Flat>(&settled_[clip.shape]);
      if (flat == nullptr) return {};
      recipe.clips.push_back(clip.opposite ? flat->opposite() : *flat);
    }
    return {leaf.kind, solid_for(std::move(recipe))};
  }

  Expression lower(const Expression& expression) {
    if (expression.is_leaf()) return lower_leaf(expression, {});
    Expression result{expression.kind};
    if (clipping_ == Clipping::by_engine) {
      for (const Expression& operand : expression.operands)
        result.operands.push_back(lower(operand));
      return result;
    }
    const Intersection parts = sort_operands(expression);
    if (parts.convex != nullptr) result.operands.push_back(lower_leaf(*parts.convex, parts.clips));
    for (const Expression* other : parts.others) result.operands.push_back(lower(*other));
    return result;
  }

  const Model& model_;
  Clipping clipping_;
  std::vector<Shape> shapes_;
  std::vector<Bounds> extents_;
  std::vector<Index> uses_;
  std::vector<const Region*> present_;
  std::vector<SettledShape> settled_;
  Index half_space_box_ = no_index;
  bool has_half_space_solids_ = false;

  /// The region being lowered, to be named if one of its solids cannot be made.
  const Region* region_ = nullptr;
  std::map<Recipe, Index> solids_;
  std::vector<std::pair<const Recipe*, const Region*>> wanted_;
  Scene scene_;
};

}  // namespace

Scene facet_model(const Model& model, const Fineness& fineness, const std::optional<Bounds>& crop,
                  Clipping clipping) {
  if (auto scene = SceneBuilder(model, crop, clipping).build(fineness)) return std::move(*scene);
  return SceneBuilder(model, crop, Clipping::by_engine).build(fineness).value();
}

}  // namespace deckmesh
