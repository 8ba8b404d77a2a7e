#include "formats/readers/meshes/gltf/primitives.h"

#include <fmt/format.h>

#include <numeric>

#include "formats/common/codecs/codecs.h"
#include "formats/common/output/colours.h"
#include "formats/readers/meshes/gltf/accessors.h"

namespace deckmesh::meshes::gltf {
namespace {

enum Mode : std::size_t { points, lines, line_loop, line_strip, triangles, strip, fan };

Material material_of(const Document& document, const Json& number, std::set<std::string>& lost) {
  if (number.is_null()) return {};
  const Json& given = document.entry("materials", number);
  Material material{text_in(given, "name")};
  const Json& surface = field(given, "pbrMetallicRoughness");
  const Json& extensions = field(given, "extensions");
  const Json& older = field(extensions, "KHR_materials_pbrSpecularGlossiness");
  std::vector<double> colour = numbers_in(surface, "baseColorFactor");
  if (colour.empty()) colour = numbers_in(older, "diffuseFactor");
  if (colour.size() >= 3) {
    const auto channel = [&](std::size_t i) { return srgb_of(std::clamp(colour[i], 0.0, 1.0)); };
    material.colour = {channel(0), channel(1), channel(2)};
  }
  if ((colour.size() == 4 && colour[3] < 1) || text_in(given, "alphaMode") == "BLEND" ||
      !field(extensions, "KHR_materials_transmission").is_null())
    lost.insert("transparency");
  if (!field(surface, "baseColorTexture").is_null() || !field(older, "diffuseTexture").is_null())
    lost.insert("textures");
  return material;
}

std::vector<Index> corners_of(Document& document, const Json& primitive, std::size_t vertex_count) {
  const Json& indices = field(primitive, "indices");
  std::vector<Index> corners(indices.is_null() ? vertex_count : 0);
  std::iota(corners.begin(), corners.end(), Index{0});
  if (indices.is_null()) return corners;
  for (const double corner : values_of(document, indices, 1).numbers) {
    if (!(corner >= 0 && corner < static_cast<double>(vertex_count))) {
      refuse(fmt::format("a face names vertex {}, but its mesh has {}, numbered from 0", corner,
                         vertex_count));
    }
    corners.push_back(static_cast<Index>(corner));
  }
  return corners;
}

void add_faces(std::size_t mode, const std::vector<Index>& at, Piece& piece) {
  if (mode > fan) refuse(fmt::format("{} is no mode of a primitive", mode));
  const std::size_t size = mode >= triangles ? 3 : 2;
  const std::size_t stride = mode == triangles || mode == lines ? size : 1;
  for (std::size_t i = 0; i + size <= at.size(); i += stride) {
    std::array corners{at[mode == fan ? 0 : i], at[i + 1], at[i + size - 1]};
    if (mode == strip && i % 2 == 1) std::swap(corners[1], corners[2]);
    piece.add_face(std::span(corners).first(size));
  }
  if (mode == line_loop && at.size() > 2) piece.add_face(std::array{at.back(), at.front()});
}

void morph(Document& document, const Json& targets, const std::vector<double>& weights,
           std::vector<Vec3>& vertices) {
  for (std::size_t i = 0; targets.is_array() && i < std::min(targets.size(), weights.size()); ++i) {
    if (weights[i] == 0 || field(targets[i], "POSITION").is_null()) continue;
    const std::vector<double> shifts =
        values_of(document, field(targets[i], "POSITION"), 3).numbers;
    if (shifts.size() != 3 * vertices.size()) refuse("a morph target does not fit its mesh");
    for (std::size_t k = 0; k < shifts.size(); ++k)
      vertices[k / 3][static_cast<int>(k % 3)] += weights[i] * shifts[k];
  }
}

}  // namespace

Form form_of(Document& document, const Json& mesh, const std::vector<double>& weights,
             std::set<std::string>& lost) {
  Form form{text_in(mesh, "name")};
  for (const Json& primitive : field(mesh, "primitives")) {
    const Json& attributes = field(primitive, "attributes");
    const std::size_t mode = count_in(primitive, "mode", triangles);
    if (mode == points) lost.insert("single points");
    if (mode == points || field(attributes, "POSITION").is_null()) continue;
    if (!field(attributes, "COLOR_0").is_null()) lost.insert("the colours of vertices");
    Piece& piece = form.pieces.emplace_back();
    piece.material = material_of(document, field(primitive, "material"), lost);
    std::vector<Vec3>& vertices = piece.mesh.vertices;
    const Json& packed = field(field(primitive, "extensions"), "KHR_draco_mesh_compression");
    if (packed.is_null()) {
      const auto [numbers, step] = values_of(document, field(attributes, "POSITION"), 3);
      for (std::size_t i = 0; i < numbers.size(); i += 3)
        vertices.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
      piece.slack = step / 2;
    } else {
      std::optional<Mesh> decoded = codecs::loaded().decode_draco(
          document.bytes_of(document.entry("bufferViews", field(packed, "bufferView"))),
          count_in(field(packed, "attributes"), "POSITION"));
      if (!decoded) refuse("its data that Draco has compressed are damaged");
      piece.mesh = std::move(*decoded);
    }
    morph(document, field(primitive, "targets"), weights, vertices);
    if (!std::ranges::all_of(vertices, [](const Vec3& at) { return std::isfinite(length(at)); }))
      refuse("a vertex has a coordinate that is not a finite number");
    if (packed.is_null()) add_faces(mode, corners_of(document, primitive, vertices.size()), piece);
    // Primitives may share one list of vertices, and shading splits them.
    piece.mesh = welded(piece.mesh);
    // Whole numbers that are few were typed, and not rounded.
    piece.slack = std::min(piece.slack, bounds_of(piece.mesh).diagonal() / 2000);
  }
  return form;
}

}  // namespace deckmesh::meshes::gltf
