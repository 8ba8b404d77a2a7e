#pragma once

#include <vector>

#include "kernel/model.h"
#include "kernel/support/words.h"

// Making the names of a model differ.
namespace deckmesh {

/// The parts come with the names that they would like. `is_given` says of each region, and then of
/// each surface that belongs to none, whether its file gives that name. The first to be given a
/// name keeps it, and the rest get numbers if need be.
///
/// The surfaces and lines of an object are named after it: plainly if it has nothing else, and
/// otherwise with `_surface` or `_lines`.
void settle_names(Model& model, const std::vector<bool>& is_given);

/// Numbers a material whose name is taken. It still answers to the name that it was given.
void settle_name(Material& material, UniqueNames& names);

}  // namespace deckmesh
