#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/options.h"
#include "kernel/model.h"

namespace deckmesh {

struct LoadOptions {
  /// "forbild", "3dd", "lagrit", "xcist" or "mesh". If empty, the file's content decides, or else
  /// its extension.
  std::string language{};
  /// A table of densities and compositions, as docs/materials.md describes.
  std::filesystem::path materials{};
  ReadOptions reading{};
};

/// Reads a deck, with the files that it includes, or a folder as `load_decks` does. Warnings are
/// added to `diagnostics`. Throws InputError with the errors found.
Model load_deck(const std::filesystem::path& path, const LoadOptions& options,
                Diagnostics& diagnostics);

/// Reads several files or folders as one model, whose parts are named after their files. Meshes can
/// be mixed with each other, and with dumps or FORBILD decks. A single file is read as it is alone.
Model load_decks(const std::vector<std::filesystem::path>& paths, const LoadOptions& options,
                 Diagnostics& diagnostics);

/// The files that `load_decks` reads: each file as it is given, and of each folder the meshes and
/// decks directly in it, by name. Throws InputError for a folder that has none.
std::vector<std::filesystem::path> files_to_load(const std::vector<std::filesystem::path>& paths,
                                                 Diagnostics& diagnostics);

/// `load_deck` for a deck in memory, as if it were the file `name`.
Model parse_deck(std::string_view text, const std::string& name, const LoadOptions& options,
                 Diagnostics& diagnostics);

/// The box around the mesh that a LaGriT deck makes, as a crop. Throws InputError if there is none.
Bounds bounds_of_deck_mesh(const Model& model);

}  // namespace deckmesh
