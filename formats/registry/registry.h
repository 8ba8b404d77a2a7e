#pragma once

#include <filesystem>
#include <string_view>

#include "formats/common/input/source_text.h"
#include "formats/common/output/capabilities.h"
#include "formats/common/output/shape_job.h"

namespace deckmesh {

struct Writer {
  std::string_view extension;
  Capabilities holds;
  void (*write)(const WriteJob& job, OutputFiles& files);
  /// What it is written in unless another is asked for, if not the deck's unit.
  std::optional<Unit> unit{};
  /// Null unless it can write the true shapes. Returns whether anything is left of each part.
  std::vector<bool> (*write_model)(const WriteJob& job, ModelJob model,
                                   OutputFiles& files) = nullptr;
  /// Null unless it is for CAD.
  CadOutcome (*write_shapes)(const WriteJob& job, const ShapeJob& shapes,
                             OutputFiles& files) = nullptr;
  /// Whether a volume mesher is what reads it.
  bool is_for_meshers = false;
};

/// In `language` if that is not empty, else as the content says, and in doubt the extension. Throws
/// InputError.
Model read_model(InputFile file, std::string_view language, const ReadOptions& options,
                 Diagnostics& diagnostics);
/// Whether a file of this name is read as part of its folder.
bool is_input_by_name(const std::filesystem::path& path);
/// As `format_among`.
const Writer& writer_for(const std::filesystem::path& path, const std::string& format = "");

}  // namespace deckmesh
