#include "formats/writers/step/toolkit.h"

#include "formats/common/modules.h"

namespace deckmesh::step {

const Toolkit& toolkit() {
  static const void* const loaded =
      symbol_in_module("libdeckmesh-step.so", "deckmesh_step_toolkit", "STEP");
  return *static_cast<const Toolkit*>(loaded);
}

}  // namespace deckmesh::step
