#include "formats/writers/threemf.h"

#include <map>

#include "formats/common/output/colours.h"
#include "formats/common/output/xml.h"
#include "formats/common/output/zip_writer.h"

namespace deckmesh {
namespace {

constexpr std::string_view content_types =
    R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
    R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
    R"(<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>)";
constexpr std::string_view relationships =
    R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)"
    R"(<Relationship Target="/3D/3dmodel.model" Id="model" )"
    R"(Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)";

/// Our names and those of 3MF.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> unit_words{
    {{"um", "micron"},
     {"mm", "millimeter"},
     {"cm", "centimeter"},
     {"in", "inch"},
     {"ft", "foot"},
     {"m", "meter"}}};

std::string model_of(const WriteJob& job) {
  const auto* unit =
      std::ranges::find(unit_words, job.unit.name, [](const auto& entry) { return entry.first; });
  if (unit == unit_words.end())
    throw InputError(fmt::format("3MF has no unit {}; give another --unit", job.unit.name));
  std::string text;
  const auto out = std::back_inserter(text);
  fmt::format_to(
      out,
      "<model unit=\"{}\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
      "<resources>\n<basematerials id=\"1\">\n",
      unit->second);
  std::map<std::string_view, std::size_t> materials;
  for (const Part& part : job.parts) {
    if (!materials.try_emplace(colour_key(part), materials.size()).second) continue;
    fmt::format_to(out, "<base name=\"{}\" displaycolor=\"{}\"/>\n", as_attribute(colour_key(part)),
                   hex_of(colour_of(part)));
  }
  text += "</basematerials>\n";
  std::string items;
  std::size_t id = 1;
  for (const Part& part : job.parts) {
    fmt::format_to(
        out,
        "<object id=\"{}\" name=\"{}\" type=\"model\" pid=\"1\" pindex=\"{}\"><mesh><vertices>\n",
        ++id, as_attribute(part.name), materials[colour_key(part)]);
    for (const Vec3& v : part.mesh.vertices)
      fmt::format_to(out, FMT_COMPILE("<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>\n"), v.x, v.y, v.z);
    text += "</vertices><triangles>\n";
    for (const auto& [a, b, c] : part.mesh.triangles)
      fmt::format_to(out, FMT_COMPILE("<triangle v1=\"{}\" v2=\"{}\" v3=\"{}\"/>\n"), a, b, c);
    text += "</triangles></mesh></object>\n";
    items += fmt::format("<item objectid=\"{}\"/>\n", id);
  }
  return text += "</resources>\n<build>\n" + items + "</build>\n</model>\n";
}

}  // namespace

void write_3mf(const WriteJob& job, OutputFiles& files) {
  ZipWriter archive;
  archive.add_xml("[Content_Types].xml", content_types);
  archive.add_xml("_rels/.rels", relationships);
  archive.add_xml("3D/3dmodel.model", model_of(job));
  files.write(job.path, [&](Output& out) { out.write(archive.finish()); });
}

}  // namespace deckmesh
