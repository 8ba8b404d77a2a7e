#include "formats/readers/lagrit/grids.h"

#include <cstring>

#include "formats/readers/lagrit/mesh_edits.h"
#include "formats/readers/lagrit/words.h"

namespace deckmesh::lagrit {
namespace {

/// What `read/sheetij` and the header of its file say.
struct HeightGrid {
  std::array<std::size_t, 2> counts{};
  std::array<double, 2> corner{};
  std::array<double, 2> step{};
  std::size_t header_lines = 0;
  /// By axis, the first and last that are kept, from 1.
  std::array<std::array<std::size_t, 2>, 2> kept{};
  std::array<bool, 2> is_flipped{};
  bool is_binary = false;
  bool has_doubles = false;
  bool is_connected = true;
};

/// Six lines, each with a # and a number.
void read_header(const SourceText& source, HeightGrid& grid) {
  Words words(source, Words::no_comments);
  const auto next = [&]() -> Words& {
    words.next_line();
    words.expect('#');
    return words;
  };
  grid.counts[0] = next().count(2, most_nodes / 2);
  grid.counts[1] = next().count(2, most_nodes / grid.counts[0]);
  grid.corner = {next().number(), next().number()};
  grid.step = {next().number(), next().number()};
}

void read_options(const Command& command, std::size_t first, HeightGrid& grid) {
  for (std::size_t i = first; i < command.size(); ++i) {
    const std::string word = command.keyword(i).substr(0, 3);
    if (word == "bin" || word == "asc" || word == "for") {
      grid.is_binary = word == "bin";
    } else if (word == "dou" || word == "flo") {
      grid.has_doubles = word == "dou";
    } else if (word == "con" || word == "poi") {
      grid.is_connected = word == "con";
    } else if (word == "xfl" || word == "yfl") {
      grid.is_flipped[word[0] - 'x'] = true;
    } else if (word == "cen") {
      command.note_quirk(i, "LaGriT ignores 'center', and so does deckmesh");
    } else if (!word.empty() && word != "deb") {
      refuse(command, i);
    }
  }
}

HeightGrid grid_of(const Command& command, const InputFile& file) {
  HeightGrid grid;
  std::size_t at = 3;
  if (command.text(at).starts_with("-h")) {
    read_header(SourceText(file), grid);
    ++at;
  } else {
    grid.counts = {command.count(3, most_nodes), command.count(4, most_nodes)};
    if (std::min(grid.counts[0], grid.counts[1]) < 2 ||
        grid.counts[0] * grid.counts[1] > most_nodes)
      command.fail(3, fmt::format("a grid has at least 2 by 2 points, and at most {}", most_nodes));
    grid.corner = {command.number(5), command.number(6)};
    grid.step = {command.number(7), command.number(8)};
    at = 9;
    if (command.keyword(at) == "skip") {
      grid.header_lines = command.count(at + 1, most_nodes);
      at += 2;
    }
  }
  const bool has_subset = command.is_number(at);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    grid.kept[axis] = {1, grid.counts[axis]};
    if (!has_subset) continue;
    grid.kept[axis] = {command.count(at, grid.counts[axis]),
                       command.count(at + 1, grid.counts[axis])};
    if (grid.kept[axis][0] == 0 || grid.kept[axis][0] >= grid.kept[axis][1])
      command.fail(at, "a subset reads istart, istop, jstart, jstop, and counts from 1");
    at += 2;
  }
  read_options(command, at, grid);
  return grid;
}

template <class Number>
std::vector<double> binary_heights(const InputFile& file, std::size_t count) {
  if (file.bytes.size() < count * sizeof(Number))
    throw InputError(fmt::format("this file is too short for {} heights", count), {file.name});
  std::vector<Number> numbers(count);
  std::memcpy(numbers.data(), file.bytes.data(), count * sizeof(Number));
  if (!std::ranges::all_of(numbers, [](double value) { return std::abs(value) <= largest_size; }))
    throw InputError("a height is not finite, or is too large", {file.name});
  return {numbers.begin(), numbers.end()};
}

std::vector<double> heights_of(const InputFile& file, const HeightGrid& grid) {
  const std::size_t count = grid.counts[0] * grid.counts[1];
  if (grid.is_binary)
    return grid.has_doubles ? binary_heights<double>(file, count)
                            : binary_heights<float>(file, count);
  const SourceText source(file);
  Words words(source);
  words.skip_lines(grid.header_lines);
  std::vector<double> heights;
  while (heights.size() < count) heights.push_back(words.flowing().number());
  return heights;
}

}  // namespace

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

MeshObject read_zmap(const SourceText& source) {
  Words words(source, '!');
  words.next_line();
  words.expect('@');
  words.next_line();
  // The width of a field; a number or a text for "no height", which may both be blank; and two
  // more.
  const std::vector<std::string_view> layout = words.rest_of_line();
  const auto means_nothing = [&](std::string_view word) {
    return layout.size() > 3 &&
           std::any_of(layout.begin() + 1, layout.end() - 2, [&](std::string_view blank) {
             const std::optional<double> mark = fortran_number(blank);
             const std::optional<double> value = fortran_number(word);
             // The number may have been through single precision.
             return mark && value ? std::abs(*value - *mark) <= 1e-7 * std::abs(*mark)
                                  : word == blank;
           });
  };
  words.next_line();
  const std::size_t up = words.count(2, most_nodes / 2);
  const std::size_t across = words.count(2, most_nodes / up);
  const std::array range{words.number(), words.number(), words.number(), words.number()};
  do {
    words.next_line();
  } while (!words.word().starts_with('@'));
  words.rest_of_line();

  // Column by column, each from north to south.
  std::vector<std::optional<double>> heights;
  while (heights.size() < across * up) {
    const std::string_view word = words.flowing().word();
    heights.push_back(means_nothing(word) ? std::nullopt : std::optional(words.number_of(word)));
  }
  MeshObject mesh;
  const auto height_of = [&](std::size_t node) {
    return heights[node % across * up + (up - 1 - node / across)];
  };
  for (std::size_t j = 0; j < up; ++j) {
    for (std::size_t i = 0; i < across; ++i) {
      mesh.nodes.push_back({std::lerp(range[0], range[1], share(i, across)),
                            std::lerp(range[2], range[3], share(j, up)),
                            height_of(mesh.nodes.size()).value_or(0)});
    }
  }
  add_quads(mesh, 0, across, up);
  std::erase_if(mesh.elements, [&](const std::vector<Index>& quad) {
    return std::ranges::any_of(quad, [&](Index node) { return !height_of(node); });
  });
  drop_unused_nodes(mesh);
  return mesh;
}

MeshObject read_heights(const Command& command, const InputFile& file) {
  const HeightGrid grid = grid_of(command, file);
  const std::vector<double> heights = heights_of(file, grid);
  const auto place = [&](std::size_t axis, std::size_t i) {
    return grid.corner[axis] + static_cast<double>(i - 1) * grid.step[axis];
  };
  const auto in_file = [&](std::size_t axis, std::size_t i) {
    return (grid.is_flipped[axis] ? grid.kept[axis][0] + grid.kept[axis][1] - i : i) - 1;
  };
  const auto [columns, rows] = grid.kept;
  MeshObject mesh;
  std::vector<double>& elevations = mesh.attributes["elev"];
  for (std::size_t j = rows[0]; j <= rows[1]; ++j) {
    for (std::size_t i = columns[0]; i <= columns[1]; ++i) {
      elevations.push_back(heights[in_file(1, j) * grid.counts[0] + in_file(0, i)]);
      mesh.nodes.push_back({place(0, i), place(1, j), elevations.back()});
    }
  }
  if (grid.is_connected) add_quads(mesh, 0, columns[1] + 1 - columns[0], rows[1] + 1 - rows[0]);
  return mesh;
}

}  // namespace deckmesh::lagrit
