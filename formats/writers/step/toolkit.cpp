#include "formats/writers/step/toolkit.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <stdexcept>

namespace deckmesh::step {

const Toolkit& toolkit() {
  static const Toolkit* const loaded = [] {
    void* module = dlopen("libdeckmesh-step.so", RTLD_LAZY);
    const void* symbol = module == nullptr ? nullptr : dlsym(module, "deckmesh_step_toolkit");
    if (symbol == nullptr)
      throw std::runtime_error(
          fmt::format("STEP needs a module that cannot be loaded: {}", dlerror()));
    return static_cast<const Toolkit*>(symbol);
  }();
  return *loaded;
}

}  // namespace deckmesh::step
