#include "formats/writers/gltf/json_text.h"

#include <nlohmann/json.hpp>

namespace deckmesh::gltf {

void JsonList::write_string(std::string_view text) {
  if (std::ranges::all_of(text,
                          [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
    text_.push_back('"');
    write(text);
    text_.push_back('"');
  } else {
    write(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }
}

}  // namespace deckmesh::gltf
