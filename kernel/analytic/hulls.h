#pragma once

#include "kernel/analytic/convex.h"
#include "kernel/expression.h"

namespace deckmesh {

// What convex sets can prove about a set that is built from shapes.

/// A convex set that holds a region with these bounds: the convex shapes that it is an intersection
/// of, in a box a little larger than it.
Convex hull_of(const Expression& region, const Bounds& bounds, std::span<const Shape> shapes);

/// Whether the region is just that intersection.
bool is_convex(const Expression& region, std::span<const Shape> shapes);

/// Whether a convex set is sure to be all inside an expression, or all outside.
bool is_all(Side side, const Convex& piece, const Expression& expression,
            std::span<const Shape> shapes);

}  // namespace deckmesh
