#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "converters/assemble.h"
#include "formats/options.h"
#include "kernel/finding.h"

namespace deckmesh {

/// Which clashes count, and what they are compared with. docs/clashes.md explains each. Lengths are
/// in the model's unit.
struct CheckOptions {
  /// Shallower overlaps are passed over, unless one object passes right through the other.
  double min_depth = 0;
  /// Two objects that are nearer than this are an error.
  std::optional<double> clearance{};
  /// Each has two patterns, as for `MeshOptions::only`. If there are any, two parts are compared
  /// only if each fits one pattern of the same two.
  std::vector<std::array<std::string, 2>> between{};
  /// Each is `TAG` or `TAG=GLOB`. Two parts are not compared if they agree in any.
  std::vector<std::string> ignore_same{};
  /// A file that `to_json` has given for an earlier revision, or nothing.
  std::filesystem::path baseline{};
  /// Whether the overlaps of independent objects get meshes, which takes longer than all else.
  bool overlap_meshes = true;
};

struct CheckReport {
  /// The worst come first. Their sizes are in the model's unit.
  std::vector<Finding> findings;
  std::size_t regions_checked = 0;
  Unit unit;
  double tolerance = 0;
  /// The most that two objects may overlap along an axis and still count as touching.
  double rounding = 0;
  bool has_baseline = false;

  /// Whether no finding is an error. With a baseline, only new ones count.
  bool ok() const;
};

/// Applies the rules of docs/check.md. `only` keeps the findings about those parts; the grouping,
/// unit and engine have no effect. Throws InputError as `assemble` does.
CheckReport check(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);
CheckReport check(const Model& model, const MeshOptions& options, const CheckOptions& clashes,
                  Diagnostics& diagnostics);

/// The form that `deckmesh check --json` prints.
std::string to_json(const CheckReport& report);
/// The same with a last line end, some lines at a time.
void print_json(const CheckReport& report, const std::function<void(std::string_view)>& take);

/// Writes the overlaps, voids and bad interfaces as meshes, in the format that the extension names,
/// and returns the files. With no such finding it writes nothing. Throws as `convert` does.
std::vector<std::filesystem::path> write_faults(const CheckReport& report,
                                                const std::filesystem::path& output,
                                                const WriteOptions& options,
                                                Diagnostics& diagnostics);

/// Writes a page that shows the findings among the parts, or a table or a BCF file of them, as the
/// extension says. `options` are those that `check` was given. Throws as `convert` does.
void write_report(const Model& model, const CheckReport& report,
                  const std::filesystem::path& output, const MeshOptions& options,
                  const WriteOptions& writing, Diagnostics& diagnostics);

/// Either may be empty.
struct FindingFiles {
  std::filesystem::path report{};
  std::filesystem::path faults{};

  /// Whether they show the meshes of overlaps, for `CheckOptions::overlap_meshes`.
  bool need_meshes() const;
  /// Throws now, before a long check, the InputError that their names would give later.
  void check_names(std::vector<std::filesystem::path> inputs, const CheckOptions& options) const;
};

/// Both of those, so that either all files are written or none. Returns the files.
std::vector<std::filesystem::path> write_findings(const Model& model, const CheckReport& report,
                                                  const FindingFiles& outputs,
                                                  const MeshOptions& options,
                                                  const WriteOptions& writing,
                                                  Diagnostics& diagnostics);

}  // namespace deckmesh
