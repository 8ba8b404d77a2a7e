#pragma once

#include "formats/writers/volumes/volume.h"

// What goes before the values of a volume, in each format.
namespace deckmesh {

std::string meta_header(const Volume& volume, std::string_view data_file);
/// Throws InputError if the grid is too large for it.
std::string nifti_header(const Volume& volume);
std::string nrrd_header(const Volume& volume);
std::string numpy_header(const Volume& volume);

}  // namespace deckmesh
