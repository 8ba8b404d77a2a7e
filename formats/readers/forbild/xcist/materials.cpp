#include "formats/readers/forbild/xcist/materials.h"

#include <fmt/format.h>

#include <sstream>

#include "formats/common/input/numbers.h"
#include "formats/common/materials/built_in.h"
#include "formats/common/materials/elements.h"
#include "kernel/support/words.h"

namespace deckmesh::forbild::xcist {
namespace {

namespace fs = std::filesystem;

/// The number of elements, the density, and then each atomic number with its share of the mass. As
/// in XCIST, a line that starts with anything but a number is a comment.
Material read_material(const SourceText& source) {
  struct Row {
    std::size_t offset;
    std::array<std::optional<double>, 2> numbers;
  };
  std::vector<Row> rows;
  const std::string_view text = source.text();
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const std::string_view line = text.substr(at, end - at);
    std::array<std::string, 2> words;
    std::istringstream(std::string(line.substr(0, line.find_first_of("#%")))) >> words[0] >>
        words[1];
    if (!words[0].empty() && (is_digit(words[0][0]) || words[0][0] == '.'))
      rows.push_back({at, {parse_number(words[0]), parse_number(words[1])}});
  }
  if (rows.size() < 3 || rows[0].numbers[0] != static_cast<double>(rows.size() - 2) ||
      !rows[1].numbers[0]) {
    source.fail(rows.empty() ? 0 : rows[0].offset,
                "a material file holds the number of elements, the density, and then a line for "
                "each element");
  }
  Material material{"", rows[1].numbers[0]};
  double sum = 0;
  for (const auto& [offset, numbers] : std::span(rows).subspan(2)) {
    const double number = numbers[0].value_or(0);
    if (number < 1 || number > static_cast<double>(elements().size()) ||
        number != std::floor(number) || !(numbers[1] >= 0.0))
      source.fail(offset, "expected an atomic number up to 98, and its share of the mass");
    if (numbers[1] > 0.0)
      material.fractions.push_back(
          {std::string(elements()[static_cast<std::size_t>(number) - 1].symbol), *numbers[1]});
    sum += *numbers[1];
  }
  if (sum == 0) source.fail(rows[2].offset, "the shares of the mass are all zero");
  for (MassFraction& part : material.fractions) part.fraction /= sum;
  return material;
}

/// Beside the phantom, or where XCIST keeps them if the phantom lies in its folders.
std::optional<fs::path> find_file(const fs::path& phantom, const std::string& name) {
  std::error_code ignored;
  const fs::path own = fs::absolute(phantom, ignored).lexically_normal().parent_path();
  std::vector<fs::path> folders{own, own / "material", own.parent_path() / "material"};
  for (fs::path above = own; above.has_relative_path(); above = above.parent_path())
    folders.push_back(above / "gecatsim/material");
  for (const fs::path& folder : folders) {
    fs::path path = as_on_disk(folder / name);
    if (fs::is_regular_file(path, ignored)) return path;
  }
  return std::nullopt;
}

}  // namespace

Index Materials::use(const std::string& name, double factor, const SourceLocation& source,
                     Model& model) {
  const std::string key = lower_case(name);
  const auto [number, is_new] =
      numbers_.try_emplace({key, factor}, static_cast<Index>(model.materials.size()));
  if (!is_new) return number->second;
  if (!plain_.contains(key)) plain_[key] = look_up(name, source);
  Material material = plain_[key];
  if (factor != 1) material.name += fmt::format("_x{:.12g}", factor);
  if (material.density || factor == 0) material.density = factor * material.density.value_or(0);
  model.materials.push_back(std::move(material));
  return number->second;
}

Material Materials::look_up(const std::string& name, const SourceLocation& source) {
  Material material;
  if (const std::optional<fs::path> file = find_file(phantom_.name(), name)) {
    material = read_material(phantom_.read_other(*file));
  } else {
    // Here, w is surely tungsten.
    const std::optional<Material> known = built_in_material("G4_" + name);
    material = known.value_or(Material{});
    diagnostics_.push_back(
        {Severity::warning,
         fmt::format("there is no material file '{}' beside the phantom or in material/{}", name,
                     known ? ", so built-in values are used" : ""),
         source});
  }
  material.name = printable(name);
  return material;
}

}  // namespace deckmesh::forbild::xcist
