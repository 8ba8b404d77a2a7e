#include "formats/writers/part_tables.h"

#include "formats/common/input/csv.h"
#include "formats/common/materials/composition.h"

namespace deckmesh {
namespace {

/// `start_of(i)` gives the fields of a row that `heading` names.
template <class StartOf>
void write_table(std::filesystem::path output, std::span<const Part> parts,
                 std::string_view heading, const StartOf& start_of, OutputFiles& files) {
  files.write(output += ".csv", [&](Output& out) {
    out.write(fmt::format("{},material,density,composition\n", heading));
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Material material = parts[i].material.value_or(Material{});
      out.write(fmt::format("{},{},{},{}\n", start_of(i), csv_field(material.name),
                            material.density ? fmt::format("{:.12g}", *material.density) : "",
                            csv_field(composition_text(material))));
    }
  });
}

}  // namespace

void write_table_of_files(const std::filesystem::path& output, std::span<const Part> parts,
                          std::span<const std::filesystem::path> paths, OutputFiles& files) {
  write_table(
      output, parts, "file", [&](std::size_t i) { return csv_field(paths[i].filename().string()); },
      files);
}

void write_table_of_labels(const std::filesystem::path& output, std::span<const Part> parts,
                           std::span<const std::size_t> labels, OutputFiles& files) {
  write_table(
      output, parts, "label,name",
      [&](std::size_t i) { return fmt::format("{},{}", labels[i], csv_field(parts[i].name)); },
      files);
}

}  // namespace deckmesh
