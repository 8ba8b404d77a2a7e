#include "formats/common/finding_words.h"
#include "formats/common/output/tags_json.h"
#include "formats/writers/findings/findings.h"

namespace deckmesh {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Vec3& point) {
  return {point.x, point.y, point.z};
}

Json json_of(const Finding& finding) {
  Json result = Json::object();
  result.get_ref<Json::object_t&>().reserve(16);
  result["id"] = finding.id;
  if (finding.status != Status::not_compared) result["status"] = word_for(finding.status);
  result["rule"] = finding.rule;
  result["severity"] = to_string(finding.severity);
  result["parts"] = finding.parts;
  Json& sources = result["sources"] = Json::array();
  for (const SourceLocation& source : finding.sources) sources.push_back(file_and_line(source));
  for (std::size_t i = 0; i < finding.attributes.size(); ++i)
    result["tags"].push_back(json_of_tags(tags_of(finding, i)));
  if (finding.depth) {
    result["depth"] = *finding.depth;
    result["through"] = finding.is_through;
  }
  if (finding.distance) result["distance"] = *finding.distance;
  if (finding.nearest)
    result["points"] = {json_of(finding.nearest->front()), json_of(finding.nearest->back())};
  if (finding.volume) result["volume"] = *finding.volume;
  if (finding.area) result["area"] = *finding.area;
  if (finding.edges) result["edges"] = *finding.edges;
  result["point"] = finding.point ? json_of(*finding.point) : Json();
  result["message"] = message_with_advice(finding);
  return result;
}

std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string findings_as_json(const FindingsHeader& header, std::span<const Finding> findings) {
  std::string text = text_of({{"ok", header.ok},
                              {"unit", header.unit.name},
                              {"tolerance", header.tolerance},
                              {"rounding", header.rounding},
                              {"findings", Json::array()}});
  // They are printed one by one, as a tree of them all would take gigabytes.
  text.resize(text.rfind(']'));
  const auto print = [&](std::size_t i, fmt::memory_buffer& out) {
    if (i > 0) out.push_back(',');
    const std::string own = text_of(json_of(findings[i]));
    for (std::size_t start = 0, end = 0; start < own.size(); start = end + 1) {
      end = std::min(own.find('\n', start), own.size());
      out.append(std::string_view("\n    "));
      out.append(std::string_view(own).substr(start, end - start));
    }
  };
  print_in_order(findings.size(), print, [&](std::string_view piece) { text += piece; });
  text += findings.empty() ? "]\n}" : "\n  ]\n}";
  return text;
}

}  // namespace deckmesh
