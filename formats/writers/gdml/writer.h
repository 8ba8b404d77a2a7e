#pragma once

#include "formats/common/output/write_job.h"

// GDML for Geant4, as docs/gdml.md describes it.
namespace deckmesh::gdml {

/// Each part as a tessellated solid.
void write_meshes(const WriteJob& job, OutputFiles& files);

/// True solids, nested and subtracted. Returns whether anything is left of each part; if nothing is
/// left of any, no file is written.
std::vector<bool> write_analytic(const WriteJob& job, ModelJob model, OutputFiles& files);

/// Runs `make`, and blames the part for an InputError that names no place.
template <class Make>
auto blaming(const SourceLocation& source, const std::string& name, const Make& make) {
  try {
    return make();
  } catch (const InputError& error) {
    throw InputError(fmt::format("'{}': {}", name, error.errors().front().message), source);
  }
}

}  // namespace deckmesh::gdml
