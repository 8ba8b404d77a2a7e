#pragma once

#include "kernel/entities/tubes.h"

// Entities are the shapes that independent objects are made of. Each has a frame, and is faceted in
// plain floating point, by itself.
namespace deckmesh {

bool is_entity(const Shape& shape);
const Frame& frame_of(const Shape& entity);
/// The same entity, with another frame.
Shape in_frame(Shape entity, const Frame& frame);
/// An entity that is given in `frame`, as seen from outside.
Shape placed(const Shape& entity, const Frame& frame);

/// Closed and outward, with its vertices on the true surface. Only a tube heeds `fit`. Throws
/// InputError if the facets would be too many.
Mesh facet_entity(const Shape& entity, const Fineness& fineness, const Fit& fit = {});

}  // namespace deckmesh
