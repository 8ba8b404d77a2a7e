#include "formats/stl.h"

#include <bit>
#include <cstring>

#include "kernel/triangles.h"

namespace deckmesh {
namespace {

static_assert(std::endian::native == std::endian::little, "binary STL is little-endian");

/// The normal, then the corners.
using Record = std::array<std::array<float, 3>, 4>;

Record record_of(const Mesh& mesh, const Triangle& triangle) {
  auto corners = mesh.corners(triangle);
  // Readers work the normal out again, in single precision, from the edges at the first corner.
  // On a sliver they get the same answer only if that is the widest corner.
  std::rotate(corners.begin(), corners.begin() + widest_corner(corners), corners.end());

  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  const auto floats = [](const Vec3& v) {
    return std::array{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
  };
  return {floats(normal == Vec3{} ? normal : normal / length(normal) + Vec3{}), floats(corners[0]),
          floats(corners[1]), floats(corners[2])};
}

void write_binary(const WriteJob& job, Output& out) {
  out.write(fmt::format("{:<80}", fmt::format("deckmesh binary STL, unit: {}", job.unit.name)));
  std::uint32_t count = 0;
  for (const Part& part : job.parts)
    count += static_cast<std::uint32_t>(part.mesh.triangles.size());
  out.write({std::bit_cast<std::array<char, 4>>(count).data(), 4});

  std::array<char, sizeof(Record) + 2> bytes{};
  for (const Part& part : job.parts) {
    for (const Triangle& triangle : part.mesh.triangles) {
      const Record record = record_of(part.mesh, triangle);
      std::memcpy(bytes.data(), &record, sizeof record);
      out.write({bytes.data(), bytes.size()});
    }
  }
}

void write_ascii(const WriteJob& job, Output& out) {
  // Nine digits give back the same float.
  const auto line = [&](std::string_view start, const std::array<float, 3>& v) {
    out.print(FMT_COMPILE("{} {:.8e} {:.8e} {:.8e}\n"), start, v[0], v[1], v[2]);
  };
  for (const Part& part : job.parts) {
    out.print(FMT_COMPILE("solid {}\n"), part.name);
    for (const Triangle& triangle : part.mesh.triangles) {
      const Record record = record_of(part.mesh, triangle);
      line("  facet normal", record[0]);
      out.write("    outer loop\n");
      for (int corner = 1; corner <= 3; ++corner) line("      vertex", record[corner]);
      out.write("    endloop\n  endfacet\n");
    }
    out.print(FMT_COMPILE("endsolid {}\n"), part.name);
  }
}

}  // namespace

void write_stl(const WriteJob& job, OutputFiles& files) {
  files.write(job.path,
              [&](Output& out) { (job.options.ascii ? write_ascii : write_binary)(job, out); });
}

}  // namespace deckmesh
