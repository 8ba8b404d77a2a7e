#include "formats/writers/html/writer.h"

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "formats/common/finding_words.h"
#include "formats/common/output/bytes.h"
#include "formats/common/output/colours.h"
#include "formats/common/output/embedded.h"
#include "formats/common/output/gzip.h"
#include "formats/writers/html/quotes.h"
#include "kernel/meshes/shading.h"

namespace deckmesh::html {
namespace {

using Json = nlohmann::json;

/// A browser holds every placed triangle by itself.
constexpr std::size_t most_easy_triangles = 10'000'000;

Json json_of(const Vec3& v) {
  return {v.x, v.y, v.z};
}

template <class Value>
Json json_of(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// The counts, and then the points, normals, triangles and edges, as page/data.js reads them.
std::string packed(const Mesh& mesh) {
  const ShadedMesh smooth = shaded(mesh);
  const auto edges = sharp_edges(smooth);
  std::string bytes;
  for (const std::size_t count : {smooth.normals.size(), mesh.triangles.size(), edges.size()})
    put(bytes, static_cast<std::uint32_t>(count));
  for (const Vec3& point : smooth.mesh.vertices) put_floats(bytes, point);
  for (const Vec3& normal : smooth.normals) {
    for (const double value : {normal.x, normal.y, normal.z, 0.0})
      put(bytes, static_cast<std::int8_t>(std::lround(127 * value)));
  }
  for (const Triangle& triangle : smooth.mesh.triangles) put(bytes, triangle);
  for (const auto& [from, to] : edges) put(bytes, std::array{from, to});
  return bytes;
}

/// What the page shows. page/data.js gives the types.
class Contents {
 public:
  Contents(const WriteJob& job, std::optional<std::span<const Finding>> findings) {
    Json& parts = json_["parts"] = Json::array();
    for (const Part& part : job.parts) parts.push_back(describe(part));
    json_["findings"] = findings ? Json::array() : Json();
    for (const Finding& finding : findings.value_or(std::span<const Finding>{}))
      json_["findings"].push_back(describe(finding));
    Json& files = json_["files"] = Json::array();
    for (const auto& [name, lines] : quotes_.read(job.options))
      files.push_back({{"name", name}, {"lines", lines}});
    json_["unit"] = job.unit.name;
    json_["title"] = job.path.stem().string();
  }

  /// The length of the JSON, the JSON, and then each form.
  void write(Gzip& out) const {
    std::string text = json_.dump(-1, ' ', false, Json::error_handler_t::replace);
    text.resize((text.size() + 3) / 4 * 4, ' ');
    out.write(bytes_of(static_cast<std::uint32_t>(text.size())) + text);
    const auto print = [&](std::size_t first, std::size_t end, fmt::memory_buffer& bytes) {
      for (std::size_t i = first; i < end; ++i) bytes.append(packed(*forms_[i]));
    };
    print_ranges_in_order(
        forms_.size(), print, [&](std::string_view bytes) { out.write(bytes); }, 4);
  }

 private:
  /// Its number, and then its origin and its three stretched axes.
  Json place(const PlacedForm& placed) {
    if (!placed.form) return nullptr;
    const auto [entry, is_new] = form_numbers_.try_emplace(placed.form.get(), forms_.size());
    if (is_new) forms_.push_back(placed.form);
    Json axes = Json::array();
    for (int axis = 0; axis < 3; ++axis)
      axes.push_back(json_of(placed.stretch[axis] * placed.frame.axis(axis)));
    return {{"form", entry->second}, {"origin", json_of(placed.frame.origin)}, {"axes", axes}};
  }

  Json quote(const SourceLocation& source) {
    return {{"file", quotes_.add(source)}, {"line", source.line}};
  }

  Json describe(const Part& part) {
    const auto& [form, frame, stretch] = part.placed;
    const bool is_solid = part.is_solid && form;
    const std::size_t kind = kinds_.try_emplace(colour_key(part), kinds_.size()).first->second;
    Json tags = Json::array();
    for (std::size_t i = 0; part.attributes && i < part.attributes->tags.size(); ++i)
      tags.push_back(Json::array({part.attributes->tags[i].key, part.attributes->tags[i].value}));
    Json lines = Json::array();
    for (const Polyline& line : part.lines) {
      Json& points = lines.emplace_back(Json::array());
      for (const Vec3& point : line.points) points.push_back(json_of(point));
    }
    return {{"name", part.name},
            {"object", part.object},
            {"source", quote(part.source)},
            {"material", part.material ? Json(part.material->name) : Json()},
            {"density", part.material ? json_of(part.material->density) : Json()},
            {"kind", colour_key(part)},
            {"colour", hex_of(given_colour(part).value_or(distinct_colour(kind)))},
            {"volume", is_solid ? Json(volume(*form) * stretch.x * stretch.y * stretch.z) : Json()},
            {"tags", tags},
            {"placed", place(part.placed)},
            {"lines", lines}};
  }

  Json describe(const Finding& finding) {
    Json sources = Json::array();
    // The lines of a resolved finding are those of another revision.
    for (std::size_t i = 0; finding.status != Status::resolved && i < finding.sources.size(); ++i)
      sources.push_back(quote(finding.sources[i]));
    Json nearest = Json::array();
    if (finding.nearest)
      nearest = {json_of(finding.nearest->front()), json_of(finding.nearest->back())};
    PlacedForm placed;
    if (!finding.mesh.triangles.empty()) {
      Mesh mesh = finding.mesh;
      placed.frame.origin = bounds_of(mesh).centre();
      for (Vec3& vertex : mesh.vertices) vertex = vertex - placed.frame.origin;
      placed.form = std::make_shared<Mesh>(std::move(mesh));
    }
    return {{"id", finding.id},
            {"status", word_for(finding.status)},
            {"rule", finding.rule},
            {"depth", json_of(finding.depth)},
            {"isThrough", finding.is_through},
            {"distance", json_of(finding.distance)},
            {"volume", json_of(finding.volume)},
            {"nearest", nearest},
            {"size", finding.extent.diagonal()},
            {"severity", to_string(finding.severity)},
            {"message", finding.message},
            {"advice", finding.advice},
            {"parts", finding.parts},
            {"sources", sources},
            {"point", finding.point ? json_of(*finding.point) : Json()},
            {"placed", place(placed)}};
  }

  Json json_;
  Quotes quotes_;
  std::unordered_map<std::string_view, std::size_t> kinds_;
  std::vector<std::shared_ptr<const Mesh>> forms_;
  std::unordered_map<const Mesh*, std::size_t> form_numbers_;
};

void warn_if_heavy(const WriteJob& job) {
  std::size_t triangles = 0;
  for (const Part& part : job.parts) triangles += part.triangle_count();
  if (triangles <= most_easy_triangles) return;
  job.diagnostics.push_back(
      {Severity::warning,
       fmt::format("a browser may not cope with {} million triangles; --only, --bounds or "
                   "a larger --angle gives fewer",
                   triangles / 1'000'000)});
}

/// Nothing from the deck is in the page as text, so no name can break out of it.
void write_page(const WriteJob& job, std::optional<std::span<const Finding>> findings,
                OutputFiles& files) {
  warn_if_heavy(job);
  const Contents contents(job, findings);
  files.write(job.path, [&](Output& out) {
    out.write(embedded::page_html);
    out.print(FMT_COMPILE("<style>\n{}</style>\n<script id=\"data\" type=\"text/plain\">"),
              embedded::style_css);
    Base64 digits(out);
    Gzip compressed([&](std::string_view bytes) { digits.write(bytes); });
    contents.write(compressed);
    compressed.finish();
    digits.finish();
    out.write("</script>\n");
    for (const std::string_view script :
         {embedded::three, embedded::orbit_controls, embedded::data_js, embedded::caps_js,
          embedded::colours_js, embedded::view_js, embedded::elements_js, embedded::work_list_js,
          embedded::app_js})
      out.print(FMT_COMPILE("<script>\n{}</script>\n"), script);
  });
}

}  // namespace

void write(const WriteJob& job, OutputFiles& files) {
  write_page(job, std::nullopt, files);
}

void write_report(const WriteJob& job, std::span<const Finding> findings, OutputFiles& files) {
  write_page(job, findings, files);
}

}  // namespace deckmesh::html
