#pragma once

#include <charconv>
#include <string>
#include <string_view>

namespace deckmesh::meshes {

/// A path as a URI gives it, with "%20" for a blank.
inline std::string percent_decoded(std::string_view uri) {
  std::string result;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned char byte = 0;
    const bool is_code =
        uri[i] == '%' && i + 2 < uri.size() &&
        std::from_chars(&uri[i + 1], &uri[i + 1] + 2, byte, 16).ptr == &uri[i + 1] + 2;
    result += is_code ? static_cast<char>(byte) : uri[i];
    if (is_code) i += 2;
  }
  return result;
}

}  // namespace deckmesh::meshes
