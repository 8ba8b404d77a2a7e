#include "python/bindings/options.h"

#include <algorithm>

namespace deckmesh::python {
namespace {

template <class Value>
using Words = std::vector<std::pair<std::string, Value>>;

Words<RegionKind> words_for(RegionKind) {
  return {{"regions", RegionKind::regions}, {"mregions", RegionKind::mregions}};
}
Words<Grouping> words_for(Grouping) {
  return {{"part", Grouping::part}, {"material", Grouping::material}, {"all", Grouping::all}};
}
Words<Engine> words_for(Engine) {
  return {{"arrangement", Engine::arrangement}, {"nef", Engine::nef}};
}
Words<FacetFit> words_for(FacetFit) {
  return {{"surface", FacetFit::surface}, {"volume", FacetFit::volume}};
}
Words<SolidKind> words_for(SolidKind) {
  return {{"analytic", SolidKind::analytic}, {"mesh", SolidKind::mesh}};
}
Words<VoxelValues> words_for(VoxelValues) {
  return {{"density", VoxelValues::density}, {"mu", VoxelValues::mu}, {"hu", VoxelValues::hu}};
}
Words<VoxelType> words_for(VoxelType) {
  return {{"float32", VoxelType::float32},
          {"uint8", VoxelType::uint8},
          {"uint16", VoxelType::uint16},
          {"int16", VoxelType::int16}};
}

template <class Value>
constexpr bool is_optional = false;
template <class Value>
constexpr bool is_optional<std::optional<Value>> = true;

template <class Value>
void read(nb::handle given, Value& field) {
  if constexpr (is_optional<Value>) {
    read(given, field.emplace(typename Value::value_type{}));
  } else if constexpr (std::is_enum_v<Value>) {
    const Words<Value> words = words_for(field);
    const auto found =
        std::ranges::find(words, nb::cast<std::string>(given), &Words<Value>::value_type::first);
    if (found == words.end()) throw nb::value_error("this word is no choice of its option");
    field = found->second;
  } else if constexpr (std::is_same_v<Value, Unit>) {
    field = unit_named(nb::cast<std::string>(given));
  } else if constexpr (std::is_same_v<Value, Bounds>) {
    const auto n = nb::cast<std::array<double, 6>>(given);
    field = {{n[0], n[1], n[2]}, {n[3], n[4], n[5]}};
  } else {
    field = nb::cast<Value>(given);
  }
}

template <class Value>
nb::object shown(const Value& field) {
  if constexpr (is_optional<Value>) {
    return field ? shown(*field) : nb::none();
  } else if constexpr (std::is_enum_v<Value>) {
    const Words<Value> words = words_for(field);
    return text_of(std::ranges::find(words, field, &Words<Value>::value_type::second)->first);
  } else if constexpr (std::is_same_v<Value, Unit>) {
    return text_of(field.name);
  } else if constexpr (std::is_same_v<Value, Bounds>) {
    return tuple_of(field);
  } else if constexpr (requires { field.empty(); }) {
    return field.empty() ? nb::none() : nb::cast(field);
  } else {
    return nb::cast(field);
  }
}

template <class Visit>
void for_each_option(Options& options, const Visit& visit) {
  ReadOptions& reading = options.load.reading;
  visit("from_", options.load.language);
  visit("deck_unit", reading.unit);
  visit("materials", options.load.materials);
  visit("rounding", reading.rounding);
  visit("encoding", reading.encoding);
  visit("keep_going", reading.keep_going);
  visit("fill_holes", reading.meshes.fill_holes);
  visit("shells", reading.meshes.shells);
  visit("use", reading.lagrit.use);
  visit("geometry", reading.lagrit.geometry);
  visit("as_lagrit", reading.lagrit.as_lagrit);
  visit("detectors", reading.detectors.wanted);
  visit("detector_size", reading.detectors.size);
  visit("detector_focus", reading.detectors.focus);
  visit("detector_radius", reading.detectors.radius);

  MeshOptions& mesh = options.convert.mesh;
  visit("bounds", mesh.crop);
  visit("only", mesh.only);
  visit("exclude", mesh.exclude);
  visit("keep_air", mesh.keep_air);
  visit("tolerance", mesh.tolerance);
  visit("angle", mesh.angle);
  visit("unit", mesh.unit);
  visit("engine", mesh.engine);
  visit("fit", mesh.fit);
  visit("edge_length", mesh.edge_length);
  visit("by", mesh.grouping);
  visit("merge", mesh.merge);
  visit("recenter", mesh.recenter);
  visit("manifold", mesh.manifold);

  WriteOptions& writing = options.convert.writing;
  visit("split", options.convert.split);
  visit("strict", options.convert.strict);
  visit("to", writing.format);
  visit("ascii", writing.ascii);
  visit("solids", writing.solids);
  visit("world_material", writing.world_material);
  visit("prefix", writing.prefix);

  visit("min_depth", options.clashes.min_depth);
  visit("clearance", options.clashes.clearance);
  visit("between", options.clashes.between);
  visit("ignore_same", options.clashes.ignore_same);
  visit("baseline", options.clashes.baseline);

  visit("window", options.slice.window);
  visit("regions", options.slice.regions);
  visit("size", options.slice.size);
  visit("bare", options.slice.bare);

  VoxelOptions& voxels = options.voxels;
  visit("spacing", voxels.spacing);
  visit("grid", voxels.grid);
  visit("exact", voxels.exact);
  visit("supersample", voxels.supersample);
  visit("labels", voxels.labels);
  visit("values", voxels.values);
  visit("energy", voxels.energy);
  visit("fractions", voxels.fractions);
  visit("voxel_type", voxels.type);
}

}  // namespace

Options::Options(const nb::dict& given) {
  for_each_option(*this, [&](const char* keyword, auto& field) {
    if (given.contains(keyword)) read(given[keyword], field);
  });
  slice.parts = voxels.parts = convert.mesh;
  slice.format = voxels.format = convert.writing.format;
}

nb::dict default_options() {
  Options defaults{nb::dict()};
  nb::dict result;
  for_each_option(defaults,
                  [&](const char* keyword, const auto& field) { result[keyword] = shown(field); });
  return result;
}

Unit unit_named(const std::string& name) {
  if (const std::optional<Unit> unit = find_unit(name)) return *unit;
  throw InputError("a unit is " + unit_names() + ", not '" + name + "'");
}

}  // namespace deckmesh::python
