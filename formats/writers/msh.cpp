#include "formats/writers/msh.h"

#include <map>

#include "formats/common/output/interfaces.h"
#include "kernel/meshes/cells.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

constexpr int gmsh_triangle = 2;

/// Gmsh reads 128 characters of a name, and a surface has those of two parts.
std::vector<std::string> short_names_of(std::span<const Part> parts) {
  constexpr std::size_t longest = 56;
  const auto fitted = [](std::string_view given) {
    std::string name(start_of(given, longest));
    std::ranges::replace(name, '"', '\'');
    std::ranges::replace(name, '\\', '/');
    return name;
  };
  UniqueNames taken;
  taken.keep("outside");
  std::vector<std::string> names;
  names.reserve(parts.size());
  for (const Part& part : parts)
    names.push_back(fitted(part.name) == part.name && taken.keep(part.name) ? part.name : "");
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (names[i].empty()) names[i] = taken.take(fitted(parts[i].name), i + 1);
  }
  return names;
}

std::string in_quotes(std::string_view text) {
  return fmt::format("\"{}\"", text);
}

/// Gmsh's scripts have no escape for a quote, but take it between single quotes.
std::string as_script_text(std::string_view text) {
  const std::size_t quote = text.find('"');
  if (quote == std::string_view::npos) return in_quotes(text);
  return fmt::format("StrCat({}, '\"', {})", in_quotes(text.substr(0, quote)),
                     as_script_text(text.substr(quote + 1)));
}

class MshWriter {
 public:
  explicit MshWriter(std::span<const Part> parts)
      : parts_(parts), names_(short_names_of(parts)), mesh_(interfaces_of(parts)) {
    Partition solids{mesh_.vertices, mesh_.facets};
    std::erase_if(solids.facets, [&](const Facet& facet) { return !parts[facet.back].is_solid; });
    const Cells cells = find_cells(std::move(solids));

    std::map<std::array<Index, 4>, std::size_t> surface_numbers;
    std::map<Index, std::size_t> volume_numbers;
    auto sides = cells.partition.facets.begin();
    for (const Facet& facet : mesh_.facets) {
      const Facet between = parts[facet.back].is_solid ? *sides++ : Facet{};
      const auto [entry, is_new] = surface_numbers.try_emplace(
          {facet.back, facet.front, between.back, between.front}, surfaces_.size());
      if (is_new) {
        const auto group = groups_.try_emplace({facet.back, facet.front}, groups_.size() + 1).first;
        surfaces_.push_back({group->second});
        const auto bound = [&](Index cell, Index part, int sign) {
          if (cell == no_index || part == no_index) return;
          const auto [volume, is_first] = volume_numbers.try_emplace(cell, volumes_.size());
          if (is_first) volumes_.push_back({part});
          volumes_[volume->second].surfaces.push_back(sign * static_cast<int>(surfaces_.size()));
        };
        bound(between.back, facet.back, 1);
        bound(between.front, facet.front, -1);
      }
      Surface& surface = surfaces_[entry->second];
      surface.triangles.push_back(facet.corners);
      for (const Index vertex : facet.corners) surface.bounds.include(mesh_.vertices[vertex]);
    }
  }

  void write_mesh(Output& out) const {
    out.write("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n");
    write_names(out);
    write_entities(out);
    const std::size_t nodes = mesh_.vertices.size();
    out.print(FMT_COMPILE("$Nodes\n1 {} 1 {}\n2 1 0 {}\n"), nodes, nodes, nodes);
    for (std::size_t i = 1; i <= nodes; ++i) out.print(FMT_COMPILE("{}\n"), i);
    for (const Vec3& v : mesh_.vertices) out.print(FMT_COMPILE("{} {} {}\n"), v.x, v.y, v.z);
    out.print(FMT_COMPILE("$EndNodes\n$Elements\n{} {} 1 {}\n"), surfaces_.size(),
              mesh_.facets.size(), mesh_.facets.size());
    std::size_t element = 0;
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      out.print(FMT_COMPILE("2 {} {} {}\n"), i + 1, gmsh_triangle, surfaces_[i].triangles.size());
      for (const auto& [a, b, c] : surfaces_[i].triangles)
        out.print(FMT_COMPILE("{} {} {} {}\n"), ++element, a + 1, b + 1, c + 1);
    }
    out.write("$EndElements\n");
  }

  void write_script(Output& out, const std::string& mesh_file) const {
    out.print(
        FMT_COMPILE(
            "// deckmesh wrote this for {}\n"
            "// To fill the parts with tetrahedra: gmsh -3 THIS_FILE -o volumes.msh\nMerge {};\n"),
        mesh_file, as_script_text(mesh_file));
    for (std::size_t i = 0; i < volumes_.size(); ++i) {
      out.write(fmt::format("Surface Loop({0}) = {{{1}}};\nVolume({0}) = {{{0}}};\n", i + 1,
                            fmt::join(volumes_[i].surfaces, ", ")));
    }
    for (Index part = 0; part < parts_.size(); ++part) {
      std::vector<std::size_t> numbers;
      for (std::size_t i = 0; i < volumes_.size(); ++i) {
        if (volumes_[i].part == part) numbers.push_back(i + 1);
      }
      if (!numbers.empty())
        out.write(fmt::format("Physical Volume({}, {}) = {{{}}};\n", in_quotes(names_[part]),
                              part + 1, fmt::join(numbers, ", ")));
    }
  }

 private:
  struct Surface {
    std::size_t group;
    std::vector<Triangle> triangles{};
    Bounds bounds{};
  };
  struct Volume {
    Index part;
    /// From 1, and negative for those that face into it.
    std::vector<int> surfaces{};
  };

  void write_names(Output& out) const {
    out.print(FMT_COMPILE("$PhysicalNames\n{}\n"), groups_.size());
    for (const auto& [sides, number] : groups_) {
      const auto [back, front] = sides;
      out.print(FMT_COMPILE("2 {} {}\n"), number,
                in_quotes(names_[back] + "|" + (front == no_index ? "outside" : names_[front])));
    }
    out.write("$EndPhysicalNames\n");
  }

  void write_entities(Output& out) const {
    out.print(FMT_COMPILE("$Entities\n0 0 {} 0\n"), surfaces_.size());
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      const auto& [low, high] = surfaces_[i].bounds;
      out.print(FMT_COMPILE("{} {} {} {} {} {} {} 1 {} 0\n"), i + 1, low.x, low.y, low.z, high.x,
                high.y, high.z, surfaces_[i].group);
    }
    out.write("$EndEntities\n");
  }

  std::span<const Part> parts_;
  std::vector<std::string> names_;
  Partition mesh_;
  /// The physical group of each pair of parts, back and front.
  std::map<std::pair<Index, Index>, std::size_t> groups_;
  std::vector<Surface> surfaces_;
  std::vector<Volume> volumes_;
};

}  // namespace

void write_msh(const WriteJob& job, OutputFiles& files) {
  const MshWriter writer(job.parts);
  files.write(job.path, [&](Output& out) { writer.write_mesh(out); });
  if (is_standard_output(job.path)) return;
  files.write(files.plan().side_path(job.path, job.path.string() + ".geo"),
              [&](Output& out) { writer.write_script(out, job.path.filename().string()); });
}

}  // namespace deckmesh
