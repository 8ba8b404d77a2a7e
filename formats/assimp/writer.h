#pragma once

#include "formats/registry.h"

namespace deckmesh {

void write_ply(const WriteJob& job, OutputFiles& files);

void write_collada(const WriteJob& job, OutputFiles& files);
void write_fbx(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
