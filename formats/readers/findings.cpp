#include "formats/readers/findings.h"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "formats/common/finding_words.h"
#include "formats/common/input/source_text.h"

namespace deckmesh {
namespace {

using Json = nlohmann::ordered_json;

Vec3 point_in(const Json& json) {
  return {json.at(0).get<double>(), json.at(1).get<double>(), json.at(2).get<double>()};
}

SourceLocation source_in(const std::string& text) {
  const std::size_t colon = text.rfind(':');
  std::size_t line = 0;
  const char* end = text.data() + text.size();
  if (colon == std::string::npos || std::from_chars(&text[colon + 1], end, line).ptr != end)
    return {text};
  return {text.substr(0, colon), line};
}

std::shared_ptr<const Attributes> attributes_in(const Json& tags) {
  Attributes attributes;
  for (const auto& entry : tags.items()) {
    // To the library, a single value is a list of one.
    for (const Json& value : entry.value())
      attributes.tags.push_back({entry.key(), value.get<std::string>()});
  }
  return std::make_shared<Attributes>(std::move(attributes));
}

Finding finding_in(const Json& json) {
  Finding finding{json.at("rule").get<std::string>()};
  for (const Severity severity : {Severity::note, Severity::warning}) {
    if (json.at("severity") == to_string(severity)) finding.severity = severity;
  }
  finding.id = json.value("id", "");
  finding.message = json.value("message", "");
  finding.parts = json.at("parts").get<std::vector<std::string>>();
  for (const Json& source : json.value("sources", Json::array()))
    finding.sources.push_back(source_in(source.get<std::string>()));
  finding.sources.resize(finding.parts.size());
  for (const Json& tags : json.value("tags", Json::array()))
    finding.attributes.push_back(attributes_in(tags));
  for (const auto& [key, field] : {std::pair{"depth", &Finding::depth},
                                   {"distance", &Finding::distance},
                                   {"volume", &Finding::volume},
                                   {"area", &Finding::area}}) {
    if (json.contains(key)) finding.*field = json[key].get<double>();
  }
  finding.is_through = json.value("through", false);
  if (json.contains("edges")) finding.edges = json["edges"].get<std::size_t>();
  if (!json.value("point", Json()).is_null()) finding.point = point_in(json["point"]);
  if (json.contains("move")) finding.move = point_in(json["move"]);
  if (json.contains("points"))
    finding.nearest = {point_in(json["points"].at(0)), point_in(json["points"].at(1))};
  return finding;
}

}  // namespace

std::vector<Finding> read_findings(const std::filesystem::path& path, const Unit& unit) {
  const SourceText source(InputFile::read(path));
  const std::string complaint = "a baseline must be what `deckmesh check --json` has printed";
  std::vector<Finding> findings;
  std::size_t count = 0;
  // Each is taken as it ends, as a tree of them all would take gigabytes.
  const auto take = [&](int depth, Json::parse_event_t event, const Json& json) {
    if (depth > 8) throw InputError(complaint, {source.name()});
    if (depth != 2 || event != Json::parse_event_t::object_end) return true;
    ++count;
    if (json.value("status", "") != word_for(Status::resolved))
      findings.push_back(finding_in(json));
    return false;
  };
  try {
    const Json rest = Json::parse(source.text(), take);
    if (!rest.contains("findings") || rest["findings"] != Json::array())
      throw InputError(complaint, {source.name()});
    if (const std::string own = rest.value("unit", std::string(unit.name)); own != unit.name)
      throw InputError(
          fmt::format("this baseline is in {:.20}, and the model in {}", own, unit.name),
          {source.name()});
  } catch (const Json::parse_error& error) {
    source.fail(std::min(std::max<std::size_t>(error.byte, 1) - 1, source.text().size()),
                "this is no whole JSON; " + complaint);
  } catch (const Json::exception&) {
    throw InputError(
        fmt::format("finding {} lacks a field or has a wrong one; {}", count, complaint),
        {source.name()});
  }
  return findings;
}

}  // namespace deckmesh
