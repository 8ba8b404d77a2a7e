#include "formats/readers/lagrit/mesh_object.h"

#include <fmt/format.h>

#include "kernel/analytic/analytic.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

/// Reads the words of a file, line by line.
class Words {
 public:
  explicit Words(const SourceText& source) : source_(source), text_(source.text()) {}

  /// Goes to the next line that is neither blank nor a comment.
  void next_line() {
    do {
      if (next_line_ >= text_.size())
        source_.fail(at_, "the file ends sooner than its header says");
      at_ = next_line_;
      next_line_ = std::min(text_.find('\n', at_), text_.size()) + 1;
    } while (at_line_end() || text_[at_] == '#');
  }

  bool at_line_end() {
    at_ = std::min(text_.find_first_not_of(" \t,", at_), text_.size());
    return at_ + 1 >= next_line_;
  }

  std::string_view word() {
    if (at_line_end()) source_.fail(at_, "this line ends too soon");
    start_ = at_;
    at_ = std::min(text_.find_first_of(" \t,\n", at_), text_.size());
    return text_.substr(start_, at_ - start_);
  }

  double number() {
    const std::string_view text = word();
    const auto value = fortran_number(text);
    if (!value || std::abs(*value) > largest_size)
      fail(fmt::format("expected a number, not '{}'", text));
    return *value;
  }

  Vec3 point() { return {number(), number(), number()}; }

  std::size_t count(std::size_t least, std::size_t most) {
    const double value = number();
    if (value < static_cast<double>(least) || value > static_cast<double>(most) ||
        value != std::floor(value)) {
      fail(fmt::format("expected a whole number from {} to {}", least, most));
    }
    return static_cast<std::size_t>(value);
  }

  [[noreturn]] void fail(std::string message) const { source_.fail(start_, std::move(message)); }

 private:
  const SourceText& source_;
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  std::size_t next_line_ = 0;
};

}  // namespace

MeshObject read_avs(const SourceText& source) {
  Words words(source);
  words.next_line();
  const std::size_t node_count = words.count(0, most_nodes);
  const std::size_t element_count = words.count(0, 10 * most_nodes);
  MeshObject mesh;
  std::size_t first_id = 1;
  for (std::size_t i = 0; i < node_count; ++i) {
    words.next_line();
    if (i == 0) first_id = words.count(0, 1);
    if (i > 0 && words.count(0, most_nodes) != first_id + i)
      words.fail("nodes must be numbered one after another");
    mesh.nodes.push_back(words.point());
  }
  for (std::size_t i = 0; i < element_count && !mesh.has_volume_elements; ++i) {
    words.next_line();
    words.word();
    words.word();
    const std::string kind = lower_case(words.word());
    const std::size_t size = kind == "line" ? 2 : (kind == "tri" ? 3 : (kind == "quad" ? 4 : 0));
    mesh.has_volume_elements = size == 0 && kind != "pt";
    if (size == 0) continue;
    for (Index& node : mesh.elements.emplace_back(size)) {
      node = static_cast<Index>(words.count(first_id, first_id + node_count - 1) - first_id);
    }
  }
  return mesh;
}

MeshObject read_grid(const SourceText& source) {
  Words words(source);
  words.next_line();
  const std::size_t across = words.count(2, most_nodes / 2);
  const std::size_t up = words.count(2, most_nodes / across);
  MeshObject mesh;
  while (mesh.nodes.size() < across * up) {
    words.next_line();
    mesh.nodes.push_back(words.point());
  }
  add_quads(mesh, 0, across, up);
  return mesh;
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
