#include "converters/convert.h"

#include "converters/steps/assembler.h"
#include "converters/steps/cad_output.h"
#include "converters/steps/layout.h"
#include "formats/common/output/part_paths.h"
#include "formats/registry/registry.h"
#include "formats/writers/part_tables.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

void refuse_if_incomplete(const ConvertOptions& options, const Diagnostics& diagnostics,
                          bool lacks_true_solids = false) {
  if (!options.strict) return;
  std::size_t missing = 0;
  for (const Diagnostic& diagnostic : diagnostics) missing += diagnostic.left_out;
  std::vector<std::string_view> causes;
  if (missing > 0) causes.emplace_back("something would be left out");
  if (std::ranges::any_of(diagnostics, &Diagnostic::is_guess))
    causes.emplace_back("a material would be guessed");
  if (lacks_true_solids) causes.emplace_back("a part would not be its true solid");
  if (!causes.empty())
    throw IncompleteError(fmt::format("{}, so --strict writes nothing", list_of(causes)));
}

[[noreturn]] void refuse_as_empty(const Model& model, const MeshOptions& options) {
  const bool has_air =
      !options.keep_air && std::ranges::any_of(model.materials, &Material::is_hole);
  throw InputError(fmt::format("no part is left, so there is nothing to write{}",
                               has_air ? "; objects of density zero need --keep-air" : ""));
}

std::vector<std::string> dropped_labels(Labels held, std::span<const Part> parts,
                                        bool are_named_anyway, bool has_table) {
  std::vector<std::string> result;
  if (held < Labels::names && parts.size() > 1 && !are_named_anyway) result.emplace_back("names");
  const auto has_density = [](const Part& part) { return part.material && part.material->density; };
  if (held < Labels::densities && !has_table && std::ranges::any_of(parts, has_density))
    result.emplace_back("densities");
  const auto has_tags = [](const Part& part) {
    return part.attributes && !part.attributes->tags.empty();
  };
  if (held < Labels::tags && std::ranges::any_of(parts, has_tags)) result.emplace_back("tags");
  return result;
}

/// For a format that takes the true shapes.
Conversion convert_shapes(const Model& model, const std::filesystem::path& output,
                          const Writer& writer, const ConvertOptions& options, OutputFiles& files,
                          Diagnostics& diagnostics) {
  const MeshOptions& mesh = options.mesh;
  if (options.split || mesh.merge || mesh.manifold || mesh.grouping != Grouping::part ||
      mesh.engine != Engine::arrangement || mesh.edge_length) {
    throw InputError(
        "--by, --merge, --manifold, --split, --edge-length and --engine work on meshes; add "
        "--solids mesh");
  }
  Prepared prepared = prepare(model, mesh, diagnostics);
  const Layout& layout = prepared.layout;
  layout.drop_unselected(prepared);
  Selection& selection = prepared.selection;
  const std::vector<std::string_view> unheld = names_without_volume(model, selection);
  if (!unheld.empty())
    diagnostics.push_back(
        left_out(unheld, "this format cannot hold surfaces and lines, as OBJ and glTF can"));

  const Unit unit = mesh.unit.value_or(writer.unit.value_or(model.unit));
  const std::vector<bool> is_written =
      writer.write_model({output, selection.solids, unit, options.writing, diagnostics},
                         {std::move(prepared.edit()), std::move(prepared.boxes),
                          selection.part_of_region, prepared.fineness, mesh.crop, prepared.offset,
                          [&](const Scope& scope) { return layout.nest(scope, diagnostics); }},
                         files);
  Assembly assembly{unit,
                    model.unit.in(unit)*prepared.fineness.tolerance,
                    {},
                    model.unit.in(unit)*prepared.offset};
  std::vector<std::string> absent;
  for (std::size_t i = 0; i < is_written.size(); ++i) {
    if (is_written[i]) {
      assembly.parts.push_back(std::move(selection.solids[i]));
    } else {
      absent.push_back(selection.solids[i].name);
    }
  }
  layout.note_absent(absent, mesh, diagnostics);
  refuse_if_incomplete(options, diagnostics);
  if (assembly.parts.empty()) refuse_as_empty(model, mesh);
  return {std::move(assembly), files.commit()};
}

}  // namespace

Conversion convert(const Model& model, const std::filesystem::path& output,
                   const ConvertOptions& options, Diagnostics& diagnostics) {
  const Writer& writer = writer_for(output, options.writing.format);
  if (options.split && is_standard_output(output))
    throw InputError("--split writes several files, so it cannot go to standard output");
  OutputFiles files(model.files);
  if (!options.split) files.check(output);
  if (writer.write_model != nullptr && options.writing.solids == SolidKind::analytic)
    return convert_shapes(model, output, writer, options, files, diagnostics);
  MeshOptions mesh = options.mesh;
  if (writer.write_shapes != nullptr) check_options_for_cad(mesh, options.writing);
  if (!mesh.unit) mesh.unit = writer.unit;
  Assembly assembly =
      assemble_for(writer.holds, prepare(model, mesh, diagnostics), mesh, diagnostics);
  refuse_if_incomplete(options, diagnostics);
  if (assembly.parts.empty()) refuse_as_empty(model, mesh);

  std::vector<std::filesystem::path> paths;
  if (options.split)
    paths = paths_of_parts(output.parent_path() / output.stem(), assembly.parts,
                           output.extension().string());
  FilePlan plan = files.plan();
  for (const std::filesystem::path& path : paths) plan.add_output(path);
  const WriteJob whole{output, assembly.parts, assembly.unit, options.writing, diagnostics};
  bool lacks_true_solids = false;
  if (writer.write_shapes != nullptr) {
    const CadOutcome outcome = write_for_cad(writer, model, mesh, whole, paths, files);
    lacks_true_solids = !outcome.faceted.empty() || !outcome.unfused.empty();
    drop_unwritten_meshes(assembly, outcome);
  } else if (options.split) {
    for (std::size_t i = 0; i < paths.size(); ++i)
      writer.write({paths[i], {&assembly.parts[i], 1}, assembly.unit, options.writing, diagnostics},
                   files);
  } else {
    writer.write(whole, files);
  }
  if (options.split) {
    write_table_of_files(output, assembly.parts, paths, files);
    plan.warn_of_stale_parts(output, diagnostics);
  }
  // The writer may have had to guess.
  refuse_if_incomplete(options, diagnostics, lacks_true_solids);
  std::vector<std::string> dropped = dropped_labels(
      writer.holds.labels, assembly.parts,
      options.split || (options.writing.ascii && writer.extension == ".stl"), options.split);
  return {std::move(assembly), files.commit(), std::move(dropped)};
}

}  // namespace deckmesh
