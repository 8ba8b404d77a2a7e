#pragma once

#include <vector>

#include "kernel/model.h"

namespace deckmesh {

/// The model of one of several files.
struct NamedModel {
  std::string file;
  Model model;
};

/// One model of them all, whose parts are named after their files. Meshes are brought to the unit
/// of the rest. Throws InputError for languages that cannot be mixed.
Model joined(std::vector<NamedModel> inputs);

}  // namespace deckmesh
