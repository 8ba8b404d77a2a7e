#include "formats/writers/vtu.h"

#include "formats/common/output/interfaces.h"
#include "formats/common/output/xml.h"

namespace deckmesh {
namespace {

constexpr int vtk_triangle = 5;

}  // namespace

void write_vtu(const WriteJob& job, OutputFiles& files) {
  const Partition mesh = interfaces_of(job.parts);
  files.write(job.path, [&](Output& out) {
    const auto array = [&](std::string_view type, std::string_view name, const auto& line_of) {
      out.print(FMT_COMPILE("<DataArray type=\"{}\" Name=\"{}\" format=\"ascii\">\n"), type, name);
      for (std::size_t i = 0; i < mesh.facets.size(); ++i)
        out.print(FMT_COMPILE("{}\n"), line_of(i, mesh.facets[i]));
      out.write("</DataArray>\n");
    };
    out.write(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\">\n"
        "<UnstructuredGrid>\n<FieldData>\n");
    for (Index part = 0; part < job.parts.size(); ++part) {
      out.print(FMT_COMPILE("<DataArray type=\"Int32\" Name=\"{}\" NumberOfTuples=\"1\" "
                            "format=\"ascii\">{}</DataArray>\n"),
                as_attribute(job.parts[part].name), region_number(part));
    }
    out.print(
        FMT_COMPILE("</FieldData>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n"),
        mesh.vertices.size(), mesh.facets.size());
    out.write("<DataArray type=\"Float64\" NumberOfComponents=\"3\" format=\"ascii\">\n");
    for (const Vec3& v : mesh.vertices) out.print(FMT_COMPILE("{} {} {}\n"), v.x, v.y, v.z);
    out.write("</DataArray>\n</Points>\n<Cells>\n");
    array("Int64", "connectivity", [](std::size_t, const Facet& facet) {
      return fmt::format("{}", fmt::join(facet.corners, " "));
    });
    array("Int64", "offsets", [](std::size_t i, const Facet&) { return 3 * (i + 1); });
    array("UInt8", "types", [](std::size_t, const Facet&) { return vtk_triangle; });
    out.write("</Cells>\n<CellData Scalars=\"region_back\">\n");
    array("Int32", "region_back",
          [](std::size_t, const Facet& facet) { return region_number(facet.back); });
    array("Int32", "region_front",
          [](std::size_t, const Facet& facet) { return region_number(facet.front); });
    out.write("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  });
}

}  // namespace deckmesh
