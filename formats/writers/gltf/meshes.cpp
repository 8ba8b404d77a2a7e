#include "formats/writers/gltf/meshes.h"

#include "formats/common/output/bytes.h"
#include "formats/common/output/colours.h"
#include "kernel/meshes/shading.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/parallel.h"

namespace deckmesh::gltf {
namespace {

// The numbers that glTF takes from OpenGL.
constexpr int unsigned_short = 5123;
constexpr int unsigned_int = 5125;
constexpr int single_float = 5126;
constexpr int vertex_buffer = 34962;
constexpr int index_buffer = 34963;
constexpr int lines_mode = 1;

}  // namespace

Meshes::Meshes(std::span<const Part> parts) {
  std::vector<const Mesh*> forms;
  for (const Part& part : parts) {
    if (part.placed.form && accessor_of_.try_emplace(part.placed.form.get()).second)
      forms.push_back(part.placed.form.get());
  }
  // A batch at a time, as shaded meshes are large.
  constexpr std::size_t batch = 4096;
  for (std::size_t first = 0; first < forms.size(); first += batch) {
    std::vector<ShadedMesh> done(std::min(batch, forms.size() - first));
    parallel_for(done.size(), [&](std::size_t i) { done[i] = shaded(*forms[first + i]); });
    for (std::size_t i = 0; i < done.size(); ++i) {
      const auto& [mesh, normals] = done[i];
      accessor_of_[forms[first + i]] = add_points(mesh.vertices, normals);
      add_indices(mesh.triangles, mesh.vertices.size());
    }
  }
}

std::size_t Meshes::mesh_of(const Part& part, const Vec3& origin) {
  const std::size_t material = material_of(part);
  const std::size_t points = part.placed.form ? accessor_of_.at(part.placed.form.get()) : 0;
  if (part.lines.empty()) {
    const auto [entry, is_new] = mesh_numbers_.try_emplace({points, material}, meshes.size());
    if (!is_new) return entry->second;
  }
  const std::size_t number = meshes.next();
  const bool is_placed = part.attributes && !part.attributes->template_name.empty();
  meshes.write("{\"name\":");
  meshes.write_string(is_placed ? part.attributes->template_name : part.name);
  meshes.write(",\"primitives\":[");
  if (part.placed.form) {
    meshes.print(
        FMT_COMPILE(
            R"({{"attributes":{{"POSITION":{},"NORMAL":{}}},"indices":{},"material":{}}}{})"),
        points, points + 1, points + 2, material, part.lines.empty() ? "" : ",");
  }
  if (!part.lines.empty()) {
    std::vector<Vec3> ends;
    for (const Polyline& line : part.lines) {
      for (std::size_t i = 1; i < line.points.size(); ++i) {
        for (const Vec3& end : {line.points[i - 1], line.points[i]})
          ends.push_back(rounded(end - origin, Precision::float32));
      }
    }
    meshes.print(FMT_COMPILE(R"({{"attributes":{{"POSITION":{}}},"mode":{},"material":{}}})"),
                 add_points(ends, {}), lines_mode, material);
  }
  meshes.write("]}");
  return number;
}

std::vector<std::string_view> Meshes::buffer() const {
  std::vector<std::string_view> pieces;
  for (const View& view : views_)
    pieces.insert(pieces.end(), view.pieces.begin(), view.pieces.end());
  return pieces;
}

JsonList Meshes::views() const {
  JsonList list;
  std::size_t offset = 0;
  for (const auto& [stride, pieces, size] : views_) {
    list.next();
    list.print(FMT_COMPILE(R"({{"buffer":0,"byteOffset":{},"byteLength":{},"target":{})"), offset,
               size, stride == 0 ? index_buffer : vertex_buffer);
    if (stride != 0) list.print(FMT_COMPILE(",\"byteStride\":{}"), stride);
    list.write("}");
    offset += size;
  }
  return list;
}

std::size_t Meshes::view_with(std::size_t stride) {
  const std::size_t number = std::ranges::find(views_, stride, &View::stride) - views_.begin();
  if (number == views_.size()) views_.push_back({stride});
  return number;
}

/// Points and normals each lie packed, since not every reader takes them interleaved.
std::size_t Meshes::add_points(std::span<const Vec3> points, std::span<const Vec3> normals) {
  const std::size_t view = view_with(3 * sizeof(float));
  const auto add = [&](std::span<const Vec3> vectors) {
    const std::size_t number = accessors.next();
    accessors.print(
        FMT_COMPILE(
            R"({{"bufferView":{},"byteOffset":{},"componentType":{},"count":{},"type":"VEC3")"),
        view, views_[view].size, single_float, vectors.size());
    std::string bytes;
    bytes.reserve(vectors.size() * views_[view].stride);
    for (const Vec3& vector : vectors) put_floats(bytes, y_up(vector));
    views_[view].add(std::move(bytes));
    return number;
  };
  const std::size_t first = add(points);
  Bounds bounds;
  for (const Vec3& point : points) bounds.include(y_up(point));
  accessors.write_vector("min", bounds.low);
  accessors.write_vector("max", bounds.high);
  accessors.write("}");
  if (!normals.empty()) {
    add(normals);
    accessors.write("}");
  }
  return first;
}

void Meshes::add_indices(std::span<const Triangle> triangles, std::size_t vertex_count) {
  const std::size_t view = view_with(0);
  const bool is_short = vertex_count < 0xFFFF;
  std::string bytes;
  bytes.reserve(triangles.size() * (is_short ? 6 : 12) + 2);
  accessors.next();
  accessors.print(
      FMT_COMPILE(
          R"({{"bufferView":{},"byteOffset":{},"componentType":{},"count":{},"type":"SCALAR"}})"),
      view, views_[view].size, is_short ? unsigned_short : unsigned_int, 3 * triangles.size());
  for (const Triangle& triangle : triangles) {
    for (const Index vertex : triangle)
      is_short ? put(bytes, static_cast<std::uint16_t>(vertex)) : put(bytes, vertex);
  }
  bytes.resize((bytes.size() + 3) / 4 * 4);
  views_[view].add(std::move(bytes));
}

std::size_t Meshes::material_of(const Part& part) {
  const bool is_two_sided = part.placed.form && !part.is_solid;
  const auto [entry, is_new] =
      material_numbers_.try_emplace({colour_key(part), is_two_sided}, materials.size());
  if (!is_new) return entry->second;
  materials.next();
  materials.write("{\"name\":");
  materials.write_string(colour_key(part));
  const auto [red, green, blue] = colour_of(part);
  materials.print(
      FMT_COMPILE(R"(,"pbrMetallicRoughness":{{"baseColorFactor":[{:.4f},{:.4f},{:.4f},1],)"
                  R"("metallicFactor":0,"roughnessFactor":0.6}})"),
      linear_of(red), linear_of(green), linear_of(blue));
  if (is_two_sided) materials.write(",\"doubleSided\":true");
  if (part.material && part.material->density)
    materials.print(FMT_COMPILE(R"(,"extras":{{"density":{}}})"), *part.material->density);
  materials.write("}");
  return entry->second;
}

}  // namespace deckmesh::gltf
