#include "formats/writers/gltf/writer.h"

#include <bit>
#include <numeric>

#include "formats/common/output/bytes.h"
#include "formats/writers/gltf/nodes.h"

namespace deckmesh {
namespace {

using Pieces = std::vector<std::string_view>;

std::size_t size_of(const Pieces& pieces) {
  return std::transform_reduce(pieces.begin(), pieces.end(), std::size_t{0}, std::plus(),
                               [](std::string_view piece) { return piece.size(); });
}

/// It breaks off within the description of the buffer, which `closing` ends.
void write_json(const WriteJob& job, gltf::Meshes& meshes, Output& out) {
  out.write(R"({"asset":{"version":"2.0","generator":"deckmesh"},"nodes":[)");
  const std::size_t root = gltf::write_nodes(job.parts, job.unit, meshes, out);
  out.print(FMT_COMPILE(R"(],"scene":0,"scenes":[{{"nodes":[{}]}}])"), root);
  const auto write_list = [&](std::string_view key, const gltf::JsonList& list) {
    out.print(FMT_COMPILE(",\"{}\":["), key);
    out.write(list.text());
    out.write("]");
  };
  write_list("meshes", meshes.meshes);
  write_list("materials", meshes.materials);
  write_list("accessors", meshes.accessors);
  write_list("bufferViews", meshes.views());
  out.print(FMT_COMPILE(R"(,"buffers":[{{"byteLength":{})"), size_of(meshes.buffer()));
}
constexpr std::string_view closing = "}]}";

std::string word(std::size_t number) {
  return bytes_of(static_cast<std::uint32_t>(number));
}

}  // namespace

void write_glb(const WriteJob& job, OutputFiles& files) {
  gltf::Meshes meshes(job.parts);
  files.write(job.path, [&](Output& out) {
    // The lengths in the header are known only at the end.
    constexpr std::size_t header_size = 20;
    out.write(std::string(header_size, 0));
    write_json(job, meshes, out);
    out.write(closing);
    out.write(std::string((4 - out.size() % 4) % 4, ' '));
    const std::size_t text_size = out.size() - header_size;
    const Pieces buffer = meshes.buffer();
    const std::size_t total = out.size() + 8 + size_of(buffer);
    if (total > std::numeric_limits<std::uint32_t>::max()) {
      throw InputError(
          "this would pass GLB's limit of 4 GB; give a larger --tolerance or --angle, or fewer "
          "parts");
    }
    out.write(word(size_of(buffer)) + "BIN" + '\0');
    for (const std::string_view piece : buffer) out.write(piece);
    out.finish_by_overwriting_start("glTF" + word(2) + word(total) + word(text_size) + "JSON");
  });
}

void write_gltf(const WriteJob& job, OutputFiles& files) {
  gltf::Meshes meshes(job.parts);
  files.write(job.path, [&](Output& out) {
    write_json(job, meshes, out);
    out.write(R"(,"uri":"data:application/octet-stream;base64,)");
    Base64 digits(out);
    for (const std::string_view piece : meshes.buffer()) digits.write(piece);
    digits.finish();
    out.print(FMT_COMPILE("\"{}\n"), closing);
  });
}

}  // namespace deckmesh
