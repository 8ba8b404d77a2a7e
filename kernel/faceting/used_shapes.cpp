#include "kernel/faceting/used_shapes.h"

#include <fmt/format.h>

#include "kernel/analytic/analytic.h"
#include "kernel/faceting/close_sheet.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

using Kind = Expression::Kind;

/// By an odd share, so that the new sides meet nothing that a deck has placed.
Bounds widened(const Bounds& bounds, double times = 1) {
  const Vec3 margin = times * 0.00731 * (bounds.high - bounds.low);
  return Bounds{bounds.low - margin, bounds.high + margin}.padded(1000 * noise *
                                                                  bounds.magnitude());
}

std::optional<Vec3> meeting_point(const HalfSpace& a, const HalfSpace& b, const HalfSpace& c) {
  const double volume = dot(cross(a.normal, b.normal), c.normal);
  if (std::abs(volume) <= noise) return std::nullopt;
  return (a.offset * cross(b.normal, c.normal) + b.offset * cross(c.normal, a.normal) +
          c.offset * cross(a.normal, b.normal)) /
         volume;
}

}  // namespace

UsedShapes::UsedShapes(const Scope& scope, bool with_boundaries)
    : model_(scope.model),
      shapes_(model_.shapes),
      extents_(shapes_.size()),
      uses_(shapes_.size()),
      first_users_(shapes_.size()) {
  Bounds occupied = survey_regions(scope);
  if (occupied.empty()) return;
  if (scope.fineness.keeps_volume)
    occupied = occupied.padded(std::min(scope.fineness.tolerance, occupied.diagonal()));
  zone_ = widened(occupied);
  if (with_boundaries) survey_boundaries(occupied);
  for (const Region* region : present_) simplify(region->expression);
  const Bounds world = widened(occupied).intersection(scope.crop.value_or(Bounds::everything()));
  world_box_ = static_cast<Index>(shapes_.size());
  add_box(world);
  add_box(widened(world));
  close_sheets(world, scope.fineness.tolerance);
}

/// Finds the regions that reach into the crop, and where their shapes matter. Returns their hull.
Bounds UsedShapes::survey_regions(const Scope& scope) {
  Bounds occupied;
  for (const Region& region : model_.regions) {
    const Bounds bounds = scope.cropped_box(&region - model_.regions.data());
    if (bounds.empty()) continue;
    present_.push_back(&region);
    occupied.include(bounds);
    region.expression.for_each_shape([&](Index shape) {
      if (uses_[shape]++ == 0) first_users_[shape] = &region;
      if (is<Polyhedron>(shape) && !is_closed(std::get<Polyhedron>(shapes_[shape]).mesh)) {
        throw InputError(fmt::format("the mesh of '{}' is not closed", region.name), region.source);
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
void UsedShapes::survey_boundaries(Bounds& occupied) {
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

/// Replaces each sheet that is in use by a polyhedron that agrees with it within the world.
void UsedShapes::close_sheets(const Bounds& world, double tolerance) {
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
    closed[i] = close_sheet(*std::get<Sheet>(shapes_[sheets[i]]).surface,
                            extents_[sheets[i]].intersection(world), box, tolerance);
    stage.advance();
  });
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const Index shape = sheets[i];
    const std::string name = shape < model_.shape_names.size() ? model_.shape_names[shape] : "";
    const SourceLocation source = source_of(shape);
    const std::string message = fmt::format("sheet '{}' {}", name, closed[i].fault);
    if (!closed[i].mesh) throw InputError(message, source);
    if (!closed[i].fault.empty()) warnings_.push_back({Severity::warning, message, source});
    extents_[shape] = bounds_of(*closed[i].mesh);
    shapes_[shape] = Polyhedron{std::move(*closed[i].mesh)};
  }
}

void UsedShapes::add_box(const Bounds& bounds) {
  shapes_.emplace_back(box_of(bounds));
  extents_.push_back(bounds);
}

std::optional<Clip> UsedShapes::as_clip(const Expression& operand) const {
  const bool opposite = operand.kind == Kind::complement;
  const Expression& leaf = opposite ? operand.operands.front() : operand;
  if (!leaf.is_leaf() || !is<HalfSpace>(leaf.shape)) return std::nullopt;
  return Clip{leaf.shape, opposite, (leaf.kind == Kind::inside_or_on) != opposite};
}

Operands UsedShapes::sort_operands(const Expression& expression) const {
  Operands result;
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
void UsedShapes::simplify(const Expression& expression) {
  const Operands parts = sort_operands(expression);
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

}  // namespace deckmesh
