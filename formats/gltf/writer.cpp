#include "formats/gltf/writer.h"

#include <bit>
#include <numeric>

#include "formats/gltf/nodes.h"

namespace deckmesh {
namespace {

using Pieces = std::vector<std::string_view>;

std::size_t size_of(const Pieces& pieces) {
  return std::transform_reduce(pieces.begin(), pieces.end(), std::size_t{0}, std::plus(),
                               [](std::string_view piece) { return piece.size(); });
}

class Document {
 public:
  explicit Document(const WriteJob& job)
      : meshes_(job.parts),
        nodes_(gltf::nodes_of(job.parts, root_name(job), job.unit, meshes_)),
        views_(meshes_.views()),
        head_(fmt::format(
            R"({{"asset":{{"version":"2.0","generator":"deckmesh"}},"scene":0,"scenes":[{{"nodes":[{}]}}])",
            nodes_.size() - 1)),
        tail_(fmt::format(R"(],"buffers":[{{"byteLength":{})", size_of(buffer()))) {}

  Pieces buffer() const { return meshes_.buffer(); }
  /// It breaks off within the description of the buffer, which `closing` ends.
  Pieces text() const {
    return {head_,
            ",\"nodes\":[",
            nodes_.text(),
            "],\"meshes\":[",
            meshes_.meshes.text(),
            "],\"materials\":[",
            meshes_.materials.text(),
            "],\"accessors\":[",
            meshes_.accessors.text(),
            "],\"bufferViews\":[",
            views_.text(),
            tail_};
  }
  static constexpr std::string_view closing = "}]}";

 private:
  static std::string root_name(const WriteJob& job) {
    const std::string name = std::filesystem::path(job.parts.front().source.file).stem().string();
    return name.empty() ? "deckmesh" : name;
  }

  gltf::Meshes meshes_;
  gltf::JsonList nodes_;
  gltf::JsonList views_;
  std::string head_;
  std::string tail_;
};

void write_base64(const Pieces& pieces, Output& out) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  unsigned bits = 0;
  unsigned held = 0;
  for (const std::string_view piece : pieces) {
    for (const char byte : piece) {
      bits = bits << 8U | static_cast<unsigned char>(byte);
      for (held += 8; held >= 6; held -= 6) out.write(digits.substr(bits >> (held - 6) & 63U, 1));
    }
  }
  if (held == 0) return;
  out.write(digits.substr(bits << (6 - held) & 63U, 1));
  out.write(held == 2 ? "==" : "=");
}

}  // namespace

void write_glb(const WriteJob& job, OutputFiles& files) {
  const Document document(job);
  Pieces text = document.text();
  text.push_back(Document::closing);
  text.push_back(std::string_view("   ").substr(0, (4 - size_of(text) % 4) % 4));
  const std::size_t total = 28 + size_of(text) + size_of(document.buffer());
  if (total > std::numeric_limits<std::uint32_t>::max()) {
    throw InputError(
        "this would pass GLB's limit of 4 GB; give a larger --tolerance or --angle, or fewer "
        "parts");
  }
  files.write(job.path, [&](Output& out) {
    const auto write_number = [&](std::size_t value) {
      out.write({std::bit_cast<std::array<char, 4>>(static_cast<std::uint32_t>(value)).data(), 4});
    };
    const auto write_chunk = [&](std::string_view type, const Pieces& pieces) {
      write_number(size_of(pieces));
      out.write(type);
      for (const std::string_view piece : pieces) out.write(piece);
    };
    out.write("glTF");
    write_number(2);
    write_number(total);
    write_chunk("JSON", text);
    write_chunk(std::string("BIN") + '\0', document.buffer());
  });
}

void write_gltf(const WriteJob& job, OutputFiles& files) {
  const Document document(job);
  files.write(job.path, [&](Output& out) {
    for (const std::string_view piece : document.text()) out.write(piece);
    out.write(R"(,"uri":"data:application/octet-stream;base64,)");
    write_base64(document.buffer(), out);
    out.print(FMT_COMPILE("\"{}\n"), Document::closing);
  });
}

}  // namespace deckmesh
