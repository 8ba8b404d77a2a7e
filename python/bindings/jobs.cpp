#include "converters/describe.h"
#include "converters/probe.h"
#include "converters/summaries.h"
#include "python/bindings/call.h"
#include "python/bindings/options.h"

namespace deckmesh::python {
namespace {

namespace fs = std::filesystem;
using MaybePath = std::optional<fs::path>;

nb::tuple run_convert(Call& call, const Loaded& loaded, const fs::path& output,
                      const Options& given) {
  ConvertOptions options = given.convert;
  options.writing = loaded.with_texts(options.writing);
  call.diagnostics = loaded.remarks;
  call.told = loaded.remarks.size();
  const auto [files, summary] = call.run([&] {
    const Conversion done = convert(loaded.model, output, options, call.diagnostics);
    return std::pair(done.files, summary_of(done, output, options));
  });
  return nb::make_tuple(files, text_of(summary));
}

nb::dict dict_of(const std::vector<Tag>& tags) {
  nb::dict result;
  for (const auto& [key, values] : by_key(tags)) {
    nb::list all;
    for (const std::string_view value : values) all.append(text_of(value));
    result[text_of(key)] = values.size() == 1 ? nb::object(all[0]) : all;
  }
  return result;
}

/// The arrays take the mesh away. The order is that of the fields of `deckmesh.Part`.
nb::tuple take_part(PartDescription& part) {
  const Material material = part.material.value_or(Material{});
  nb::dict fractions;
  for (const auto& [element, fraction] : material.fractions) fractions[text_of(element)] = fraction;
  nb::list lines;
  for (Polyline& line : part.polylines) lines.append(rows_from<double>(std::move(line.points)));
  part.mesh.finishes = std::vector<Finish>();
  return nb::make_tuple(text_of(part.name), part.object, text_of(file_and_line(part.source)),
                        part.material ? text_of(material.name) : nb::none(), material.density,
                        material.formula.empty() ? nb::none() : text_of(material.formula),
                        material.fractions.empty() ? nb::none() : nb::object(fractions),
                        dict_of(part.tags), part.volume, part.true_volume, part.area, part.mass,
                        part.true_mass, part.closed, tuple_of(part.bounds),
                        rows_from<double>(std::move(part.mesh.vertices)),
                        rows_from<std::int32_t>(std::move(part.mesh.triangles)), lines);
}

nb::list take_parts(Description& description) {
  nb::list parts;
  for (PartDescription& part : description.parts) parts.append(take_part(part));
  return parts;
}

CheckReport run_check(Call& call, const Loaded& loaded, const Options& options, bool with_meshes) {
  CheckOptions clashes = options.clashes;
  clashes.overlap_meshes = with_meshes;
  return call.run(
      [&] { return check(loaded.model, options.convert.mesh, clashes, call.diagnostics); });
}

FindingFiles files_named(const MaybePath& report, const MaybePath& faults) {
  return {report.value_or(""), faults.value_or("")};
}

void check_finding_files(const Loaded& loaded, const MaybePath& report, const MaybePath& faults,
                         const Options& options) {
  files_named(report, faults).check_names(loaded.model.files, options.clashes);
}

std::vector<fs::path> run_write_findings(Call& call, const Loaded& loaded,
                                         const CheckReport& report, const MaybePath& page,
                                         const MaybePath& faults, const Options& options) {
  return call.run([&] {
    return write_findings(loaded.model, report, files_named(page, faults), options.convert.mesh,
                          loaded.with_texts(options.convert.writing), call.diagnostics);
  });
}

/// The objects that hold each point, from 1, in one array; and where those of each point end in it.
nb::tuple run_probe(Call& call, const Loaded& loaded, const Rows<double>& given) {
  const std::vector<Vec3> points = copy_of<Vec3>(given);
  auto [objects, ends] = call.run([&] {
    std::pair<std::vector<std::int64_t>, std::vector<std::int64_t>> flat;
    flat.second.reserve(points.size());
    for (const Holders& holders : probe(loaded.model, points)) {
      for (const Index region : holders) flat.first.push_back(std::int64_t{region} + 1);
      flat.second.push_back(std::ssize(flat.first));
    }
    return flat;
  });
  const std::size_t count = objects.size();
  return nb::make_tuple(array_from<std::int64_t>(std::move(objects), {count}),
                        array_from<std::int64_t>(std::move(ends), {points.size()}));
}

nb::object run_probe_json(Call& call, const Loaded& loaded, const Rows<double>& given) {
  const std::vector<Vec3> points = copy_of<Vec3>(given);
  return text_of(
      call.run([&] { return probe_json(loaded.model, points, probe(loaded.model, points)); }));
}

nb::object run_load_points(Call& call, const Loaded& loaded, const fs::path& table) {
  return rows_from<double>(
      call.run([&] { return load_points(table, loaded.model.unit, loaded.encoding); }));
}

nb::tuple run_slice(Call& call, const Loaded& loaded, const fs::path& output, int axis,
                    double position, const Options& given) {
  SliceOptions options = given.slice;
  options.axis = axis;
  options.position = position;
  const Slice done =
      call.run([&] { return slice(loaded.model, output, options, call.diagnostics); });
  return nb::make_tuple(done.width, done.height, done.pixel_size, done.window);
}

nb::dict run_voxelize(Call& call, const Loaded& loaded, const MaybePath& output,
                      const Options& options) {
  Voxels done =
      call.run([&] { return voxels_of(loaded.model, output, options.voxels, call.diagnostics); });
  nb::dict names;
  for (const auto& [number, name] : done.names) names[nb::cast(number)] = text_of(name);
  const std::size_t size = done.bytes.size();
  nb::dict result;
  result["counts"] = done.grid.counts;
  result["spacing"] = done.spacing;
  result["origin"] = done.origin;
  result["meaning"] = meaning_of(options.voxels, done.grid.has_labels);
  result["names"] = names;
  result["files"] = done.grid.files;
  result["bytes"] = array_from<std::uint8_t>(std::move(done.bytes), {size});
  return result;
}

}  // namespace

void bind_jobs(nb::module_& module) {
  nb::class_<Description>(module, "Description")
      .def_prop_ro("unit", [](const Description& self) { return text_of(self.unit.name); })
      .def_ro("tolerance", &Description::tolerance)
      .def_prop_ro("bounds", [](const Description& self) { return tuple_of(self.bounds); })
      .def_ro("offset", &Description::offset)
      .def("take_parts", take_parts)
      .def("text", [](const Description& self) { return text_of(table_of(self)); })
      .def("json", [](const Description& self) { return text_of(to_json(self)); });
  nb::class_<CheckReport>(module, "CheckReport")
      .def_prop_ro("ok", &CheckReport::ok)
      .def_ro("tolerance", &CheckReport::tolerance)
      .def_ro("rounding", &CheckReport::rounding)
      .def("text", [](const CheckReport& self) { return text_of(deckmesh::text_of(self)); })
      .def("json", [](const CheckReport& self) { return text_of(to_json(self)); });

  const auto given = nb::arg();
  const auto optional = nb::arg().none();
  module.def("convert", run_convert)
      .def("describe",
           [](Call& call, const Loaded& loaded, const Options& options) {
             return call.run(
                 [&] { return describe(loaded.model, options.convert.mesh, call.diagnostics); });
           })
      .def("check_finding_files", check_finding_files, given, optional, optional, given)
      .def(
          "need_meshes",
          [](const MaybePath& report, const MaybePath& faults) {
            return files_named(report, faults).need_meshes();
          },
          optional, optional)
      .def("check", run_check)
      .def("write_findings", run_write_findings, given, given, given, optional, optional, given)
      .def("probe", run_probe)
      .def("probe_json", run_probe_json)
      .def("load_points", run_load_points)
      .def("slice", run_slice)
      .def("voxelize", run_voxelize, given, given, optional, given);
}

}  // namespace deckmesh::python
