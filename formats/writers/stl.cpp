#include "formats/writers/stl.h"

#include <cstring>

#include "formats/common/output/bytes.h"
#include "kernel/geometry/triangles.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// The normal, then the corners.
using Record = std::array<std::array<float, 3>, 4>;

/// It is put in place number by number, since a copy of the whole would have to wait for them.
[[gnu::always_inline]] inline void put_record(const Mesh& mesh, const Triangle& triangle,
                                              void* record) {
  const auto put = [&](std::size_t row, const Vec3& v) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto number = static_cast<float>(v[axis]);
      std::memcpy(static_cast<char*>(record) + (3 * row + axis) * sizeof number, &number,
                  sizeof number);
    }
  };
  const std::array<Vec3, 3> corners = mesh.corners(triangle);
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  put(0, 1 / (length(normal) + std::numeric_limits<double>::min()) * normal + Vec3{});
  // Readers work the normal out again, in single precision, from the edges at the first corner.
  // On a sliver they get the same answer only if that is the widest corner.
  constexpr std::array<std::size_t, 5> rows{2, 3, 1, 2, 3};
  const int top = widest_corner(corners);
  for (int i = 0; i < 3; ++i) put(rows[2 + i - top], corners[i]);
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
      char* const at = bytes.data() + (i - first) * size;
      put_record(mesh, mesh.triangles[i - starts[part]], at);
      std::memset(at + sizeof(Record), 0, size - sizeof(Record));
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
      Record record{};
      put_record(part.mesh, part.mesh.triangles[i], &record);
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
