#include "formats/writers/threemf.h"

#include <minizip/zip.h>

#include <map>

#include "formats/common/output/colours.h"
#include "formats/common/output/memory_file.h"
#include "formats/common/output/xml.h"

namespace deckmesh {
namespace {

constexpr std::string_view declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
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

/// Lets minizip work on an archive in memory.
zlib_filefunc64_def calls_on(MemoryFile& file) {
  static constexpr auto of = [](voidpf opaque) { return static_cast<MemoryFile*>(opaque); };
  zlib_filefunc64_def calls{};
  calls.opaque = &file;
  calls.zopen64_file = [](voidpf opaque, const void*, int) { return opaque; };
  calls.zread_file = [](voidpf opaque, voidpf, void* bytes, uLong size) -> uLong {
    return of(opaque)->read(static_cast<char*>(bytes), size);
  };
  calls.zwrite_file = [](voidpf opaque, voidpf, const void* bytes, uLong size) {
    of(opaque)->write({static_cast<const char*>(bytes), size});
    return size;
  };
  calls.ztell64_file = [](voidpf opaque, voidpf) -> ZPOS64_T { return of(opaque)->position; };
  calls.zseek64_file = [](voidpf opaque, voidpf, ZPOS64_T offset, int whence) {
    of(opaque)->seek(offset, whence);
    return 0L;
  };
  calls.zclose_file = calls.zerror_file = [](voidpf, voidpf) { return 0; };
  return calls;
}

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

/// Each entry has the earliest date that ZIP knows, so that every run gives the same bytes.
bool add_entry(zipFile archive, const char* name, std::string_view text) {
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;
  info.tmz_date.tm_year = 1980;
  const int is_huge = text.size() > 0xF0000000U ? 1 : 0;
  bool is_fine = zipOpenNewFileInZip64(archive, name, &info, nullptr, 0, nullptr, 0, nullptr,
                                       Z_DEFLATED, 3, is_huge) == ZIP_OK;
  for (std::string_view piece = declaration; is_fine && !piece.empty();
       text.remove_prefix(piece.size())) {
    is_fine =
        zipWriteInFileInZip(archive, piece.data(), static_cast<unsigned>(piece.size())) == ZIP_OK;
    piece = text.substr(0, 1U << 24);
  }
  return is_fine && zipCloseFileInZip(archive) == ZIP_OK;
}

}  // namespace

void write_3mf(const WriteJob& job, OutputFiles& files) {
  const std::string model = model_of(job);
  MemoryFile file;
  zlib_filefunc64_def calls = calls_on(file);
  zipFile archive = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &calls);
  const bool is_whole = add_entry(archive, "[Content_Types].xml", content_types) &&
                        add_entry(archive, "_rels/.rels", relationships) &&
                        add_entry(archive, "3D/3dmodel.model", model);
  if (zipClose(archive, nullptr) != ZIP_OK || !is_whole)
    throw std::runtime_error("the 3MF archive could not be packed");
  files.write(job.path, [&](Output& out) { out.write(file.bytes); });
}

}  // namespace deckmesh
