#pragma once

#include "kernel/analytic/entities.h"
#include "kernel/faceting/tubes.h"

namespace deckmesh {

/// Facets an entity by itself, in plain floating point. The mesh is
/// closed and outward. Only a tube heeds `fit`. Throws
/// InputError if the facets would be too many.
Mesh facet_entity(const Shape& entity, const Fineness& fineness, const Fit& fit = {},
                  const Detail& detail = {});

}  // namespace deckmesh
