#pragma once

#include <functional>

#include "formats/common/input/source_text.h"
#include "formats/readers/meshes/contents.h"

namespace deckmesh::meshes {

/// Calls `read` in a child process, with limits on time and memory that grow with the file. It must
/// start no threads. Throws InputError if it does, and also if it crashes or passes a limit.
Contents read_apart(const InputFile& file, const std::function<Contents()>& read);

}  // namespace deckmesh::meshes
