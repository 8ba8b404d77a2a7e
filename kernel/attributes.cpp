#include "kernel/attributes.h"

#include "kernel/support/number_table.h"

namespace deckmesh {

TagsByKey by_key(const std::vector<Tag>& tags) {
  TagsByKey result;
  NumberTable known(tags.size());
  for (const Tag& tag : tags) {
    const std::size_t place = known.find_or_add(
        std::hash<std::string>()(tag.key), static_cast<std::uint32_t>(result.size()),
        [&](std::uint32_t other) { return result[other].first == tag.key; });
    if (place == result.size()) result.emplace_back(tag.key, 0);
    result[place].second.push_back(tag.value);
  }
  return result;
}

}  // namespace deckmesh
