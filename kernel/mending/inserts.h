#pragma once

#include "kernel/model.h"

namespace deckmesh {

/// Where objects overlap, the later takes the space. So that none is erased for coming first, this
/// moves each mesh before the smaller ones that lie within it. The rest keep their order.
void put_housings_first(Model& model);

}  // namespace deckmesh
