#pragma once

#include <map>

#include "formats/registry.h"

// Assimp 5.2 writes 3MF with six digits and no names, and reads it without its unit and names.
namespace deckmesh {

/// Throws InputError for a unit that 3MF does not have.
void write_3mf(const WriteJob& job, OutputFiles& files);

struct ThreeMfHeadings {
  Unit unit = millimetre;
  /// By the id of the object.
  std::map<std::string, std::string> names;
};

ThreeMfHeadings read_3mf_headings(const InputFile& file);

}  // namespace deckmesh
