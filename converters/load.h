#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "formats/options.h"
#include "kernel/model.h"

namespace deckmesh {

struct LoadOptions {
  /// "forbild", "3dd", "lagrit" or "mesh". If empty, the file's content decides, or else its
  /// extension.
  std::string language{};
  /// A table of densities and compositions, as docs/materials.md describes.
  std::filesystem::path materials{};
  ReadOptions reading{};
};

/// Reads a deck, with the files that it includes. Warnings are added to `diagnostics`.
/// Throws InputError with the errors found.
Model load_deck(const std::filesystem::path& path, const LoadOptions& options,
                Diagnostics& diagnostics);

/// The same for a deck in memory, as if it were the file `name`.
Model parse_deck(std::string_view text, const std::string& name, const LoadOptions& options,
                 Diagnostics& diagnostics);

}  // namespace deckmesh
