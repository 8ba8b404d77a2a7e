#pragma once

#include <filesystem>
#include <vector>

#include "converters/assemble.h"
#include "formats/options.h"

namespace deckmesh {

struct ConvertOptions {
  MeshOptions mesh{};
  /// A file for each part: `dir/a.stl` gives `dir/a.NAME.stl`. The last file is a table of their
  /// materials, `dir/a.stl.csv`.
  bool split = false;
  WriteOptions writing{};
  /// Whether to write nothing if a part would be left out, or a material guessed. What the
  /// diagnostics already say counts too, so pass on those of loading.
  bool strict = false;
};

/// What `convert` throws if `strict` keeps it from writing.
class IncompleteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Conversion {
  /// A part that is written as a true solid has no mesh.
  Assembly assembly;
  std::vector<std::filesystem::path> files;
  /// What the parts have and the format does not hold: "names", "densities" or "tags".
  std::vector<std::string> dropped{};
};

/// Writes the parts of a model in the format that the extension of `output` names. Either all files
/// are written whole, or none is touched. None that the model was read from is replaced.
///
/// Throws what `assemble` throws, InputError if there is nothing to write, IncompleteError, and
/// std::system_error if a file cannot be written.
Conversion convert(const Model& model, const std::filesystem::path& output,
                   const ConvertOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
