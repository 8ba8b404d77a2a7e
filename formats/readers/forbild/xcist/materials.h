#pragma once

#include <map>

#include "formats/common/input/source_text.h"
#include "kernel/model.h"

namespace deckmesh::forbild::xcist {

/// The materials of one phantom, from XCIST's material files or else built in.
class Materials {
 public:
  /// The arguments must outlive it.
  Materials(const SourceText& phantom, Diagnostics& diagnostics)
      : phantom_(phantom), diagnostics_(diagnostics) {}

  /// Its number in the model, to which it is added if it is new. The factor multiplies its density.
  /// Throws InputError for a faulty material file.
  Index use(const std::string& name, double factor, const SourceLocation& source, Model& model);

 private:
  Material look_up(const std::string& name, const SourceLocation& source);

  const SourceText& phantom_;
  Diagnostics& diagnostics_;
  // By name in lower case.
  std::map<std::string, Material> plain_;
  std::map<std::pair<std::string, double>, Index> numbers_;
};

}  // namespace deckmesh::forbild::xcist
