#pragma once

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

#include "formats/capabilities.h"
#include "formats/input/source_text.h"
#include "formats/options.h"
#include "formats/output/output_files.h"
#include "kernel/faceting/fineness.h"
#include "kernel/model.h"
#include "kernel/part.h"

namespace deckmesh {

/// One file's worth of output.
struct WriteJob {
  std::filesystem::path path;
  std::span<const Part> parts;
  Unit unit;
  WriteOptions options;
  Diagnostics& diagnostics;
};

/// What a format needs that takes the true shapes. The parts of its `WriteJob` have no meshes.
struct ModelJob {
  Model model;
  /// Into the parts, or `no_index` for a region that is left out.
  std::span<const Index> part_of_region;
  Fineness fineness;
  std::optional<Bounds> crop;
  /// What is to be taken off all coordinates.
  Vec3 offset;
};

struct Writer {
  std::string_view extension;
  Capabilities holds;
  void (*write)(const WriteJob& job, OutputFiles& files);
  /// What it is written in unless another is asked for, if not the deck's unit.
  std::optional<Unit> unit{};
  /// Null unless it can write the true shapes. Returns whether anything is left of each part.
  std::vector<bool> (*write_model)(const WriteJob& job, ModelJob model,
                                   OutputFiles& files) = nullptr;
};

/// In `language` if that is not empty, else as the content says, and in doubt the extension. Throws
/// InputError.
Model read_model(InputFile file, std::string_view language, const ReadOptions& options,
                 Diagnostics& diagnostics);
/// By extension. Throws InputError.
const Writer& writer_for(const std::filesystem::path& path);
/// Throws the InputError for a file name that ends in none of these.
[[noreturn]] void refuse_extension(const std::filesystem::path& path,
                                   const std::vector<std::string_view>& extensions);

}  // namespace deckmesh
