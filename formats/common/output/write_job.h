#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "formats/common/output/output_files.h"
#include "formats/options.h"
#include "kernel/nesting/nesting.h"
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
  /// Around its regions.
  std::vector<Bounds> boxes;
  /// Into the parts, or `no_index` for a region that is left out.
  std::span<const Index> part_of_region;
  Fineness fineness;
  std::optional<Bounds> crop;
  /// What is to be taken off all coordinates.
  Vec3 offset;
  /// Orders the regions so that none overlaps another.
  std::function<Nesting(const Scope&)> nest;
};

}  // namespace deckmesh
