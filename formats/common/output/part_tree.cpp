#include "formats/common/output/part_tree.h"

#include <filesystem>
#include <map>
#include <numeric>

namespace deckmesh {
namespace {

void fill(PartGroup& group, std::span<const Part> parts, std::span<const std::size_t> members,
          std::size_t depth) {
  std::map<std::string_view, std::size_t> numbers;
  std::vector<std::vector<std::size_t>> inner;
  for (const std::size_t member : members) {
    const Attributes* attributes = parts[member].attributes.get();
    if (attributes == nullptr || attributes->groups.size() <= depth) {
      group.parts.push_back(member);
      continue;
    }
    const auto [entry, is_new] = numbers.try_emplace(attributes->groups[depth], inner.size());
    if (is_new) {
      group.groups.push_back({attributes->groups[depth]});
      inner.emplace_back();
    }
    inner[entry->second].push_back(member);
  }
  for (std::size_t i = 0; i < inner.size(); ++i) fill(group.groups[i], parts, inner[i], depth + 1);
}

}  // namespace

PartGroup tree_of(std::span<const Part> parts) {
  const std::string stem = std::filesystem::path(parts.front().source.file).stem().string();
  PartGroup root{stem.empty() ? "deckmesh" : stem};
  std::vector<std::size_t> all(parts.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  fill(root, parts, all, 0);
  return root;
}

}  // namespace deckmesh
