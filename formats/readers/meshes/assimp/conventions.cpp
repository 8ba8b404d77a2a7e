#include "formats/readers/meshes/assimp/conventions.h"

#include <assimp/commonMetaData.h>
#include <fmt/format.h>

#include <pugixml.hpp>

#include "formats/common/input/numbers.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

template <class Value>
std::optional<Value> value_in(const aiMetadata* data, const std::string& key) {
  Value value{};
  return data != nullptr && data->Get(key, value) ? std::optional(value) : std::nullopt;
}

std::optional<double> number_in(const aiMetadata* data, const std::string& key) {
  if (const auto value = value_in<double>(data, key)) return value;
  if (const auto value = value_in<float>(data, key)) return *value;
  if (const auto value = value_in<std::int32_t>(data, key)) return *value;
  if (const auto value = value_in<std::uint64_t>(data, key)) return static_cast<double>(*value);
  return std::nullopt;
}

Frame scaled(const Frame& turn, double scale) {
  return {{}, scale * turn.x, scale * turn.y, scale * turn.z};
}

Convention of_fbx(const aiMetadata* data) {
  // Assimp holds it as a float, which is not quite the decimal that was meant.
  const double centimetres = number_in(data, "UnitScaleFactor").value_or(1);
  const double scale = 10 * parse_number(fmt::format("{:.7g}", centimetres)).value_or(1);
  return {.unit = millimetre,
          .map = scaled(number_in(data, "UpAxis") == 1 ? from_y_up : Frame{}, scale)};
}

/// Of a drawing that Assimp has turned to Y up. Units that we have no name for are given in metres.
Convention of_dxf(std::string_view text) {
  constexpr std::array<double, 17> micrometres{0,    25400, 304800, 1609344e3, 1e3,    1e4,
                                               1e6,  1e9,   0.0254, 25.4,      914400, 1e-4,
                                               1e-3, 1,     1e5,    1e7,       1e8};
  constexpr std::string_view key = "$INSUNITS";
  text.remove_prefix(std::min(text.find(key), text.size()));
  take_word(text);
  take_word(text);
  const double code = parse_number(take_word(text)).value_or(0);
  if (!(code >= 1 && code < micrometres.size())) return {.map = from_y_up};
  const double size = micrometres[static_cast<std::size_t>(code)];
  for (const std::string_view name : {"um", "mm", "cm", "km", "in", "ft"}) {
    const Unit unit = find_unit(name).value_or(metre);
    if (unit.micrometres == size) return {.unit = unit, .map = from_y_up};
  }
  return {.unit = metre, .map = scaled(from_y_up, size / metre.micrometres)};
}

Convention of_amf(std::string_view text) {
  pugi::xml_document document;
  document.load_buffer(text.data(), text.size());
  return {unit_named(document.child("amf").attribute("unit").as_string("millimeter"))};
}

}  // namespace

Convention convention_of(const aiScene& scene, std::string_view bytes) {
  const std::string format = lower_case(
      value_in<aiString>(scene.mMetaData, AI_METADATA_SOURCE_FORMAT).value_or(aiString()).C_Str());
  const auto is = [&](std::string_view name) { return format.find(name) != std::string::npos; };
  if (is("gltf")) return {std::nullopt, metre, from_y_up, true};
  // Assimp has brought these to metres and Y up.
  if (is("collada") || is("ifc")) return {.unit = metre, .map = from_y_up};
  if (is("fbx")) return of_fbx(scene.mMetaData);
  if (is("dxf")) return of_dxf(bytes);
  if (is("amf")) return of_amf(bytes);
  // These have Z up, and Assimp has turned them.
  if (is("3ds") || is("ase importer")) return {.map = from_y_up};
  return {};
}

}  // namespace deckmesh::meshes
