#pragma once

#include "formats/common/codecs/codecs.h"

// The members of `Codecs`. Nothing in this folder may call into the library.
namespace deckmesh::codecs {

bool assimp_knows(const std::string& extension);
Import import_scene(const std::string& name, std::string_view bytes);
Look look_of(const aiMaterial& material);
std::string export_scene(std::span<const Item> items, const char* format,
                         std::optional<double> fbx_unit);
std::optional<Mesh> decode_draco(std::string_view bytes, std::size_t positions);

}  // namespace deckmesh::codecs
