#include "formats/writers/stl.h"

#include <cstring>

#include "formats/common/output/bytes.h"
#include "kernel/geometry/triangles.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// The normal, then the corners.
using Record = std::array<std::array<float, 3>, 4>;

[[gnu::always_inline]] inline Record record_of(const Mesh& mesh, const Triangle& triangle) {
  // Readers work the normal out again, in single precision, from the edges at the first corner.
  // On a sliver they get the same answer only if that is the widest corner.
  const int top = widest_corner(mesh.corners(triangle));
  const std::array ring{triangle[0], triangle[1], triangle[2], triangle[0], triangle[1]};
  const auto corners = mesh.corners({ring[top], ring[top + 1], ring[top + 2]});

  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  const double size = length(normal);
  const auto floats = [](const Vec3& v) {
    return std::array{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
  };
  return {floats((size == 0 ? 0 : 1 / size) * normal + Vec3{}), floats(corners[0]),
          floats(corners[1]), floats(corners[2])};
}

void write_binary(const WriteJob& job, Output& out) {
  out.write(fmt::format("{:<80}", fmt::format("deckmesh binary STL, unit: {}", job.unit.name)));
  const std::vector<std::size_t> starts = running_totals(
      job.parts.size(), [&](std::size_t i) { return job.parts[i].mesh.triangles.size(); });
  out.write(bytes_of(static_cast<std::uint32_t>(starts.back())));

  // A record ends with two zero bytes.
  constexpr std::size_t size = sizeof(Record) + 2;
  const auto print = [&](std::size_t first, std::size_t end, fmt::memory_buffer& bytes) {
    bytes.resize((end - first) * size);
    std::size_t part = std::ranges::upper_bound(starts, first) - starts.begin() - 1;
    for (std::size_t i = first; i < end; ++i) {
      while (i >= starts[part + 1]) ++part;
      const Mesh& mesh = job.parts[part].mesh;
      const Record record = record_of(mesh, mesh.triangles[i - starts[part]]);
      char* const at = bytes.data() + (i - first) * size;
      std::memcpy(at, &record, sizeof record);
      std::memset(at + sizeof record, 0, size - sizeof record);
    }
  };
  print_ranges_in_order(
      starts.back(), print, [&](std::string_view bytes) { out.write(bytes); }, 2048);
}

void write_ascii(const WriteJob& job, Output& out) {
  for (const Part& part : job.parts) {
    out.print(FMT_COMPILE("solid {}\n"), part.name);
    out.print_each(part.mesh.triangles.size(), [&](std::size_t i, fmt::memory_buffer& text) {
      constexpr std::array<std::string_view, 4> starts{
          "  facet normal", "    outer loop\n      vertex", "      vertex", "      vertex"};
      const Record record = record_of(part.mesh, part.mesh.triangles[i]);
      for (std::size_t line = 0; line < 4; ++line) {
        // Nine digits give back the same float.
        fmt::format_to(fmt::appender(text), FMT_COMPILE("{} {:.8e} {:.8e} {:.8e}\n"), starts[line],
                       record[line][0], record[line][1], record[line][2]);
      }
      text.append(std::string_view("    endloop\n  endfacet\n"));
    });
    out.print(FMT_COMPILE("endsolid {}\n"), part.name);
  }
}

}  // namespace

void write_stl(const WriteJob& job, OutputFiles& files) {
  files.write(job.path,
              [&](Output& out) { (job.options.ascii ? write_ascii : write_binary)(job, out); });
}

}  // namespace deckmesh
