#include "formats/writers/obj.h"

#include <map>

#include "formats/common/output/colours.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// In OBJ a # starts a comment and a backslash joins lines. A blank ends some kinds of name.
std::string without(std::string_view characters, std::string name) {
  std::ranges::replace_if(
      name, [&](char c) { return characters.find(c) != std::string_view::npos; }, '_');
  return name;
}

/// Returns the number of the next vertex.
std::size_t write_line(const Polyline& line, std::size_t first, Output& out) {
  const bool is_closed = line.points.size() > 2 && line.points.back() == line.points.front();
  const std::size_t count = line.points.size() - (is_closed ? 1 : 0);
  for (const Vec3& v : std::span(line.points).first(count))
    out.print(FMT_COMPILE("v {} {} {}\n"), v.x, v.y, v.z);
  if (!line.widths.empty()) out.write(fmt::format("# widths {}\n", fmt::join(line.widths, " ")));
  out.write("l");
  for (std::size_t i = 0; i < line.points.size(); ++i)
    out.print(FMT_COMPILE(" {}"), first + i % count);
  out.write("\n");
  return first + count;
}

}  // namespace

void write_obj(const WriteJob& job, OutputFiles& files) {
  const bool has_library = !is_standard_output(job.path);
  const std::filesystem::path library = files.plan().side_path(
      job.path, job.path.parent_path() / (without(" #\\\n", job.path.stem().string()) + ".mtl"));
  UniqueNames names;
  std::map<std::string, std::string> name_of_key;
  std::vector<const Part*> first_users;
  for (const Part& part : job.parts) {
    if (name_of_key.contains(colour_key(part))) continue;
    name_of_key[colour_key(part)] = names.take(without(" #\\", colour_key(part)));
    first_users.push_back(&part);
  }

  files.write(job.path, [&](Output& out) {
    out.print(FMT_COMPILE("# deckmesh, unit: {}\n"), job.unit.name);
    if (has_library) out.print(FMT_COMPILE("mtllib {}\n"), library.filename().string());
    std::size_t first = 1;
    for (const Part& part : job.parts) {
      out.print(FMT_COMPILE("o {}\nusemtl {}\n"), without("#\\", part.name),
                name_of_key[colour_key(part)]);
      out.print_each(part.mesh.vertices.size(), [&](std::size_t i, fmt::memory_buffer& text) {
        const Vec3& v = part.mesh.vertices[i];
        fmt::format_to(fmt::appender(text), FMT_COMPILE("v {} {} {}\n"), v.x, v.y, v.z);
      });
      out.print_each(part.mesh.triangles.size(), [&](std::size_t i, fmt::memory_buffer& text) {
        const auto [a, b, c] = part.mesh.triangles[i];
        fmt::format_to(fmt::appender(text), FMT_COMPILE("f {} {} {}\n"), first + a, first + b,
                       first + c);
      });
      first += part.mesh.vertices.size();
      for (const Polyline& line : part.lines) first = write_line(line, first, out);
    }
  });

  if (!has_library) return;
  files.write(library, [&](Output& out) {
    out.print(FMT_COMPILE("# deckmesh, for {}\n"), printable(job.path.filename().string()));
    for (const Part* part : first_users) {
      const auto [red, green, blue] = colour_of(*part);
      out.print(FMT_COMPILE("newmtl {}\n"), name_of_key[colour_key(*part)]);
      if (part->material && part->material->density) {
        out.print(FMT_COMPILE("# density {} g/cm3\n"), *part->material->density);
      }
      out.print(FMT_COMPILE("Kd {:.3f} {:.3f} {:.3f}\nillum 1\n\n"), red, green, blue);
    }
  });
}

}  // namespace deckmesh
