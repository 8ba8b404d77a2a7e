#include "converters/convert.h"

#include "converters/target.h"
#include "formats/registry.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

/// A name from a deck must not lead out of the folder, nor be too long for a file.
std::string file_name_for(std::string name) {
  constexpr std::size_t longest = 100;
  if (name.size() > longest) {
    std::size_t end = longest;
    while (end > 0 && continues_character(name[end])) --end;
    name.resize(end);
  }
  const auto is_unsafe = [](char c) {
    return !is_letter(c) && !is_digit(c) && c != '-' && c != '.' &&
           static_cast<unsigned char>(c) < 0x80;
  };
  std::ranges::replace_if(name, is_unsafe, '_');
  return name;
}

[[noreturn]] void refuse_as_empty(const Model& model, const MeshOptions& options) {
  const bool has_air =
      !options.keep_air && std::ranges::any_of(model.materials, &Material::is_hole);
  throw InputError(fmt::format("no part is left, so there is nothing to write{}",
                               has_air ? "; objects of density zero need --keep-air" : ""));
}

}  // namespace

Conversion convert(const Model& model, const std::filesystem::path& output,
                   const ConvertOptions& options, Diagnostics& diagnostics) {
  const Writer& writer = writer_for(output);
  MeshOptions mesh = options.mesh;
  if (!mesh.unit) mesh.unit = writer.unit;
  Assembly assembly = assemble_for(writer.holds, model, mesh, diagnostics);
  if (assembly.parts.empty()) refuse_as_empty(model, mesh);

  OutputFiles files;
  if (options.split) {
    UniqueNames names;
    for (const Part& part : assembly.parts) {
      auto path = output;
      path.replace_filename(fmt::format("{}.{}{}", output.stem().string(),
                                        names.take(file_name_for(part.name)),
                                        output.extension().string()));
      writer.write({path, {&part, 1}, assembly.unit, options.writing}, files);
    }
  } else {
    writer.write({output, assembly.parts, assembly.unit, options.writing}, files);
  }
  return {std::move(assembly), files.commit()};
}

}  // namespace deckmesh
