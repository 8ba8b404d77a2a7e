#include "formats/registry/registry.h"

#include <utility>

#include "formats/readers/dump/reader.h"
#include "formats/readers/forbild/reader.h"
#include "formats/readers/lagrit/reader.h"
#include "formats/readers/meshes/reader.h"
#include "formats/writers/assimp/writer.h"
#include "formats/writers/avs.h"
#include "formats/writers/gdml/writer.h"
#include "formats/writers/gltf/writer.h"
#include "formats/writers/html/writer.h"
#include "formats/writers/ifc/writer.h"
#include "formats/writers/msh.h"
#include "formats/writers/obj.h"
#include "formats/writers/ply.h"
#include "formats/writers/poly.h"
#include "formats/writers/step/writer.h"
#include "formats/writers/stl.h"
#include "formats/writers/threemf.h"
#include "formats/writers/vtu.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// The reader of a language. Meshes, which need not be text, are whatever none of them claims.
struct Reader {
  std::string_view language;
  /// Only the first is taken from a folder, as the others may be files that a deck includes.
  std::vector<std::string_view> extensions;
  bool (*recognises)(std::string_view text);
  Model (*read)(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);
  /// Not if other kinds of file have that extension too.
  bool is_taken_from_folders = true;
};

const std::vector<Reader>& readers() {
  static const std::vector<Reader> table{
      {"3dd", {".3dd"}, dump::recognises, dump::read},
      {"forbild", {".pha", ".phm"}, forbild::recognises, forbild::read},
      {"lagrit", {".lgi", ".mlgi", ".lgc"}, lagrit::recognises, lagrit::read},
      {"xcist", {".ppm", ".pp"}, forbild::recognises_xcist, forbild::read_xcist, false},
  };
  return table;
}

constexpr Capabilities floats{.precision = Precision::float32};
constexpr Capabilities bare_floats{.precision = Precision::float32, .labels = Labels::none};
constexpr Capabilities for_viewers{.lines = true, .forms = true, .labels = Labels::tags};
constexpr std::array writers{
    Writer{".stl", bare_floats, write_stl},
    Writer{".obj", {.lines = true, .labels = Labels::densities}, write_obj},
    Writer{".glb", for_viewers, write_glb, metre},
    Writer{".gltf", for_viewers, write_gltf, metre},
    Writer{".html", for_viewers, html::write},
    // Geant4 takes a facet much under a micrometre for its whole plane.
    Writer{".gdml",
           {.surfaces = false,
            .overlaps = false,
            .smallest_millimetres = 5e-4,
            .labels = Labels::tags},
           gdml::write_meshes,
           millimetre,
           gdml::write_analytic},
    Writer{".ply", bare_floats, write_ply},
    Writer{".3mf", {.surfaces = false, .touching_edges = false}, write_3mf, millimetre},
    Writer{".dae", floats, write_collada},
    Writer{".fbx", floats, write_fbx},
    Writer{".vtu", {.overlaps = false}, write_vtu},
    Writer{.extension = ".msh",
           .holds = {.overlaps = false},
           .write = write_msh,
           .is_for_meshers = true},
    Writer{.extension = ".inp",
           .holds = {.overlaps = false},
           .write = write_avs,
           .is_for_meshers = true},
    Writer{.extension = ".poly",
           .holds = {.surfaces = false, .overlaps = false},
           .write = write_poly,
           .is_for_meshers = true},
    Writer{".step", {.lines = true}, step::write_meshes, millimetre, nullptr, step::write},
    Writer{".stp", {.lines = true}, step::write_meshes, millimetre, nullptr, step::write},
    Writer{".ifc",
           {.lines = true, .labels = Labels::tags},
           ifc::write_meshes,
           millimetre,
           nullptr,
           ifc::write},
};

std::vector<std::string_view> languages() {
  std::vector<std::string_view> names(readers().size());
  std::ranges::transform(readers(), names.begin(), &Reader::language);
  names.emplace_back("mesh");
  return names;
}

/// The reader that the extension names is asked first.
const Reader* reader_by_content(std::string_view text, const Reader* named) {
  if (named != nullptr && named->recognises(text)) return named;
  const auto found = std::ranges::find_if(
      readers(), [&](const Reader& reader) { return reader.recognises(text); });
  return found == readers().end() ? nullptr : &*found;
}

Model read_by_content(InputFile file, const ReadOptions& options, Diagnostics& diagnostics) {
  const Reader* named = nullptr;
  for (const Reader& reader : readers()) {
    if (std::ranges::count(reader.extensions, file.extension()) != 0) named = &reader;
  }
  // Most likely the program that feeds a pipe has failed.
  if (named == nullptr && file.bytes.empty()) throw InputError("this file is empty", {file.name});
  // A mesh may have any words in its names, so with a mesh's extension it gets the first turn.
  std::optional<InputError> mesh_error;
  const auto try_mesh = [&]() -> std::optional<Model> {
    try {
      return meshes::read(file, options, diagnostics);
    } catch (const InputError& error) {
      mesh_error = error;
      return std::nullopt;
    }
  };
  const bool is_named_mesh = named == nullptr && (meshes::knows_extension(file.extension()) ||
                                                  meshes::recognises(file.bytes));
  if (std::optional<Model> model = is_named_mesh ? try_mesh() : std::nullopt)
    return std::move(*model);
  if (SourceText::is_text(file.bytes)) {
    // A large dump is not to be held twice.
    const SourceText source(InputFile{
        file.name, named != nullptr ? std::exchange(file.bytes, {}) : file.bytes, file.inputs});
    if (const Reader* reader = reader_by_content(source.text(), named))
      return reader->read(source, options, diagnostics);
    if (named != nullptr) file.bytes = source.text();
  }
  if (is_named_mesh) throw InputError(mesh_error.value());
  if (std::optional<Model> model = try_mesh()) return std::move(*model);
  // It can say best what is wrong.
  if (named != nullptr) return named->read(SourceText(file), options, diagnostics);
  throw InputError(fmt::format("cannot tell the language of this file; name it with --from {}",
                               list_of(languages(), "or")),
                   {file.name});
}

}  // namespace

Model read_model(InputFile file, std::string_view language, const ReadOptions& options,
                 Diagnostics& diagnostics) {
  if (file.bytes.starts_with("version https://git-lfs.")) {
    throw InputError(
        "this is a Git LFS pointer, and not the file that it stands for; `git lfs pull` fetches "
        "that",
        {file.name});
  }
  if (language.empty()) return read_by_content(std::move(file), options, diagnostics);
  if (same_word(language, "mesh")) return meshes::read(file, options, diagnostics);
  for (const Reader& reader : readers()) {
    if (same_word(reader.language, language))
      return reader.read(SourceText(std::move(file)), options, diagnostics);
  }
  throw InputError(fmt::format("unknown language '{}'; --from takes {}{}", language,
                               list_of(languages(), "or"), did_you_mean(language, languages())));
}

bool is_input_by_name(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return meshes::is_usual_extension(extension) ||
         std::ranges::any_of(readers(), [&](const Reader& reader) {
           return reader.is_taken_from_folders && reader.extensions.front() == extension;
         });
}

const Writer& writer_for(const std::filesystem::path& path, const std::string& format) {
  std::vector<std::string_view> extensions(writers.size());
  std::ranges::transform(writers, extensions.begin(), &Writer::extension);
  return *std::ranges::find(writers, format_among(extensions, path, format), &Writer::extension);
}

}  // namespace deckmesh
