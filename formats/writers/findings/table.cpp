#include <set>

#include "formats/common/finding_words.h"
#include "formats/common/input/csv.h"
#include "formats/writers/findings/findings.h"

namespace deckmesh {
namespace {

std::string field_of(const std::optional<double>& value) {
  return value ? fmt::format("{:.6g}", *value) : "";
}

std::string fields_of(const Vec3* point) {
  return point != nullptr ? fmt::format("{:.12g},{:.12g},{:.12g}", point->x, point->y, point->z)
                          : ",,";
}

/// Several are joined by `|`.
std::string values_of(const std::vector<Tag>& tags, std::string_view key) {
  std::vector<std::string_view> values;
  for (const Tag& tag : tags) {
    if (tag.key == key) values.emplace_back(tag.value);
  }
  return fmt::format("{}", fmt::join(values, "|"));
}

std::string row_of(const Finding& finding, const std::set<std::string_view>& keys) {
  std::vector<std::string> fields{csv_field(finding.id), std::string(word_for(finding.status)),
                                  to_string(finding.severity), csv_field(finding.rule)};
  const auto add_both = [&](const auto& text_of) {
    for (std::size_t part = 0; part < 2; ++part)
      fields.push_back(part < finding.parts.size() ? csv_field(text_of(part)) : "");
  };
  add_both([&](std::size_t part) { return finding.parts[part]; });
  fields.insert(
      fields.end(),
      {field_of(finding.depth), finding.depth ? fmt::format("{}", finding.is_through) : "",
       field_of(finding.distance), field_of(finding.volume), field_of(finding.area),
       fields_of(finding.point ? &*finding.point : nullptr),
       fields_of(finding.nearest ? &finding.nearest->front() : nullptr),
       fields_of(finding.nearest ? &finding.nearest->back() : nullptr)});
  add_both([&](std::size_t part) { return file_and_line(finding.sources[part]); });
  for (const std::string_view key : keys)
    add_both([&](std::size_t part) { return values_of(tags_of(finding, part), key); });
  fields.push_back(csv_field(message_with_advice(finding)));
  return fmt::format("{}\n", fmt::join(fields, ","));
}

}  // namespace

void write_findings_table(const std::filesystem::path& path, std::span<const Finding> findings,
                          OutputFiles& files) {
  std::set<std::string_view> keys;
  for (const Finding& finding : findings) {
    for (std::size_t part = 0; part < 2; ++part) {
      for (const Tag& tag : tags_of(finding, part)) keys.insert(tag.key);
    }
  }
  files.write(path, [&](Output& out) {
    out.write(
        "id,status,severity,rule,part_a,part_b,depth,through,distance,volume,area,x,y,z,"
        "x_a,y_a,z_a,x_b,y_b,z_b,source_a,source_b,");
    for (const std::string_view key : keys)
      out.write(fmt::format("{},{},", csv_field(fmt::format("tag_{}_a", key)),
                            csv_field(fmt::format("tag_{}_b", key))));
    out.write("message\n");
    out.print_each(findings.size(), [&](std::size_t i, fmt::memory_buffer& text) {
      text.append(row_of(findings[i], keys));
    });
  });
}

}  // namespace deckmesh
