#pragma once

#include <nlohmann/json.hpp>

#include "kernel/attributes.h"

namespace deckmesh {

/// A key that comes more than once has a list of values.
inline nlohmann::ordered_json json_of_tags(const std::vector<Tag>& tags) {
  using Json = nlohmann::ordered_json;
  Json result = Json::object();
  for (const auto& [key, values] : by_key(tags))
    result[std::string(key)] = values.size() == 1 ? Json(values[0]) : Json(values);
  return result;
}

}  // namespace deckmesh
