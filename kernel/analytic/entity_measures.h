#pragma once

#include <optional>

#include "kernel/shapes.h"

// The true sizes of entities, in closed form.
namespace deckmesh {

/// Absent for a face set, and for a sweep whose ends cross. Of a sweep's outlines it takes the
/// holes to lie apart within the first.
std::optional<double> volume_of_entity(const Shape& entity);

/// The greatest dot(direction, p) of its points. It may be more if the entity is cut by its own
/// axis or ends.
double reach_of_entity(const Shape& entity, const Vec3& direction);

}  // namespace deckmesh
