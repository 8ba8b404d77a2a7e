#include "formats/readers/meshes/reader.h"

#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/model_builder.h"
#include "kernel/geometry/noise.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

bool is_ply(std::string_view start) {
  return same_word(start.substr(0, 3), "ply") && start.find_first_of("\r\n") == 3;
}

bool has(std::string_view text, std::string_view word) {
  return text.find(word) != std::string_view::npos;
}

/// The extension that the content asks for, if it is of a format that we read ourselves.
std::string format_of(const InputFile& file) {
  std::string extension = file.extension();
  const std::string_view bytes = file.bytes;
  if (bytes.starts_with("glTF") || extension == ".glb" || extension == ".vrm") return ".gltf";
  if (is_ply(bytes.substr(0, 5))) return ".ply";
  if (is_binary_stl(bytes)) return ".stl";
  if (bytes.starts_with("PK") && (has(bytes, ".model") || has(bytes, ".MODEL"))) return ".3mf";
  const bool is_in_doubt =
      extension == ".stl" || extension == ".obj" || !knows_extension(extension);
  if (!is_in_doubt || !SourceText::is_text(bytes)) return extension;
  const SourceText source(file.name, file.bytes);
  const std::string_view text = source.text().substr(
      std::min(source.text().find_first_not_of(" \t\n"), source.text().size()));
  const std::string start = lower_case(text.substr(0, 1000));
  if (start.starts_with("solid") && (extension == ".stl" || has(start, "facet"))) return ".stl";
  if (is_ply(start)) return ".ply";
  if (start.starts_with('{') && has(text, "\"asset\"")) return ".gltf";
  return text.starts_with("v ") || has(text, "\nv ") ? ".obj" : extension;
}

/// Names what people have in place of the mesh that they wanted.
void refuse_impostors(const InputFile& file) {
  const std::string start = lower_case(trimmed(std::string_view(file.bytes).substr(0, 2000)));
  if (file.bytes.empty()) throw InputError("this file is empty", {file.name});
  if (start.starts_with("<!doctype html") || start.starts_with("<html"))
    refuse("it is a web page; download the raw file instead");
  if (start.starts_with("iso-10303-21") && has(start, "file_schema") && !has(start, "'ifc"))
    refuse("it is STEP, which holds curved solids; export them as STL, 3MF or glTF");
  if (file.bytes.starts_with("\x1F\x8B") && !is_binary_stl(file.bytes) &&
      file.extension() != ".blend" && file.extension() != ".zgl")
    refuse("it is compressed with gzip; unpack it first");
}

Contents contents_of(const InputFile& file) {
  refuse_impostors(file);
  const std::string format = format_of(file);
  if (format == ".stl") return read_stl(file);
  if (format == ".obj") return read_obj(SourceText(file));
  if (format == ".ply") return read_ply(file);
  if (format == ".3mf") return read_3mf(file);
  if (std::optional<Contents> contents = format == ".gltf" ? read_gltf(file) : std::nullopt)
    return std::move(*contents);
  return read_with_assimp(file);
}

/// What lies deep in a reader does not know the file, which its errors must name.
template <class Read>
auto naming(const InputFile& file, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    Diagnostics errors = error.errors();
    for (Diagnostic& one : errors) {
      if (one.location.file.empty()) one.location.file = file.name;
    }
    throw InputError(std::move(errors));
  }
}

}  // namespace

bool is_usual_extension(std::string_view extension) {
  constexpr std::array<std::string_view, 14> usual{".3ds", ".3mf", ".amf",  ".dae", ".dxf",
                                                   ".fbx", ".glb", ".gltf", ".ifc", ".obj",
                                                   ".off", ".ply", ".stl",  ".x3d"};
  return std::ranges::find(usual, extension) != usual.end();
}

bool knows_extension(const std::string& extension) {
  return is_usual_extension(extension) || assimp_knows(extension);
}

bool recognises(std::string_view bytes) {
  return bytes.starts_with("glTF") || is_ply(bytes.substr(0, 5)) || is_binary_stl(bytes) ||
         (bytes.starts_with("solid") && has(bytes.substr(0, 1000), "facet normal"));
}

Model read(const InputFile& file, const ReadOptions& options, Diagnostics& diagnostics) {
  return naming(file, [&] { return model_of(contents_of(file), file.name, options, diagnostics); });
}

Mesh read_triangles(const InputFile& file, Diagnostics& diagnostics) {
  const Contents contents = naming(file, [&] { return contents_of(file); });
  diagnostics.insert(diagnostics.end(), contents.diagnostics.begin(), contents.diagnostics.end());
  Mesh all;
  for (const Placement& placement : contents.placements) {
    const Frame& map = placement.map;
    const bool mirrors = dot(cross(map.x, map.y), map.z) < 0;
    for (const Piece& piece : contents.forms[placement.form].pieces) {
      const auto first = static_cast<Index>(all.vertices.size());
      for (const Vec3& vertex : piece.mesh.vertices) {
        if (!(length(all.vertices.emplace_back(map.to_world(vertex))) <= largest_size))
          refuse("a coordinate is not finite, or is too large", {file.name});
      }
      for (const auto& [a, b, c] : piece.mesh.triangles)
        all.triangles.push_back({first + a, first + (mirrors ? c : b), first + (mirrors ? b : c)});
    }
  }
  return all;
}

}  // namespace deckmesh::meshes
