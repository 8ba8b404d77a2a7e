#pragma once

#include "kernel/remeshing/reference.h"
#include "kernel/remeshing/size_field.h"

namespace deckmesh::remeshing {

/// The places that need edges shorter than were asked for: where a surface is curved, where two run
/// close together, and where curves are short or close. Throws InputError if the facets would then
/// be too many.
std::vector<SizeField::Need> needs_of(const Reference& reference, const RemeshJob& job);

}  // namespace deckmesh::remeshing
