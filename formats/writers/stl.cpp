#include "formats/writers/stl.h"

#include <cstring>

#include "formats/common/output/bytes.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// The normal, then the corners.
using Record = std::array<std::array<float, 3>, 4>;

/// The fourth number is zero.
using Doubles = double __attribute__((vector_size(4 * sizeof(double))));
using Floats = float __attribute__((vector_size(4 * sizeof(float))));

/// A binary record ends with two zero bytes.
constexpr std::size_t record_size = sizeof(Record) + 2;

/// Puts a binary record at `bytes` for each triangle. Both versions give the same bits.
#ifdef __x86_64__
[[gnu::target_clones("avx2", "default")]]
#endif
void put_records(const Mesh& mesh, std::span<const Triangle> triangles, char* bytes) {
  const Vec3* const vertices = mesh.vertices.data();
  for (const Triangle& triangle : triangles) {
    const auto& [p, q, r] =
        std::tie(vertices[triangle[0]], vertices[triangle[1]], vertices[triangle[2]]);
    const Doubles a{p.x, p.y, p.z, 0};
    const Doubles b{q.x, q.y, q.z, 0};
    const Doubles c{r.x, r.y, r.z, 0};
    const Doubles u = b - a;
    const Doubles v = c - a;
    const Doubles turned = u * __builtin_shufflevector(v, v, 1, 2, 0, 3) -
                           v * __builtin_shufflevector(u, u, 1, 2, 0, 3);
    const Doubles normal = __builtin_shufflevector(turned, turned, 1, 2, 0, 3);
    // The squared lengths of the edges that face a, b and c, and of the normal.
    const std::array<Doubles, 4> terms{(c - b) * (c - b), v * v, u * u, normal * normal};
    const Doubles first = __builtin_shufflevector(terms[0], terms[1], 0, 4, 2, 6) +
                          __builtin_shufflevector(terms[0], terms[1], 1, 5, 3, 7);
    const Doubles second = __builtin_shufflevector(terms[2], terms[3], 0, 4, 2, 6) +
                           __builtin_shufflevector(terms[2], terms[3], 1, 5, 3, 7);
    const Doubles squares = __builtin_shufflevector(first, second, 0, 1, 4, 5) +
                            __builtin_shufflevector(first, second, 2, 3, 6, 7);

    const double scale = 1 / (std::sqrt(squares[3]) + std::numeric_limits<double>::min());
    const std::array<Floats, 3> corners{__builtin_convertvector(a, Floats),
                                        __builtin_convertvector(b, Floats),
                                        __builtin_convertvector(c, Floats)};
    const std::array<Floats, 5> ring{corners[0], corners[1], corners[2], corners[0], corners[1]};
    // Readers work the normal out again, in single precision, from the edges at the first corner.
    // On a sliver they get the same answer only if that is the widest corner.
    const int top = dominant_axis({squares[0], squares[1], squares[2]});
    // Each fourth number is written over by the next row, and the last gives the two zero bytes.
    const auto put = [&](std::size_t row, const Floats& numbers,
                         std::size_t size = sizeof(Floats)) {
      std::memcpy(bytes + row * sizeof(Record::value_type), &numbers, size);
    };
    put(0, __builtin_convertvector(scale * normal + 0.0, Floats));
    put(1, ring[top]);
    put(2, ring[top + 1]);
    put(3, ring[top + 2], sizeof(Floats) - 2);
    bytes += record_size;
  }
}

void write_binary(const WriteJob& job, Output& out) {
  out.write(fmt::format("{:<80}", fmt::format("deckmesh binary STL, unit: {}", job.unit.name)));
  const std::vector<std::size_t> starts = running_totals(
      job.parts.size(), [&](std::size_t i) { return job.parts[i].mesh.triangles.size(); });
  out.write(bytes_of(static_cast<std::uint32_t>(starts.back())));

  const auto print = [&](std::size_t first, std::size_t end, fmt::memory_buffer& bytes) {
    bytes.resize((end - first) * record_size);
    std::size_t part = std::ranges::upper_bound(starts, first) - starts.begin() - 1;
    for (std::size_t i = first; i < end; i = starts[++part]) {
      const Mesh& mesh = job.parts[part].mesh;
      put_records(
          mesh,
          std::span(mesh.triangles).subspan(i - starts[part], std::min(end, starts[part + 1]) - i),
          bytes.data() + (i - first) * record_size);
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
      std::array<char, record_size> bytes{};
      put_records(part.mesh, std::span(part.mesh.triangles).subspan(i, 1), bytes.data());
      Record record{};
      std::memcpy(&record, bytes.data(), sizeof record);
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
