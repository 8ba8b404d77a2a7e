#include "kernel/faceting/scene.h"

#include <fmt/format.h>

#include <atomic>
#include <map>

#include "kernel/analytic/analytic.h"
#include "kernel/arrangement/clip.h"
#include "kernel/faceting/close_sheet.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/faceting/facet_shape.h"
#include "kernel/faceting/settle.h"
#include "kernel/meshes/crossings.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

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
  SceneBuilder(const Scope& scope, Clipping clipping)
      : model_(scope.model),
        fineness_(scope.fineness),
        clipping_(clipping),
        shapes_(model_.shapes),
        extents_(shapes_.size()),
        uses_(shapes_.size()),
        first_users_(shapes_.size()) {
    const std::optional<Bounds>& crop = scope.crop;
    scene_.region_bounds.assign(scope.boxes.begin(), scope.boxes.end());
    Bounds occupied = survey_regions(crop);
    if (occupied.empty()) return;
    if (clipping == Clipping::with_boundaries) survey_boundaries(occupied);
    for (const Region* region : present_) simplify(region->expression);
    // Unbounded shapes are cut from a box that reaches beyond the world, where they no longer
    // matter.
    const Bounds world = crop ? crop->intersection(widened(occupied)) : widened(occupied);
    const Index world_box = add_box(world);
    half_space_box_ = add_box(widened(world));
    close_sheets(world);
    facet_entities();
    settled_ = settle(shapes_, extents_);

    for (Index shape = 0; shape < model_.shapes.size(); ++shape) {
      if (std::holds_alternative<Sheet>(model_.shapes[shape]) && is<Polyhedron>(shape))
        scene_.closed_sheets[shape] = std::move(std::get<Polyhedron>(shapes_[shape]).mesh);
    }

    scene_.solid_of_shape.resize(model_.shapes.size(), no_index);
    for (const Region* region : present_) {
      region_ = region;
      scene_.regions[region - model_.regions.data()] = lower(region->expression);
    }
    if (clipping == Clipping::with_boundaries) {
      for (const Index shape : model_.boundaries) lower_leaf(inside(shape), {});
    }
    if (crop || has_cut_off_solids_) scene_.world = solid_for({settled_[world_box], {}});
  }

  /// Fails if rounding has left a shape that is to be clipped less than convex.
  std::optional<Scene> build() {
    scene_.solids.resize(wanted_.size());
    std::atomic<std::size_t> facet_count = 0;
    std::atomic<bool> all_convex = true;
    std::vector<std::string> failures(wanted_.size());
    const Stage stage("faceting", wanted_.size());
    parallel_for(wanted_.size(), [&](std::size_t i) {
      stage.advance();
      const Recipe& recipe = *wanted_[i].first;
      Solid& solid = scene_.solids[i];
      check_facet_count(static_cast<double>(facet_count));
      try {
        solid = facet_shape(recipe.shape, fineness_);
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
      solid.find_bounds();
    });
    check_facet_count(static_cast<double>(facet_count));
    for (std::size_t i = 0; i < failures.size(); ++i) {
      if (!failures[i].empty()) throw InputError(failures[i], wanted_[i].second->source);
    }
    if (!all_convex) return std::nullopt;
    return std::move(scene_);
  }

 private:
  /// By an odd share, so that the new sides meet nothing that a deck has placed.
  static Bounds widened(const Bounds& bounds, double times = 1) {
    const Vec3 margin = times * 0.00731 * (bounds.high - bounds.low);
    return Bounds{bounds.low - margin, bounds.high + margin}.padded(1000 * noise *
                                                                    bounds.magnitude());
  }

  /// Finds the regions that reach into the crop, and where their shapes matter. Returns their hull.
  Bounds survey_regions(const std::optional<Bounds>& crop) {
    scene_.regions.resize(model_.regions.size());
    Bounds occupied;
    for (const Region& region : model_.regions) {
      Bounds& bounds = scene_.region_bounds[&region - model_.regions.data()];
      bounds = bounds.intersection(crop.value_or(Bounds::everything()));
      if (bounds.empty()) continue;
      present_.push_back(&region);
      occupied.include(bounds);
      region.expression.for_each_shape([&](Index shape) {
        if (uses_[shape]++ == 0) first_users_[shape] = &region;
        if (is<Polyhedron>(shape) && !is_closed(std::get<Polyhedron>(shapes_[shape]).mesh)) {
          throw InputError(fmt::format("the mesh of '{}' is not closed", region.name),
                           region.source);
        }
        extents_[shape].include(is_unbounded(shape) ? bounds : bounds_of(shapes_[shape]));
        if (std::max(bounds.magnitude(), extents_[shape].magnitude()) > largest_size) {
          throw InputError(fmt::format("'{}' reaches beyond the limit of {} from the origin",
                                       region.name, largest_size),
                           region.source);
        }
      });
    }
    return occupied;
  }

  /// Widens `occupied` to take in the pieces of space that the boundaries may close off.
  void survey_boundaries(Bounds& occupied) {
    const Bounds in_reach = occupied.padded(100 * occupied.diagonal());
    std::vector<HalfSpace> planes;
    for (const Index shape : model_.boundaries) {
      ++uses_[shape];
      if (const auto* plane = std::get_if<HalfSpace>(&shapes_[shape])) planes.push_back(*plane);
      if (is_unbounded(shape)) continue;
      extents_[shape] = bounds_of(shapes_[shape]);
      occupied.include(extents_[shape]);
    }
    for (std::size_t i = 0; i < planes.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        for (std::size_t k = 0; k < j; ++k) {
          const std::optional<Vec3> corner = meeting_point(planes[i], planes[j], planes[k]);
          if (corner && in_reach.meets({*corner, *corner})) occupied.include(*corner);
        }
      }
    }
    for (const Index shape : model_.boundaries) {
      if (extents_[shape].empty() && is_unbounded(shape)) extents_[shape] = occupied;
    }
  }

  static std::optional<Vec3> meeting_point(const HalfSpace& a, const HalfSpace& b,
                                           const HalfSpace& c) {
    const double volume = dot(cross(a.normal, b.normal), c.normal);
    if (std::abs(volume) <= noise) return std::nullopt;
    return (a.offset * cross(b.normal, c.normal) + b.offset * cross(c.normal, a.normal) +
            c.offset * cross(a.normal, b.normal)) /
           volume;
  }

  /// Replaces each sheet that is in use by a polyhedron that agrees with it within the world.
  void close_sheets(const Bounds& world) {
    std::vector<Index> sheets;
    for (Index shape = 0; shape < uses_.size(); ++shape) {
      if (is<Sheet>(shape) && uses_[shape] > 0) sheets.push_back(shape);
    }
    std::vector<ClosedSheet> closed(sheets.size());
    const Stage stage("closing sheets", sheets.size());
    parallel_for(sheets.size(), [&](std::size_t i) {
      // Each has a box of its own: walls in one plane would cut each other into countless slivers.
      const Bounds box =
          widened(world, 2 + static_cast<double>(i) / static_cast<double>(sheets.size()));
      closed[i] = close_sheet(*std::get<Sheet>(shapes_[sheets[i]]).surface, world, box,
                              fineness_.tolerance);
      stage.advance();
    });
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      const Index shape = sheets[i];
      const std::string name = shape < model_.shape_names.size() ? model_.shape_names[shape] : "";
      const SourceLocation source = source_of(shape);
      const std::string message = fmt::format("sheet '{}' {}", name, closed[i].fault);
      if (!closed[i].mesh) throw InputError(message, source);
      if (!closed[i].fault.empty()) scene_.warnings.push_back({Severity::warning, message, source});
      extents_[shape] = bounds_of(*closed[i].mesh);
      shapes_[shape] = Polyhedron{std::move(*closed[i].mesh)};
      has_cut_off_solids_ = true;
    }
  }

  /// The shapes that have no exact planes of their own become polyhedra.
  void facet_entities() {
    for (Index shape = 0; shape < uses_.size(); ++shape) {
      if (!holds_one_of<Bend, Dish, EccentricCone, Sweep, FaceSet>(shapes_[shape]) ||
          uses_[shape] == 0)
        continue;
      Mesh mesh = rounded(facet_entity(shapes_[shape], fineness_), 10 * extents_[shape].magnitude(),
                          Precision::float64, 0);
      if (find_crossing(mesh)) throw InputError("this shape crosses itself", source_of(shape));
      shapes_[shape] = Polyhedron{std::move(mesh)};
    }
  }

  SourceLocation source_of(Index shape) const {
    return first_users_[shape] != nullptr ? first_users_[shape]->source : SourceLocation{};
  }

  bool is_unbounded(Index shape) const { return is<HalfSpace>(shape) || is<Sheet>(shape); }

  template <class Type>
  bool is(Index shape) const {
    return std::holds_alternative<Type>(shapes_[shape]);
  }

  Index add_box(const Bounds& bounds) {
    shapes_.emplace_back(box_of(bounds));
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
        return operand.is_leaf() && uses_[operand.shape] == 1 &&
               is_convex_solid(shapes_[operand.shape]);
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
      has_cut_off_solids_ = true;
      recipe.shape = settled_[half_space_box_];
      clips.push_back({leaf.shape});
    }
    for (const Clip& clip : clips) {
      // A half-space settles to nothing only if all that it cuts is noise.
      const auto* flat = std::get_if<Flat>(&settled_[clip.shape]);
      if (flat == nullptr) return {};
      recipe.clips.push_back(clip.opposite ? flat->opposite() : *flat);
    }
    scene_.solid_of_shape[leaf.shape] = solid_for(std::move(recipe));
    return {leaf.kind, scene_.solid_of_shape[leaf.shape]};
  }

  Expression lower(const Expression& expression) {
    if (expression.is_leaf()) return lower_leaf(expression, {});
    Expression result{expression.kind};
    if (clipping_ != Clipping::direct) {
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
  const Fineness& fineness_;
  Clipping clipping_;
  std::vector<Shape> shapes_;
  std::vector<Bounds> extents_;
  std::vector<Index> uses_;
  std::vector<const Region*> first_users_;
  std::vector<const Region*> present_;
  std::vector<SettledShape> settled_;
  Index half_space_box_ = no_index;
  bool has_cut_off_solids_ = false;

  /// The region being lowered, to be named if one of its solids cannot be made.
  const Region* region_ = nullptr;
  std::map<Recipe, Index> solids_;
  std::vector<std::pair<const Recipe*, const Region*>> wanted_;
  Scene scene_;
};

}  // namespace

Scene facet_model(const Scope& scope, Clipping clipping) {
  if (auto scene = SceneBuilder(scope, clipping).build()) return std::move(*scene);
  return SceneBuilder(scope, Clipping::by_engine).build().value();
}

}  // namespace deckmesh
