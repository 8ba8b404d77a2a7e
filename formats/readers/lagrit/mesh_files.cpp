#include "formats/readers/lagrit/mesh_files.h"

#include <unordered_map>

#include "formats/readers/lagrit/gmv.h"
#include "formats/readers/lagrit/grids.h"
#include "formats/readers/lagrit/script.h"
#include "formats/readers/lagrit/words.h"
#include "formats/readers/meshes/reader.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

/// The nodes of a file that gives them numbers of its own.
class NodeNumbers {
 public:
  std::size_t read_new(Words& words) const {
    const std::size_t number = words.count(0, most);
    if (nodes_.contains(number)) words.fail(fmt::format("there is a node {} already", number));
    return number;
  }
  void add(std::size_t number, std::size_t node) { nodes_[number] = static_cast<Index>(node); }

  Index read(Words& words) const {
    const std::size_t number = words.count(0, most);
    const auto found = nodes_.find(number);
    if (found == nodes_.end()) words.fail(fmt::format("there is no node {}", number));
    return found->second;
  }
  std::vector<Index> read(Words& words, std::size_t count) const {
    std::vector<Index> nodes(count);
    for (Index& node : nodes) node = read(words);
    return nodes;
  }

 private:
  static constexpr std::size_t most = std::size_t{1} << 53U;
  std::unordered_map<std::size_t, Index> nodes_;
};

MeshObject read_avs(const SourceText& source) {
  Words words(source);
  words.next_line();
  const std::size_t node_count = words.count(0, most_nodes);
  const std::size_t element_count = words.count(0, 10 * most_nodes);
  MeshObject mesh;
  NodeNumbers numbers;
  for (std::size_t i = 0; i < node_count; ++i) {
    words.next_line();
    numbers.add(numbers.read_new(words), i);
    mesh.nodes.push_back(words.point());
  }
  std::string_view first_material;
  for (std::size_t i = 0; i < element_count; ++i) {
    words.next_line();
    words.word();
    const std::string_view material = words.word();
    if (i == 0) first_material = material;
    mesh.may_have_interfaces = mesh.may_have_interfaces || material != first_material;
    const std::string name = lower_case(words.word());
    if (name == "pt") continue;
    const std::optional<ElementKind> kind = element_kind(name);
    if (!kind) words.fail(fmt::format("'{}' is no kind of element", name));
    mesh.add(*kind, numbers.read(words, kind->size));
  }
  return mesh;
}

/// Like LaGriT, this turns depths into heights and leaves the order of a triangle's corners.
MeshObject read_gocad(const SourceText& source) {
  Words words(source);
  words.next_line();
  if (words.word() != "GOCAD") words.fail("a GOCAD file starts with the word GOCAD");
  MeshObject mesh;
  NodeNumbers numbers;
  double up = 1;
  while (words.has_next_line()) {
    const std::string_view word = words.word();
    if (word == "GOCAD") {
      numbers = {};
      up = 1;
    } else if (word == "ZPOSITIVE") {
      up = same_word(words.word(), "depth") ? -1 : 1;
    } else if (word == "VRTX" || word == "PVRTX") {
      numbers.add(numbers.read_new(words), mesh.nodes.size());
      mesh.nodes.push_back(words.point());
      mesh.nodes.back().z *= up;
    } else if (word == "ATOM" || word == "PATOM") {
      const std::size_t number = numbers.read_new(words);
      numbers.add(number, numbers.read(words));
    } else if (word == "TRGL") {
      mesh.elements.push_back(numbers.read(words, 3));
    } else if (word == "TETRA") {
      mesh.add(*element_kind("tet"), numbers.read(words, 4));
      mesh.may_have_interfaces = true;
    }
  }
  return mesh;
}

MeshObject read_ordinary_mesh(const InputFile& file) {
  MeshObject mesh;
  Mesh triangles = meshes::read_triangles(file, mesh.quirks);
  mesh.nodes = std::move(triangles.vertices);
  for (const auto& [a, b, c] : triangles.triangles) mesh.elements.push_back({a, b, c});
  return mesh;
}

}  // namespace

InputFile file_named(const SourceText& deck, const Command& command, std::size_t i) {
  const std::filesystem::path path = beside(deck, command.text(i));
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored))
    command.fail(i, fmt::format("cannot find the file '{}'", path.string()));
  return deck.read_other_bytes(path);
}

std::optional<MeshObject> read_mesh_file(InputFile file, const std::string& format) {
  if (format == "avs" || format == "inp") return read_avs(SourceText(std::move(file)));
  if (format == "gmv")
    return is_binary_gmv(file) ? read_binary_gmv(file) : read_gmv(SourceText(std::move(file)));
  if (format == "gocad" || format == "ts") return read_gocad(SourceText(std::move(file)));
  if (format == "zmap") return read_zmap(SourceText(std::move(file)));
  if (meshes::knows_extension("." + format)) return read_ordinary_mesh(file);
  return std::nullopt;
}

MeshObject read_sheet_file(InputFile file) {
  if (is_binary_gmv(file)) return read_binary_gmv(file);
  const std::string extension = file.extension();
  if (meshes::is_usual_extension(extension) || meshes::recognises(file.bytes) ||
      !SourceText::is_text(file.bytes))
    return read_ordinary_mesh(file);
  const SourceText source(std::move(file));
  Words words(source);
  words.next_line();
  const std::string_view first = words.word();
  if (first == "gmvinput") return read_gmv(source);
  if (first == "GOCAD") return read_gocad(source);
  if (first.starts_with('!') || first.starts_with('@')) return read_zmap(source);
  const bool is_avs =
      (extension == ".inp" || extension == ".avs") && words.rest_of_line().size() > 1;
  return is_avs ? read_avs(source) : read_grid(source);
}

}  // namespace deckmesh::lagrit
