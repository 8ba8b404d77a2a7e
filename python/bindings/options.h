#pragma once

#include "converters/check.h"
#include "converters/convert.h"
#include "converters/load.h"
#include "converters/slice.h"
#include "converters/voxelize.h"
#include "python/bindings/values.h"

namespace deckmesh::python {

/// The options of all jobs. They start with the library's defaults, as those of the program do.
struct Options {
  /// By keyword, in the forms that deckmesh/_options.py gives.
  explicit Options(const nb::dict& given);

  LoadOptions load;
  ConvertOptions convert;
  CheckOptions clashes;
  SliceOptions slice;
  VoxelOptions voxels;
};

/// By keyword. It is None where the library has no value, or an empty one.
nb::dict default_options();

/// Throws InputError for an unknown name.
Unit unit_named(const std::string& name);

}  // namespace deckmesh::python
