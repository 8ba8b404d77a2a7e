#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace deckmesh {

struct Tag {
  std::string key;
  std::string value;
};

/// The values of each key, in the order in which the keys first come.
using TagsByKey = std::vector<std::pair<std::string_view, std::vector<std::string_view>>>;
TagsByKey by_key(const std::vector<Tag>& tags);

/// What a deck says of an object, besides its shape and material.
struct Attributes {
  /// In the deck's order. A key may come more than once.
  std::vector<Tag> tags{};
  /// The groups that it is in, outermost first, such as a system and a pipeline.
  std::vector<std::string> groups{};
  /// The template that it is placed from, if any.
  std::string template_name{};
  /// If the object has no material, it shares its colour with others that have this key.
  std::string colour_key{};
  /// That colour, as `Material::colour`, if the file gives it.
  std::optional<std::array<double, 3>> colour{};
};

}  // namespace deckmesh
