#include "converters/describe.h"

#include <nlohmann/json.hpp>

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
  for (const auto& [key, values] : by_key(tags))
    result[std::string(key)] = values.size() == 1 ? Json(values[0]) : Json(values);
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
          {"triangles", part.triangles},
          {"closed", part.closed},
          {"bounds", json_of(part.bounds)},
          {"lines", part.lines},
          {"tags", json_of(part.tags)}};
}

}  // namespace

Description describe(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  const Assembly assembly = assemble(model, options, diagnostics);
  Description result{model.language, assembly.unit, assembly.tolerance, {}, {}, assembly.offset};
  const double cubic_centimetres = std::pow(assembly.unit.in(centimetre), 3);
  for (const Part& part : assembly.parts) {
    const double size = part.is_solid ? volume(part.mesh) : 0;
    std::optional<double> mass;
    if (part.material && part.material->density) {
      mass = *part.material->density * size * cubic_centimetres;
    }
    result.parts.push_back({part.name, part.object, part.source, part.material, size,
                            area(part.mesh), mass, part.mesh.triangles.size(), part.is_solid,
                            bounds_of(part.mesh), part.lines.size(),
                            part.attributes ? part.attributes->tags : std::vector<Tag>{}});
    for (const Polyline& line : part.lines)
      result.parts.back().bounds.include(Bounds::of(line.points));
    result.bounds.include(result.parts.back().bounds);
  }
  return result;
}

std::string to_json(const Description& description) {
  Json parts = Json::array();
  for (const PartDescription& part : description.parts) parts.push_back(json_of(part));
  const Json whole{{"language", description.language},
                   {"unit", description.unit.name},
                   {"tolerance", description.tolerance},
                   {"bounds", json_of(description.bounds)},
                   {"offset", {description.offset.x, description.offset.y, description.offset.z}},
                   {"parts", parts}};
  // A file name need not be UTF-8.
  return whole.dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace deckmesh
