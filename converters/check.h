#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "converters/assemble.h"
#include "formats/options.h"
#include "kernel/finding.h"

namespace deckmesh {

struct CheckReport {
  /// The worst come first. Their sizes are in the model's unit.
  std::vector<Finding> findings;
  std::size_t regions_checked = 0;
  Unit unit;
  double tolerance = 0;

  /// Whether no finding is an error.
  bool ok() const;
};

/// Applies the rules of docs/check.md. `only` keeps the findings about those parts; the grouping,
/// unit and engine have no effect. Throws InputError as `assemble` does.
CheckReport check(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);

/// The form that `deckmesh check --json` prints.
std::string to_json(const CheckReport& report);

/// Writes the overlaps, voids and bad interfaces as meshes, in the format that the extension names,
/// and returns the files. With no such finding it writes nothing. Throws as `convert` does.
std::vector<std::filesystem::path> write_faults(const CheckReport& report,
                                                const std::filesystem::path& output,
                                                const WriteOptions& options,
                                                Diagnostics& diagnostics);

/// Writes a page that shows the findings among the parts. `options` are those that `check` was
/// given. Throws as `convert` does.
void write_report(const Model& model, const CheckReport& report,
                  const std::filesystem::path& output, const MeshOptions& options,
                  const WriteOptions& writing, Diagnostics& diagnostics);

/// Either may be empty.
struct FindingFiles {
  std::filesystem::path report{};
  std::filesystem::path faults{};
};

/// Both of those, so that either all files are written or none. Returns the files.
std::vector<std::filesystem::path> write_findings(const Model& model, const CheckReport& report,
                                                  const FindingFiles& outputs,
                                                  const MeshOptions& options,
                                                  const WriteOptions& writing,
                                                  Diagnostics& diagnostics);

}  // namespace deckmesh
