#include "formats/writers/assimp/writer.h"

#include <sstream>
#include <utility>

#include "formats/common/codecs/codecs.h"
#include "formats/common/output/bytes.h"
#include "formats/common/output/colours.h"
#include "formats/writers/assimp/fbx_repair.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// Text FBX has no way to quote a quote but that of XML, and Assimp holds no longer name.
std::string name_of(std::string_view given, bool is_text_fbx) {
  std::string name;
  for (const char c : start_of(given, is_text_fbx ? 160 : 900))
    name += c == '"' && is_text_fbx ? "&quot;" : std::string(1, c);
  return name;
}

std::vector<codecs::Item> items_of(const WriteJob& job, bool is_text_fbx = false) {
  std::vector<codecs::Item> items;
  for (const Part& part : job.parts) {
    items.push_back({name_of(part.name, is_text_fbx), colour_key(part),
                     name_of(colour_key(part), is_text_fbx), colour_of(part), part.mesh.vertices,
                     part.mesh.triangles});
  }
  return items;
}

/// Puts `replacement` in the place of what lies between the first `start` and the `end` after it.
void replace_between(std::string& text, std::string_view start, std::string_view end,
                     std::string_view replacement) {
  const std::size_t at = text.find(start);
  if (at == std::string::npos) throw std::logic_error(fmt::format("Assimp wrote no {}", start));
  text.replace(at + start.size(), text.find(end, at + start.size()) - at - start.size(),
               replacement);
}

/// Sets the time of writing to the start of 1970, so that every run gives the same bytes.
void clear_fbx_date(std::string& bytes, bool is_text) {
  constexpr std::array<std::pair<std::string_view, int>, 6> fields{
      {{"Year", 1970}, {"Month", 1}, {"Day", 1}, {"Hour", 0}, {"Minute", 0}, {"Second", 0}}};
  for (const auto& [name, value] : fields) {
    if (is_text) {
      replace_between(bytes, fmt::format("{}: ", name), "\n", std::to_string(value));
    } else {
      // The name is followed by I for an integer, and its four bytes.
      bytes.replace(bytes.find(fmt::format("{}I", name)) + name.size() + 1, 4, bytes_of(value));
    }
  }
}

/// Assimp prints six decimals. So it is shown the number of each vertex in the place of its point,
/// in two floats that hold it exactly.
constexpr std::size_t number_base = 1U << 20;

/// Returns the points. The items then refer to `numbers`.
std::vector<Vec3> number_vertices(std::span<codecs::Item> items, std::vector<Vec3>& numbers) {
  std::vector<Vec3> points;
  for (const codecs::Item& item : items)
    points.insert(points.end(), item.vertices.begin(), item.vertices.end());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t high = i / number_base;
    numbers.push_back({static_cast<double>(i % number_base), static_cast<double>(high), 0});
  }
  std::span<const Vec3> rest = numbers;
  for (codecs::Item& item : items) {
    item.vertices = rest.first(item.vertices.size());
    rest = rest.subspan(item.vertices.size());
  }
  return points;
}

std::string with_points(std::string_view text, const std::vector<Vec3>& points) {
  std::string result;
  for (std::size_t at = 0; (at = text.find("\tVertices: *")) != std::string_view::npos;) {
    const std::size_t start = text.find("a: ", at) + 3;
    result += text.substr(0, start);
    std::string numbers(text.substr(start, text.find('}', start) - start));
    text.remove_prefix(start + numbers.size());
    std::ranges::replace(numbers, ',', ' ');
    std::istringstream stream(numbers);
    stream.imbue(std::locale::classic());
    std::string_view separator;
    for (double low = 0, high = 0, zero = 0; stream >> low >> high >> zero; separator = ",\n") {
      const Vec3& point = points.at(static_cast<std::size_t>(low + number_base * high));
      result += fmt::format("{}{},{},{}", separator, point.x, point.y, point.z);
    }
    result += "\n\t\t";
  }
  return result.append(text);
}

void write_bytes(const WriteJob& job, OutputFiles& files, std::string_view bytes) {
  files.write(job.path, [&](Output& out) { out.write(bytes); });
}

}  // namespace

void write_collada(const WriteJob& job, OutputFiles& files) {
  std::string text = codecs::loaded().export_scene(items_of(job), "collada", std::nullopt);
  replace_between(text, "<created>", "<", "1970-01-01T00:00:00");
  replace_between(text, "<modified>", "<", "1970-01-01T00:00:00");
  replace_between(text, "<unit ", "/>",
                  fmt::format(R"(name="{}" meter="{}")", job.unit.name, job.unit.in(metre)));
  replace_between(text, "<up_axis>", "<", "Z_UP");
  write_bytes(job, files, text);
}

void write_fbx(const WriteJob& job, OutputFiles& files) {
  std::vector<codecs::Item> items = items_of(job, job.options.ascii);
  std::vector<Vec3> numbers;
  const std::vector<Vec3> points =
      job.options.ascii ? number_vertices(items, numbers) : std::vector<Vec3>{};
  std::string bytes = codecs::loaded().export_scene(items, job.options.ascii ? "fbxa" : "fbx",
                                                    job.unit.in(centimetre));
  clear_fbx_date(bytes, job.options.ascii);
  write_bytes(job, files,
              job.options.ascii ? with_points(bytes, points) : assimp::with_list_ends(bytes));
}

}  // namespace deckmesh
