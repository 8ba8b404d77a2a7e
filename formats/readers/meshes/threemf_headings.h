#pragma once

#include <map>

#include "formats/common/input/source_text.h"
#include "kernel/units.h"

// Assimp 5.2 reads 3MF without its unit and names.
namespace deckmesh {

struct ThreeMfHeadings {
  Unit unit = millimetre;
  /// By the id of the object.
  std::map<std::string, std::string> names;
};

ThreeMfHeadings read_3mf_headings(const InputFile& file);

}  // namespace deckmesh
