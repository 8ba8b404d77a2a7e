#include <fmt/format.h>

#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

constexpr std::size_t heading_size = 80;
constexpr std::size_t records_start = heading_size + 4;
constexpr std::size_t record_size = 50;

/// The normal, then the corners.
std::array<Vec3, 4> record_at(std::string_view bytes, std::size_t number) {
  const auto floats =
      value_at<std::array<std::array<float, 3>, 4>>(bytes, records_start + number * record_size);
  std::array<Vec3, 4> result;
  for (std::size_t i = 0; i < 4; ++i) result[i] = {floats[i][0], floats[i][1], floats[i][2]};
  return result;
}

/// Whether these bytes are a triangle, as its normal shows, rather than padding or other data.
bool is_triangle(const std::array<Vec3, 4>& record) {
  const auto& [given, a, b, c] = record;
  const Vec3 normal = cross(b - a, c - a);
  const double size = std::max({length(a), length(b), length(c)});
  return size > 1e-9 && size < 1e12 && length(normal) > 0 &&
         (given == Vec3{} || std::abs(length(given) - 1) < 1e-3 ||
          std::abs(dot(given, normal)) > 0.9999 * length(given) * length(normal));
}

/// How many triangles there are, whatever the heading says.
std::size_t count_triangles(const InputFile& file, Diagnostics& diagnostics) {
  const std::size_t stated = value_at<std::uint32_t>(file.bytes, heading_size);
  const std::size_t room = (file.bytes.size() - records_start) / record_size;
  if (is_binary_stl(file.bytes)) return stated;
  const auto is_real = [&](std::size_t i) { return is_triangle(record_at(file.bytes, i)); };
  std::size_t real = 0;
  for (std::size_t i = 0; i < room; ++i) real += is_real(i) ? 1 : 0;
  if ((stated == 0 || stated > room) && 2 * real <= room)
    refuse("it is neither a text nor a binary STL file", {file.name});

  std::size_t count = std::min(stated, room);
  // Some programs write triangles without area, so a few of those do not end the list.
  for (std::size_t i = count; i < std::min(room, count + 20); ++i) {
    if (is_real(i) && (i == count || 2 * real > room + count)) count = i + 1;
    if (stated == 0 && is_real(i)) count = i + 1;
  }
  if (count != stated) {
    diagnostics.push_back(
        {Severity::warning,
         fmt::format("the heading counts {}, but the file holds {}, which are read",
                     count_of(stated, "triangle"), count),
         {file.name}});
  }
  if (const std::size_t rest = file.bytes.size() - records_start - count * record_size; rest > 0) {
    diagnostics.push_back(
        {rest < record_size ? Severity::note : Severity::warning,
         fmt::format("the file has {} after its last triangle", count_of(rest, "byte")),
         {file.name}});
  }
  return count;
}

Contents read_binary(const InputFile& file) {
  if (file.bytes.size() < records_start) refuse("it is too short for an STL file", {file.name});
  Contents contents{.is_single_precision = true};
  const std::string_view heading = std::string_view(file.bytes).substr(0, heading_size);
  contents.unit = unit_stated_in(heading.substr(0, heading.find('\0')));
  const std::size_t count = count_triangles(file, contents.diagnostics);
  Mesh& mesh = contents.forms.emplace_back().pieces.emplace_back().mesh;
  mesh.vertices.reserve(3 * count);
  mesh.triangles.reserve(count);
  bool has_colours = heading.find("COLOR=") != std::string_view::npos;
  for (Index i = 0; i < count; ++i) {
    const auto [normal, a, b, c] = record_at(file.bytes, i);
    if (!std::isfinite(length(a) + length(b) + length(c)))
      refuse(fmt::format("a corner of triangle {} is no number", i + 1), {file.name});
    mesh.vertices.insert(mesh.vertices.end(), {a, b, c});
    mesh.triangles.push_back({3 * i, 3 * i + 1, 3 * i + 2});
    has_colours =
        has_colours ||
        value_at<std::uint16_t>(file.bytes, records_start + (i + 1) * record_size - 2) >= 0x8000;
  }
  if (has_colours) contents.lost.insert("the colours of faces");
  mesh = welded(mesh);
  contents.set_slack(nullptr);
  return contents;
}

Contents read_text(const SourceText& source) {
  Contents contents;
  Digits digits;
  std::vector<Index> corners;
  const auto piece = [&]() -> Piece& {
    if (contents.forms.empty()) contents.forms.push_back({"", {{}}});
    return contents.forms.back().pieces.back();
  };
  const auto end_face = [&](std::string_view place) {
    if (corners.empty()) return;
    if (corners.size() < 3)
      source.fail(place.data() - source.text().data(), "this facet has fewer than three vertices");
    piece().add_face(corners);
    corners.clear();
  };
  std::string_view rest = source.text();
  for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
    if (same_word(word, "vertex")) {
      std::vector<Vec3>& vertices = piece().mesh.vertices;
      corners.push_back(static_cast<Index>(vertices.size()));
      vertices.push_back(take_point(rest, source, digits));
    } else if (same_word(word, "solid") || same_word(word, "endsolid")) {
      end_face(word);
      // The whole file may be on one line.
      std::string_view name = rest.substr(0, rest.find('\n'));
      name = name.substr(0, lower_case(name.substr(0, 1000)).find("facet normal"));
      rest.remove_prefix(name.size());
      if (same_word(word, "endsolid")) continue;
      contents.forms.push_back({std::string(trimmed(name)), {{}}});
      if (!contents.unit) contents.unit = unit_stated_in(name);
    } else if (same_word(word, "color")) {
      contents.lost.insert("the colours of faces");
    } else if (same_word(word, "endloop") || same_word(word, "endfacet") ||
               same_word(word, "facet")) {
      end_face(word);
    }
  }
  end_face(rest);
  contents.set_slack(&digits);
  return contents;
}

}  // namespace

bool is_binary_stl(std::string_view bytes) {
  return bytes.size() >= records_start &&
         bytes.size() == records_start + record_size * value_at<std::uint32_t>(bytes, heading_size);
}

Contents read_stl(const InputFile& file) {
  const auto read = [&] {
    if (is_binary_stl(file.bytes)) return read_binary(file);
    if (SourceText::is_text(file.bytes)) return read_text(SourceText(file));
    // Text may be padded with zeros. A binary heading may start with "solid", but has no facets.
    const std::string_view text = std::string_view(file.bytes).substr(0, file.bytes.find('\0'));
    if (lower_case(text).find("endfacet") == std::string::npos) return read_binary(file);
    Contents contents = read_text({file.name, std::string(text)});
    if (lower_case(file.bytes.substr(text.size())).find("vertex") != std::string::npos)
      refuse("there is a zero byte in the middle of its text", {file.name});
    return contents;
  };
  Contents contents = read();
  contents.place_each_form();
  return contents;
}

}  // namespace deckmesh::meshes
