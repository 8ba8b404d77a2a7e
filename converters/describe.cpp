#include "converters/describe.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "converters/steps/assembler.h"
#include "converters/steps/layout.h"
#include "formats/common/output/colours.h"

namespace deckmesh {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Bounds& bounds) {
  if (bounds.empty()) return nullptr;
  return {bounds.low.x, bounds.low.y, bounds.low.z, bounds.high.x, bounds.high.y, bounds.high.z};
}

Json json_of(const std::optional<double>& value) {
  return value ? Json(*value) : Json();
}

Json json_of(const std::vector<MassFraction>& fractions) {
  Json result;
  for (const auto& [element, fraction] : fractions) result[element] = fraction;
  return result;
}

Json json_of(const std::vector<Tag>& tags) {
  Json result = Json::object();
  // The keys differ, so there is no need to seek each among those before it.
  for (const auto& [key, values] : by_key(tags))
    result.get_ref<Json::object_t&>().emplace_back(
        key, values.size() == 1 ? Json(values[0]) : Json(values));
  return result;
}

Json json_of(const PartDescription& part) {
  const Material material = part.material.value_or(Material{});
  return {{"name", part.name},
          {"object", part.object},
          {"source", file_and_line(part.source)},
          {"material", part.material ? Json(material.name) : Json()},
          {"density", json_of(material.density)},
          {"formula", material.formula.empty() ? Json() : Json(material.formula)},
          {"mass_fractions", json_of(material.fractions)},
          {"volume", part.volume},
          {"area", part.area},
          {"mass", json_of(part.mass)},
          {"true_volume", part.true_volume},
          {"true_mass", json_of(part.true_mass)},
          {"triangles", part.triangles},
          {"closed", part.closed},
          {"bounds", json_of(part.bounds)},
          {"lines", part.lines},
          {"tags", json_of(part.tags)}};
}

/// By the number of the solid's first object. One that is not here is as true as its mesh.
std::map<std::size_t, double> true_volumes_of(const Prepared& prepared, const MeshOptions& options,
                                              Diagnostics& diagnostics) {
  const TrueVolumes volumes = prepared.layout.true_volumes(prepared, options);
  std::map<std::size_t, double> result;
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    const std::optional<TrueVolume>& found = volumes[i];
    if (!found) continue;
    const Part& part = prepared.selection.solids[i];
    result.emplace_hint(result.end(), part.object, std::max(0.0, found->volume));
    if (found->volume <= 0 || found->error <= 1e-6 * found->volume) continue;
    diagnostics.push_back(
        {Severity::warning,
         fmt::format("the true volume of '{}' is known only to about {:.1g} of itself", part.name,
                     found->error / found->volume),
         part.source});
  }
  return result;
}

}  // namespace

Description describe(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  Prepared prepared = prepare(model, options, diagnostics);
  std::map<std::size_t, double> truths = true_volumes_of(prepared, options, diagnostics);
  MeshOptions unmerged = options;
  unmerged.merge = false;
  Assembly assembly = assemble_for({.lines = true}, std::move(prepared), unmerged, diagnostics);

  // The parts that an object has besides its first solid, such as a mesh that could not be fused,
  // add nothing to what that one was found to hold.
  const double scale = std::pow(model.unit.in(assembly.unit), 3);
  std::vector<double> true_volumes;
  std::map<std::string, double> by_colour;
  for (const Part& part : assembly.parts) {
    const auto truth = truths.find(part.object);
    true_volumes.push_back(!part.is_solid
                               ? 0
                               : (truth == truths.end() ? volume(part.mesh)
                                                        : scale * std::exchange(truth->second, 0)));
    if (options.merge) by_colour[colour_key(part)] += true_volumes.back();
  }
  if (options.merge) assembly.parts = merged(std::move(assembly.parts));

  Description result{model.language, assembly.unit, assembly.tolerance, {}, {}, assembly.offset};
  if (options.edge_length) result.least_angle = least_angle_in(assembly);
  const double cubic_centimetres = std::pow(assembly.unit.in(centimetre), 3);
  for (Part& part : assembly.parts) {
    const double size = part.is_solid ? volume(part.mesh) : 0;
    const double true_size = options.merge ? (part.is_solid ? by_colour[part.name] : 0)
                                           : true_volumes[result.parts.size()];
    const auto mass_of = [&](double space) -> std::optional<double> {
      if (!part.material || !part.material->density) return std::nullopt;
      return *part.material->density * space * cubic_centimetres;
    };
    result.parts.push_back({part.name, part.object, part.source, part.material, size,
                            area(part.mesh), mass_of(size), part.mesh.triangles.size(),
                            part.is_solid, bounds_of(part.mesh), part.lines.size(),
                            part.attributes ? part.attributes->tags : std::vector<Tag>{}, true_size,
                            mass_of(true_size)});
    PartDescription& described = result.parts.back();
    for (const Polyline& line : part.lines) described.bounds.include(Bounds::of(line.points));
    result.bounds.include(described.bounds);
    described.mesh = std::move(part.mesh);
    described.polylines = std::move(part.lines);
  }
  return result;
}

std::string to_json(const Description& description) {
  Json parts = Json::array();
  for (const PartDescription& part : description.parts) parts.push_back(json_of(part));
  Json whole{{"language", description.language},
             {"unit", description.unit.name},
             {"tolerance", description.tolerance},
             {"bounds", json_of(description.bounds)},
             {"offset", {description.offset.x, description.offset.y, description.offset.z}},
             {"parts", parts}};
  if (description.least_angle) {
    const auto& [degrees, point, part, share] = *description.least_angle;
    whole["least_angle"] = {
        {"degrees", degrees}, {"point", {point.x, point.y, point.z}}, {"part", part}};
  }
  // A file name need not be UTF-8.
  return whole.dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace deckmesh
