#pragma once

#include "converters/assemble.h"
#include "formats/registry/registry.h"

namespace deckmesh {

/// Throws InputError for those that a CAD format cannot follow.
void check_options_for_cad(const MeshOptions& options, const WriteOptions& writing);

/// Writes parts that were assembled from the model with these options. `paths` are as in
/// `ShapeJob`. It warns of parts that have had to keep facets.
CadOutcome write_for_cad(const Writer& writer, const Model& model, const MeshOptions& options,
                         const WriteJob& job, std::vector<std::filesystem::path> paths,
                         OutputFiles& files);

/// Leaves only the meshes that the file holds.
void drop_unwritten_meshes(Assembly& assembly, const CadOutcome& outcome);

}  // namespace deckmesh
