#pragma once

#include <map>
#include <set>
#include <span>

#include "formats/common/materials/completer.h"
#include "formats/common/output/output_files.h"
#include "formats/writers/gdml/notation.h"
#include "kernel/part.h"

namespace deckmesh::gdml {

/// The materials of a file, and their elements.
class Materials {
 public:
  explicit Materials(Names& names) : names_(names) {}

  /// The name by which a volume refers to it. Throws as `MaterialCompleter` does.
  std::string use(const std::optional<Material>& given, const SourceLocation& source);
  void warn_of_defaults(Diagnostics& diagnostics) const { completer_.report(diagnostics); }
  void write(Output& out) const;

 private:
  std::string text_of(const Material& material, const std::string& name);

  Names& names_;
  std::map<std::string, std::vector<std::pair<Material, std::string>>> known_;
  std::set<std::string> elements_;
  std::string text_;
  MaterialCompleter completer_;
};

/// `name` is that of a part's material, "vacuum", a built-in one such as "air" or "G4_He", or a
/// composition and a density such as "He@0.000166". Throws InputError.
Material world_material(std::string_view name, std::span<const Part> parts,
                        Diagnostics& diagnostics);

}  // namespace deckmesh::gdml
