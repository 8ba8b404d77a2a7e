#include "kernel/faceting/scene.h"

#include <atomic>
#include <deque>

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/locator.h"
#include "kernel/arrangement/clip.h"
#include "kernel/detail/unit_sphere.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/faceting/facet_shape.h"
#include "kernel/faceting/settle.h"
#include "kernel/meshes/crossings.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"
#include "kernel/support/schedule.h"

namespace deckmesh {
namespace {

/// A shape that has none gives no solid, and has no faces to speak of.
bool has_thickness(const Shape& shape, const Bounds& extent) {
  const double least =
      std::visit(Overloaded{[](const Ellipsoid& ball) {
                              return std::min({ball.radii.x, ball.radii.y, ball.radii.z});
                            },
                            [](const Cylinder& tube) {
                              return std::min({tube.radius_x, tube.radius_y, tube.length});
                            },
                            [](const Cone& cone) {
                              return std::min(cone.start_radius + cone.end_radius, cone.length);
                            },
                            [&](const auto& /*other*/) { return extent.diagonal(); }},
                 shape);
  return least > 2 * noise * extent.magnitude() && extent.magnitude() >= smallest_size;
}

/// The true shapes of a plant's stand-ins are not in its model, so there everything matters.
Detailer::Matters matters_in(const Scope& scope) {
  const auto locator = std::make_shared<Lazy<Locator>>();
  std::vector<bool> is_boundary(scope.model.shapes.size());
  for (const Index shape : scope.model.boundaries) is_boundary[shape] = true;
  return [scope, locator, is_boundary](std::span<const Index> shapes, const Vec3& point,
                                       double radius) {
    if (!scope.origins.empty()) return true;
    const Model& model = scope.model;
    const std::vector<Index> deciding =
        locator->get([&] { return Locator(model, scope.boxes); })
            .deciding_shapes(point, radius, !model.demands.no_overlaps);
    return std::ranges::all_of(shapes, [&](Index shape) {
      return is_boundary[shape] || std::ranges::count(deciding, shape) > 0;
    });
  };
}

/// How to make one solid.
struct Recipe {
  SettledShape shape;
  /// Each with whether its face is an end, and so counts as inside.
  std::vector<std::pair<Flat, bool>> clips;

  auto operator<=>(const Recipe&) const = default;
};

/// How to make all solids.
struct Recipes {
  Fineness fineness;
  /// By shape.
  std::shared_ptr<const std::vector<Detail>> details;
  /// By solid, with the first shape that gave it.
  std::deque<std::pair<Recipe, Index>> all{};

  const Detail& detail_of(Index shape) const {
    static const Detail none;
    return shape < details->size() ? (*details)[shape] : none;
  }

  std::vector<double> costs() const {
    std::vector<double> result(all.size(), 100);
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (const auto* ball = std::get_if<SettledEllipsoid>(&all[i].first.shape))
        result[i] = likely_facet_count(ball->radii, fineness);
    }
    return result;
  }

  /// Absent if rounding has left a shape that is to be clipped less than convex.
  std::optional<Solid> make(Index number) const {
    const auto& [recipe, shape] = all[number];
    Solid solid = facet_shape(recipe.shape, fineness, detail_of(shape));
    if (!recipe.clips.empty() && !solid.is_proven_convex) {
      if (!solid.is_strictly_convex()) return std::nullopt;
      solid.is_proven_convex = solid.is_convex;
    }
    for (const auto& [flat, is_end] : recipe.clips) clip(solid, flat, is_end);
    solid.find_bounds();
    return solid;
  }
};

class SceneBuilder {
 public:
  SceneBuilder(const Scope& scope, const UsedShapes& used,
               const std::shared_ptr<Detailer>& detailer,
               std::shared_ptr<const std::vector<Detail>> details, Clipping clipping,
               const std::vector<bool>& chosen)
      : scope_(scope),
        used_(used),
        clipping_(clipping),
        shapes_(used.shapes()),
        recipes_(std::make_shared<Recipes>(Recipes{scope.fineness, std::move(details)})) {
    const Model& model = scope.model;
    scene_.regions.resize(model.regions.size());
    for (std::size_t i = 0; i < model.regions.size(); ++i)
      scene_.region_bounds.push_back(scope.cropped_box(i));
    scene_.warnings = used.warnings();
    scene_.detailer = detailer;
    if (used.present().empty()) return;
    parallel_for_in_order(model.shapes.size(),
                          [&](std::size_t shape) { facet_if_entity(static_cast<Index>(shape)); });
    settled_ = settle(shapes_, used.extents());
    for (Index shape = 0; shape < model.shapes.size(); ++shape) {
      if (std::holds_alternative<Sheet>(model.shapes[shape]) && used.is<Polyhedron>(shape))
        scene_.closed_sheets[shape] = std::move(std::get<Polyhedron>(shapes_[shape]).mesh);
    }

    scene_.solid_of_shape.resize(model.shapes.size(), no_index);
    for (const Region* region : used.present()) {
      if (!chosen.empty() && !chosen[region - model.regions.data()]) continue;
      region_ = region;
      scene_.regions[region - model.regions.data()] = lower(region->expression);
    }
    if (clipping == Clipping::with_boundaries) {
      for (const Index shape : model.boundaries) lower_leaf(inside(shape), {});
    }
    if (scope.crop || needs_world_ || !scene_.closed_sheets.empty())
      scene_.world = solid_for({settled_[used.world_box()], {}}, used.world_box());
  }

  /// Fails if rounding has left a shape that is to be clipped less than convex.
  std::optional<Scene> build(Storage storage) {
    constexpr std::size_t most_facets_to_keep = 1'000'000;
    const double limit = storage == Storage::lean ? 4 * facet_limit : facet_limit;
    const std::size_t count = recipes_->all.size();
    solids_.clear();
    shapes_ = std::vector<Shape>();
    settled_ = std::vector<SettledShape>();
    scene_.solids.resize(count);
    scene_.true_faces.resize(count);
    scene_.remake = [recipes = recipes_](Index solid) { return recipes->make(solid).value(); };
    std::atomic<std::size_t> facet_count = 0;
    std::atomic<bool> all_convex = true;
    std::vector<std::string> failures(count);
    const Stage stage("faceting", count);
    parallel_for_uneven(recipes_->costs(), [&](std::size_t i) {
      stage.advance();
      check_facet_count(static_cast<double>(facet_count), limit);
      std::optional<Solid> solid;
      try {
        solid = recipes_->make(static_cast<Index>(i));
      } catch (const InputError& error) {
        failures[i] = error.errors().front().message;
        return;
      }
      if (!solid) {
        all_convex = false;
        return;
      }
      const auto& [recipe, shape] = recipes_->all[i];
      if (scene_.detailer && shape < recipes_->details->size())
        scene_.true_faces[i] = {*solid, recipe.shape, scene_.detailer->faces_of(shape)};
      if ((facet_count += solid->faces.size()) > most_facets_to_keep && storage == Storage::lean)
        solid->shelve();
      scene_.solids[i] = std::move(*solid);
    });
    check_facet_count(static_cast<double>(facet_count), limit);
    for (std::size_t i = 0; i < failures.size(); ++i) {
      if (!failures[i].empty()) throw InputError(failures[i], first_users_[i]->source);
    }
    if (!all_convex) return std::nullopt;
    return std::move(scene_);
  }

 private:
  /// The shapes that have no exact planes of their own become polyhedra. Those of a plant are
  /// already, and are made anew only to give them detail.
  void facet_if_entity(Index shape) {
    if (used_.extents()[shape].empty()) return;
    const Detail& detail = recipes_->detail_of(shape);
    if (!scope_.origins.empty() && scope_.origins[shape].entity) {
      if (detail.empty()) return;
      const Origin& origin = scope_.origins[shape];
      Mesh mesh = without_noise(facet_entity(*origin.entity, scope_.fineness, origin.fit, detail),
                                Touches::kept_apart);
      const bool may_cross = holds_one_of<Bend, Sweep>(*origin.entity);
      if (!may_cross || !find_crossing(mesh)) shapes_[shape] = Polyhedron{std::move(mesh)};
    } else if (holds_one_of<Bend, Dish, EccentricCone, Sweep, FaceSet>(shapes_[shape])) {
      Mesh mesh = without_noise(facet_entity(shapes_[shape], scope_.fineness, {}, detail));
      if (find_crossing(mesh))
        throw InputError("this shape crosses itself", used_.source_of(shape));
      shapes_[shape] = Polyhedron{std::move(mesh)};
    }
  }

  /// Shapes that settled alike become one solid, which spares the engine their coinciding faces.
  Index solid_for(Recipe recipe, Index shape) {
    std::sort(recipe.clips.begin(), recipe.clips.end());
    const Recipe& kept = recipes_->all.emplace_back(std::move(recipe), shape).first;
    const auto [entry, is_new] = solids_.try_emplace(kept, static_cast<Index>(first_users_.size()));
    if (is_new) {
      first_users_.push_back(region_);
      scene_.shape_of_solid.push_back(shape);
      scene_.is_clipped.push_back(kept.clips.size() > (used_.is<HalfSpace>(shape) ? 1 : 0));
    } else {
      recipes_->all.pop_back();
    }
    return entry->second;
  }

  /// A half-space settles to nothing only if all that it cuts is noise, and this then fails.
  bool add_clips(Recipe& recipe, std::span<const Clip> clips, bool with_ends) const {
    for (const Clip& clip : clips) {
      const auto* flat = std::get_if<Flat>(&settled_[clip.shape]);
      if (flat == nullptr) return false;
      recipe.clips.emplace_back(clip.opposite ? flat->opposite() : *flat, with_ends && clip.closed);
    }
    return true;
  }

  Expression lower_leaf(const Expression& leaf, std::vector<Clip> clips) {
    Recipe recipe{settled_[leaf.shape], {}};
    if (used_.is<HalfSpace>(leaf.shape)) {
      needs_world_ = true;
      recipe.shape = settled_[used_.half_space_box()];
      clips.push_back({leaf.shape});
    }
    if (!add_clips(recipe, clips, false)) return {};
    scene_.solid_of_shape[leaf.shape] = solid_for(std::move(recipe), leaf.shape);
    return {leaf.kind, scene_.solid_of_shape[leaf.shape]};
  }

  /// Half-spaces that are intersected become one solid. Each by itself would fill much of the model
  /// and touch all others, so a stack of layers would cost by the cube of their number.
  void join_half_spaces(std::vector<const Expression*>& operands, Expression& result) {
    std::vector<Clip> clips;
    std::vector<const Expression*> others;
    for (const Expression* operand : operands) {
      if (const std::optional<Clip> clip = used_.as_clip(*operand)) {
        clips.push_back(*clip);
      } else {
        others.push_back(operand);
      }
    }
    Recipe recipe{settled_[used_.half_space_box()], {}};
    if (clips.size() < 2 || !add_clips(recipe, clips, true)) return;
    needs_world_ = true;
    result.operands.push_back(inside(solid_for(std::move(recipe), clips[0].shape)));
    operands = std::move(others);
  }

  Expression lower(const Expression& expression) {
    if (expression.is_leaf()) return lower_leaf(expression, {});
    Expression result{expression.kind};
    Operands parts;
    if (clipping_ == Clipping::direct) {
      parts = used_.sort_operands(expression);
    } else {
      for (const Expression& operand : expression.operands) parts.others.push_back(&operand);
    }
    if (parts.convex != nullptr) result.operands.push_back(lower_leaf(*parts.convex, parts.clips));
    if (clipping_ != Clipping::by_engine && expression.kind == Expression::Kind::all_of)
      join_half_spaces(parts.others, result);
    for (const Expression* other : parts.others) result.operands.push_back(lower(*other));
    return result;
  }

  const Scope& scope_;
  const UsedShapes& used_;
  Clipping clipping_;
  std::vector<Shape> shapes_;
  std::vector<SettledShape> settled_;
  std::shared_ptr<Recipes> recipes_;
  /// Whether a solid has been cut off where it no longer matters.
  bool needs_world_ = false;

  /// The region being lowered, to be named if one of its solids cannot be made.
  const Region* region_ = nullptr;
  std::map<std::reference_wrapper<const Recipe>, Index, std::less<Recipe>> solids_;
  /// By solid.
  std::vector<const Region*> first_users_;
  Scene scene_;
};

}  // namespace

SceneMaker::SceneMaker(const Scope& scope, Clipping clipping, Rigour rigour)
    : scope_(scope), used_(scope, clipping == Clipping::with_boundaries) {
  std::vector<Subject> subjects(scope.model.shapes.size());
  bool has_curves = false;
  for (Index shape = 0; shape < subjects.size(); ++shape) {
    if (used_.extents()[shape].empty()) continue;
    Subject& subject = subjects[shape] = {&used_.shapes()[shape], used_.extents()[shape]};
    if (!scope.refinements.empty()) subject.refinement = scope.refinements[shape];
    if (!scope.origins.empty()) {
      const Origin& origin = scope.origins[shape];
      if (origin.entity) subject.shape = &*origin.entity;
      if (origin.entity) subject.extent = bounds_of(*origin.entity);
      subject.slack = origin.slack;
      subject.joined = origin.joined;
    }
    if (!has_thickness(*subject.shape, subject.extent)) subject = {};
    has_curves = has_curves || (subject.shape != nullptr && is_curved(*subject.shape));
  }
  if (has_curves)
    detailer_ = std::make_shared<Detailer>(std::move(subjects), scope.fineness, rigour,
                                           used_.zone(), matters_in(scope));
}

bool SceneMaker::look_along(std::span<const Wire> wires, bool with_touches) {
  return detailer_ && detailer_->look_along(wires, with_touches);
}

Scene SceneMaker::make(Clipping clipping, Storage storage) const {
  const auto details = std::make_shared<const std::vector<Detail>>(
      detailer_ ? detailer_->details() : std::vector<Detail>{});
  if (auto scene =
          SceneBuilder(scope_, used_, detailer_, details, clipping, chosen_).build(storage))
    return std::move(*scene);
  return SceneBuilder(scope_, used_, detailer_, details, Clipping::by_engine, chosen_)
      .build(storage)
      .value();
}

}  // namespace deckmesh
