#include "formats/readers/lagrit/mesh_object.h"

namespace deckmesh::lagrit {

std::optional<ElementKind> element_kind(std::string_view name) {
  if (name == "line") return ElementKind{2, false};
  if (name == "tri") return ElementKind{3, false};
  if (name == "quad") return ElementKind{4, false};
  if (name == "tet") return ElementKind{4, true};
  if (name == "pyr" || name == "pyramid") return ElementKind{5, true};
  if (name == "prism") return ElementKind{6, true};
  if (name == "hex") return ElementKind{8, true};
  return std::nullopt;
}

void drop_unused_nodes(MeshObject& mesh) {
  std::vector<Index> numbers(mesh.nodes.size(), no_index);
  for (const std::vector<Index>& element : mesh.elements) {
    for (const Index node : element) numbers[node] = 0;
  }
  Index count = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] == no_index) continue;
    mesh.nodes[count] = mesh.nodes[i];
    numbers[i] = count++;
  }
  mesh.nodes.resize(count);
  for (std::vector<Index>& element : mesh.elements) {
    for (Index& node : element) node = numbers[node];
  }
}

void add_quads(MeshObject& mesh, std::size_t first, std::size_t across, std::size_t up) {
  const auto node = [&](std::size_t i, std::size_t j) {
    return static_cast<Index>(first + j * across + i);
  };
  for (std::size_t j = 1; j < up; ++j) {
    for (std::size_t i = 1; i < across; ++i) {
      mesh.elements.push_back({node(i - 1, j - 1), node(i, j - 1), node(i, j), node(i - 1, j)});
    }
  }
}

void split_quads_in_four(MeshObject& mesh) {
  std::vector<std::vector<Index>> result;
  for (std::vector<Index>& element : mesh.elements) {
    if (element.size() != 4) {
      result.push_back(std::move(element));
      continue;
    }
    const auto at = [&](std::size_t i) { return mesh.nodes[element[i]]; };
    const auto middle = static_cast<Index>(mesh.nodes.size());
    mesh.nodes.push_back(((at(0) + at(2)) + (at(1) + at(3))) / 4);
    for (std::size_t i = 0; i < 4; ++i)
      result.push_back({middle, element[i], element[(i + 1) % 4]});
  }
  mesh.elements = std::move(result);
  mesh.attributes.clear();
}

}  // namespace deckmesh::lagrit
