#include "converters/steps/cad_output.h"

#include <unordered_map>

#include "converters/steps/layout.h"

namespace deckmesh {
namespace {

void renumber(brep::Lot& lot, std::span<const Index> numbers) {
  for (Index& part : lot.parts) part = numbers[part];
  for (brep::Lot& piece : lot.pieces) renumber(piece, numbers);
  for (brep::Lot& entity : lot.entities) renumber(entity, numbers);
}

}  // namespace

void check_options_for_cad(const MeshOptions& options, const WriteOptions& writing) {
  if (options.unit && options.unit->in(millimetre) != 1)
    throw InputError(
        "STEP and IFC are written in millimetres, which the file states; leave out --unit");
  if (writing.solids == SolidKind::analytic &&
      (options.merge || options.manifold || options.engine != Engine::arrangement ||
       options.edge_length))
    throw InputError(
        "--merge, --manifold, --edge-length and --engine work on meshes; add --solids mesh");
}

CadOutcome write_for_cad(const Writer& writer, const Model& model, const MeshOptions& options,
                         const WriteJob& job, std::vector<std::filesystem::path> paths,
                         OutputFiles& files) {
  Diagnostics told_already;
  const Prepared prepared = prepare(model, options, told_already);
  const std::vector<Part>& selected = prepared.selection.solids;
  std::unordered_map<std::string_view, Index> places;
  for (Index i = 0; i < selected.size(); ++i) places.emplace(selected[i].name, i);

  const bool is_analytic = job.options.solids == SolidKind::analytic;
  std::vector<Index> part_of_selected(selected.size(), no_index);
  std::vector<Index> objects(job.parts.size(), no_index);
  for (Index i = 0; is_analytic && i < job.parts.size(); ++i) {
    const auto place = places.find(job.parts[i].name);
    if (!job.parts[i].is_solid || place == places.end()) continue;
    part_of_selected[place->second] = i;
    const auto region = static_cast<Index>(job.parts[i].object - 1);
    if (prepared.layout.is_plain_object(prepared, region, options)) objects[i] = region;
  }
  const auto lots = [&] {
    std::vector<brep::Lot> all;
    if (is_analytic) all = prepared.layout.lots(prepared, options);
    for (brep::Lot& lot : all) renumber(lot, part_of_selected);
    return all;
  };
  CadOutcome outcome = writer.write_shapes(job,
                                           {prepared.model(), prepared.fineness, prepared.offset,
                                            std::move(objects), lots, std::move(paths)},
                                           files);
  const auto warn = [&](const Part& part, std::string_view how) {
    job.diagnostics.push_back(
        {Severity::warning, fmt::format("'{}' is written with {}", part.name, how), part.source});
  };
  for (const std::size_t part : outcome.faceted)
    warn(job.parts[part], "flat facets, as no sound solid could be made of its true surfaces");
  for (const std::size_t part : outcome.unfused)
    warn(job.parts[part],
         "solids that overlap, as its entities could not be fused into a sound one");
  return outcome;
}

void drop_unwritten_meshes(Assembly& assembly, const CadOutcome& outcome) {
  for (const std::size_t part : outcome.true_solids) {
    assembly.parts[part].mesh = {};
    if (assembly.misfit && assembly.misfit->part == assembly.parts[part].name)
      assembly.misfit.reset();
  }
}

}  // namespace deckmesh
