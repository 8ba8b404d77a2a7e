#pragma once

#include <string_view>

namespace deckmesh {

/// The address of a symbol in one of our modules, which stays loaded. If it cannot be loaded, this
/// throws a std::runtime_error which says that `user` needs it.
const void* symbol_in_module(const char* file, const char* symbol, std::string_view user);

}  // namespace deckmesh
