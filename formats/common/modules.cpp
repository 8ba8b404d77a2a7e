#include "formats/common/modules.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <stdexcept>

namespace deckmesh {

const void* symbol_in_module(const char* file, const char* symbol, std::string_view user) {
  void* module = dlopen(file, RTLD_LAZY);
  const void* address = module == nullptr ? nullptr : dlsym(module, symbol);
  if (address == nullptr)
    throw std::runtime_error(
        fmt::format("{} needs a module that cannot be loaded: {}", user, dlerror()));
  return address;
}

}  // namespace deckmesh
