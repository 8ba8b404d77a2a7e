#pragma once

#include "formats/writers/gdml/solids.h"

namespace deckmesh::gdml {

/// A polycone, or a union of them if some height meets the profile more than twice.
Solid revolution_solid(const Revolution& revolution, Solids& solids);

}  // namespace deckmesh::gdml
