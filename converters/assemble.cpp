#include "converters/assemble.h"

#include "converters/steps/assembler.h"

namespace deckmesh {

Assembly assemble(const Model& model, const MeshOptions& options, Diagnostics& diagnostics,
                  Precision precision) {
  return assemble_for({.precision = precision, .lines = true}, prepare(model, options, diagnostics),
                      options, diagnostics);
}

}  // namespace deckmesh
