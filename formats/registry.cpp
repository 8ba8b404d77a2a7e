#include "formats/registry.h"

#include "formats/assimp/reader.h"
#include "formats/assimp/writer.h"
#include "formats/dump/reader.h"
#include "formats/forbild/reader.h"
#include "formats/gdml/writer.h"
#include "formats/gltf/writer.h"
#include "formats/lagrit/reader.h"
#include "formats/msh.h"
#include "formats/obj.h"
#include "formats/stl.h"
#include "formats/threemf.h"
#include "formats/vtu.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

/// The reader of a language. Meshes, which need not be text, are whatever none of them claims.
struct Reader {
  std::string_view language;
  std::vector<std::string_view> extensions;
  bool (*recognises)(std::string_view text);
  Model (*read)(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);
};

const std::vector<Reader>& readers() {
  static const std::vector<Reader> table{
      {"3dd", {".3dd"}, dump::recognises, dump::read},
      {"forbild", {".pha", ".phm"}, forbild::recognises, forbild::read},
      {"lagrit", {".lgi", ".mlgi", ".lgc"}, lagrit::recognises, lagrit::read},
  };
  return table;
}

constexpr Capabilities floats{.precision = Precision::float32};
constexpr Capabilities gltf{.lines = true, .forms = true};
constexpr std::array writers{
    Writer{".stl", floats, write_stl},
    Writer{".obj", {.lines = true}, write_obj},
    Writer{".glb", gltf, write_glb, metre},
    Writer{".gltf", gltf, write_gltf, metre},
    // Geant4 takes a facet much under a micrometre for its whole plane.
    Writer{".gdml",
           {.surfaces = false, .overlaps = false, .smallest_millimetres = 5e-4},
           gdml::write_meshes,
           millimetre,
           gdml::write_analytic},
    Writer{".ply", floats, write_ply},
    Writer{".3mf", {.surfaces = false}, write_3mf, millimetre},
    Writer{".dae", floats, write_collada},
    Writer{".fbx", floats, write_fbx},
    Writer{".vtu", {.overlaps = false}, write_vtu},
    Writer{".msh", {.overlaps = false}, write_msh},
};

std::string languages() {
  std::vector<std::string_view> names(readers().size());
  std::ranges::transform(readers(), names.begin(), &Reader::language);
  names.emplace_back("mesh");
  return list_of(names, "or");
}

Model read_by_content(const InputFile& file, const ReadOptions& options, Diagnostics& diagnostics) {
  if (SourceText::is_text(file.bytes)) {
    const SourceText source(file.name, file.bytes);
    for (const Reader& reader : readers()) {
      if (reader.recognises(source.text())) return reader.read(source, options, diagnostics);
    }
  }
  try {
    return assimp::read(file, options, diagnostics);
  } catch (const InputError&) {
    if (assimp::knows_extension(file.extension())) throw;
    throw InputError(
        fmt::format("cannot tell the language of this file; name it with --from {}", languages()),
        {file.name});
  }
}

}  // namespace

Model read_model(InputFile file, std::string_view language, const ReadOptions& options,
                 Diagnostics& diagnostics) {
  for (const Reader& reader : readers()) {
    if (language.empty() ? std::ranges::count(reader.extensions, file.extension()) != 0
                         : same_word(reader.language, language))
      return reader.read({std::move(file.name), std::move(file.bytes)}, options, diagnostics);
  }
  if (language.empty()) return read_by_content(file, options, diagnostics);
  if (same_word(language, "mesh")) return assimp::read(file, options, diagnostics);
  throw InputError(fmt::format("unknown language '{}'; --from takes {}", language, languages()));
}

const Writer& writer_for(const std::filesystem::path& path) {
  for (const Writer& writer : writers) {
    if (same_word(writer.extension, path.extension().string())) return writer;
  }
  std::vector<std::string_view> extensions(writers.size());
  std::ranges::transform(writers, extensions.begin(), &Writer::extension);
  throw InputError(fmt::format("cannot tell which format to write as '{}'; end its name in {}",
                               path.string(), list_of(extensions, "or")));
}

}  // namespace deckmesh
