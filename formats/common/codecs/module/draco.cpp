#include <draco/compression/decode.h>

#include "formats/common/codecs/module/module.h"

namespace deckmesh::codecs {

std::optional<Mesh> decode_draco(std::string_view bytes, std::size_t positions) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  const auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  const draco::PointAttribute* attribute =
      decoded.ok() ? decoded.value()->GetAttributeByUniqueId(static_cast<Index>(positions))
                   : nullptr;
  if (attribute == nullptr) return std::nullopt;
  const draco::Mesh& given = *decoded.value();
  Mesh mesh;
  for (draco::PointIndex i(0); i < given.num_points(); ++i) {
    std::array<double, 3> at{};
    attribute->ConvertValue(attribute->mapped_index(i), 3, at.data());
    mesh.vertices.push_back({at[0], at[1], at[2]});
  }
  for (draco::FaceIndex i(0); i < given.num_faces(); ++i) {
    const auto& [a, b, c] = given.face(i);
    if (std::max({a.value(), b.value(), c.value()}) >= mesh.vertices.size()) return std::nullopt;
    mesh.triangles.push_back({a.value(), b.value(), c.value()});
  }
  return mesh;
}

}  // namespace deckmesh::codecs
