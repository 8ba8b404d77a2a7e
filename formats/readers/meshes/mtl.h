#pragma once

#include <map>

#include "formats/common/input/source_text.h"
#include "formats/readers/meshes/contents.h"

namespace deckmesh::meshes {

struct MtlEntry {
  Material material;
  /// As `Contents::lost`.
  std::set<std::string> lost{};
};

/// Adds the materials of the library of an OBJ file, by name. What it cannot read is passed over.
void read_mtl(const SourceText& source, std::map<std::string, MtlEntry>& entries);

}  // namespace deckmesh::meshes
