// It is printed as text, since a tree of objects for a plant's findings would take gigabytes.

#include <utility>

#include "formats/common/finding_words.h"
#include "formats/common/output/json_string.h"
#include "formats/writers/findings/findings.h"

namespace deckmesh {
namespace {

class JsonText {
 public:
  explicit JsonText(fmt::memory_buffer& out) : out_(out) {}

  void add(std::string_view raw) { out_.append(raw); }

  void put(std::string_view text) { add_json_string(text, out_); }
  void put(const SourceLocation& source) { put(file_and_line(source)); }
  void put(const Vec3& point) { put_list(std::array{point.x, point.y, point.z}); }
  /// A whole number keeps its point, for readers that would else take it as an integer.
  void put(double value) {
    if (!std::isfinite(value)) return add("null");
    fmt::format_to(fmt::appender(out_), FMT_COMPILE("{}"), value);
    if (value == std::rint(value) && std::abs(value) < 1e16) add(".0");
  }
  /// A key that comes more than once has a list of values.
  void put(const std::shared_ptr<const Attributes>& attributes) {
    add("{");
    std::string_view separator;
    for (const auto& [key, values] : attributes ? by_key(attributes->tags) : TagsByKey{}) {
      add(std::exchange(separator, ", "));
      put(key);
      add(": ");
      values.size() == 1 ? put(values[0]) : put_list(values);
    }
    add("}");
  }
  template <class List>
  void put_list(const List& items) {
    add("[");
    std::string_view separator;
    for (const auto& item : items) {
      add(std::exchange(separator, ", "));
      put(item);
    }
    add("]");
  }

  /// Starts a field of a finding, other than its first.
  JsonText& field(std::string_view key) {
    add(",\n      \"");
    add(key);
    add("\": ");
    return *this;
  }

 private:
  fmt::memory_buffer& out_;
};

void print(const Finding& finding, JsonText& text) {
  text.add("    {\n      \"id\": ");
  text.put(finding.id);
  if (finding.status != Status::not_compared) text.field("status").put(word_for(finding.status));
  text.field("rule").put(finding.rule);
  text.field("severity").put(to_string(finding.severity));
  text.field("parts").put_list(finding.parts);
  text.field("sources").put_list(finding.sources);
  if (!finding.attributes.empty()) text.field("tags").put_list(finding.attributes);
  if (finding.depth) {
    text.field("depth").put(*finding.depth);
    text.field("through").add(finding.is_through ? "true" : "false");
  }
  if (finding.move) text.field("move").put(*finding.move);
  if (finding.distance) text.field("distance").put(*finding.distance);
  if (finding.nearest) text.field("points").put_list(*finding.nearest);
  if (finding.volume) text.field("volume").put(*finding.volume);
  if (finding.area) text.field("area").put(*finding.area);
  if (finding.edges) text.field("edges").add(std::to_string(*finding.edges));
  text.field("point");
  finding.point ? text.put(*finding.point) : text.add("null");
  text.field("message").put(message_with_advice(finding));
  text.add("\n    }");
}

}  // namespace

void print_findings_json(const FindingsHeader& header, std::span<const Finding> findings,
                         const TakeText& take) {
  fmt::memory_buffer start;
  JsonText text(start);
  text.add(fmt::format("{{\n  \"ok\": {},\n  \"unit\": ", header.ok));
  text.put(header.unit.name);
  text.add(",\n  \"tolerance\": ");
  text.put(header.tolerance);
  text.add(",\n  \"rounding\": ");
  text.put(header.rounding);
  text.add(",\n  \"findings\": [");
  text.add(findings.empty() ? "]\n}\n" : "\n");
  take({start.data(), start.size()});
  print_in_order(
      findings.size(),
      [&](std::size_t i, fmt::memory_buffer& out) {
        JsonText own(out);
        print(findings[i], own);
        own.add(i + 1 < findings.size() ? ",\n" : "\n  ]\n}\n");
      },
      take);
}

}  // namespace deckmesh
