#include "formats/writers/ply.h"

#include "formats/common/output/bytes.h"

namespace deckmesh {
namespace {

void write_vertex(const Vec3& v, bool is_text, Output& out) {
  if (is_text) {
    // With nine digits a reader gets the same float, whether or not it goes through a double.
    out.print(FMT_COMPILE("{:.9g} {:.9g} {:.9g}\n"), v.x, v.y, v.z);
    return;
  }
  std::string bytes;
  put_floats(bytes, v);
  out.write(bytes);
}

void write_face(const Triangle& corners, bool is_text, Output& out) {
  if (is_text) {
    out.print(FMT_COMPILE("3 {} {} {}\n"), corners[0], corners[1], corners[2]);
  } else {
    out.write('\3' + bytes_of(corners));
  }
}

}  // namespace

void write_ply(const WriteJob& job, OutputFiles& files) {
  std::size_t vertex_count = 0;
  std::size_t triangle_count = 0;
  for (const Part& part : job.parts) {
    vertex_count += part.mesh.vertices.size();
    triangle_count += part.mesh.triangles.size();
  }
  const bool is_text = job.options.ascii;
  files.write(job.path, [&](Output& out) {
    out.print(FMT_COMPILE("ply\nformat {} 1.0\ncomment deckmesh, unit: {}\nelement vertex {}\n"
                          "property float x\nproperty float y\nproperty float z\nelement face {}\n"
                          "property list uchar int vertex_indices\nend_header\n"),
              is_text ? "ascii" : "binary_little_endian", job.unit.name, vertex_count,
              triangle_count);
    for (const Part& part : job.parts) {
      for (const Vec3& vertex : part.mesh.vertices) write_vertex(vertex, is_text, out);
    }
    Index first = 0;
    for (const Part& part : job.parts) {
      for (const auto& [a, b, c] : part.mesh.triangles)
        write_face({first + a, first + b, first + c}, is_text, out);
      first += static_cast<Index>(part.mesh.vertices.size());
    }
  });
}

}  // namespace deckmesh
