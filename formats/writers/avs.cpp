#include "formats/writers/avs.h"

#include "formats/common/output/interfaces.h"
#include "kernel/support/words.h"

namespace deckmesh {

void write_avs(const WriteJob& job, OutputFiles& files) {
  const Partition mesh = interfaces_of(job.parts);
  files.write(job.path, [&](Output& out) {
    // LaGriT reads 132 characters of a line.
    for (Index part = 0; part < job.parts.size(); ++part)
      out.print(FMT_COMPILE("# region {} {}\n"), region_number(part),
                start_of(job.parts[part].name, 100));
    out.print(FMT_COMPILE("{} {} 0 2 0\n"), mesh.vertices.size(), mesh.facets.size());
    out.print_each(mesh.vertices.size(), [&](std::size_t i, fmt::memory_buffer& text) {
      const auto [x, y, z] = mesh.vertices[i];
      fmt::format_to(fmt::appender(text), FMT_COMPILE("{} {:.16e} {:.16e} {:.16e}\n"), i + 1, x, y,
                     z);
    });
    out.print_each(mesh.facets.size(), [&](std::size_t i, fmt::memory_buffer& text) {
      const auto [a, b, c] = mesh.facets[i].corners;
      fmt::format_to(fmt::appender(text), FMT_COMPILE("{} {} tri {} {} {}\n"), i + 1,
                     region_number(mesh.facets[i].back), a + 1, b + 1, c + 1);
    });
    out.write("2 1 1\nregion_back, integer\nregion_front, integer\n");
    out.print_each(mesh.facets.size(), [&](std::size_t i, fmt::memory_buffer& text) {
      fmt::format_to(fmt::appender(text), FMT_COMPILE("{} {} {}\n"), i + 1,
                     region_number(mesh.facets[i].back), region_number(mesh.facets[i].front));
    });
  });
}

}  // namespace deckmesh
