#include "formats/common/output/part_paths.h"

#include <fmt/format.h>

#include <algorithm>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// A name from a deck must not lead out of the folder, nor be too long for a file.
std::string file_name_for(std::string name) {
  constexpr std::size_t longest = 100;
  name.resize(start_of(name, longest).size());
  const auto is_unsafe = [](char c) {
    return !is_letter(c) && !is_digit(c) && c != '-' && c != '.' &&
           static_cast<unsigned char>(c) < 0x80;
  };
  std::ranges::replace_if(name, is_unsafe, '_');
  return name;
}

}  // namespace

std::vector<std::filesystem::path> paths_of_parts(const std::filesystem::path& stem,
                                                  std::span<const Part> parts,
                                                  std::string_view extension) {
  std::vector<std::filesystem::path> paths(parts.size());
  UniqueNames names;
  // The names that need no change come first, so that none of them gets a number.
  for (const bool is_plain : {true, false}) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const std::string name = file_name_for(parts[i].name);
      if ((name == parts[i].name) != is_plain) continue;
      paths[i] = fmt::format("{}.{}{}", stem.string(), names.take(name), extension);
    }
  }
  return paths;
}

}  // namespace deckmesh
