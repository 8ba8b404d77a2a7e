#pragma once

#include "converters/steps/prepare.h"

// What the jobs share that put points to the true shapes.
namespace deckmesh {

/// As `prepare`. An independent object that is left out is emptied, since it hides nothing, and
/// there is a warning for what has no volume.
Prepared prepare_for_sampling(const Model& model, const MeshOptions& options,
                              Diagnostics& diagnostics);

/// The crop, or else a box around the chosen parts. Throws InputError if that is empty.
Bounds extent_to_sample(const Prepared& prepared, const MeshOptions& options);

std::optional<double> density_of(const Model& model, const Region& region);
bool knows_any_density(const Model& model);

}  // namespace deckmesh
