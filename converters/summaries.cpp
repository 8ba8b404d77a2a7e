#include "converters/summaries.h"

#include <fmt/format.h>

#include <array>
#include <map>

#include "formats/registry/registry.h"
#include "kernel/geometry/point_text.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

constexpr std::size_t column_count = 10;
using Row = std::array<std::string, column_count>;

std::string number(const std::optional<double>& value) {
  return value ? fmt::format("{:.6g}", *value) : "-";
}

std::optional<double> sum_of(const std::optional<double>& a, const std::optional<double>& b) {
  return a && b ? std::optional(*a + *b) : std::nullopt;
}

std::string aligned(const std::vector<Row>& rows) {
  constexpr std::array<bool, column_count> is_text{false, true,  true,  false, false,
                                                   false, false, false, false, true};
  std::array<std::size_t, column_count> widths{};
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < column_count; ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < column_count; ++i) {
      text += fmt::format(fmt::runtime(is_text[i] ? "{:<{}}  " : "{:>{}}  "), row[i], widths[i]);
    }
    text.resize(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string wrote(const std::vector<std::filesystem::path>& files) {
  std::vector<std::string_view> names(files.size());
  std::ranges::transform(files, names.begin(), &std::filesystem::path::native);
  std::ranges::replace(names, std::string_view("-"), std::string_view("standard output"));
  return "wrote " + list_of(names, "and", 2);
}

std::string text_of(const LeastAngle& least, double tolerance) {
  std::string text = fmt::format("least angle {:.3g} degrees", least.degrees);
  if (least.degrees >= 10) return text;
  return fmt::format("{}, where the geometry of {} forces a sliver at {}", text, least.part,
                     point_text(least.point, tolerance));
}

}  // namespace

std::string table_of(const Description& description) {
  const std::string_view unit = description.unit.name;
  std::string text =
      fmt::format("{}, {}, tolerance {:.3g} {}\n", description.language,
                  count_of(description.parts.size(), "part"), description.tolerance, unit);
  if (description.parts.empty()) return text;
  const auto& [low, high] = description.bounds;
  text += fmt::format("x {:g} to {:g}, y {:g} to {:g}, z {:g} to {:g} {}\n\n", low.x, high.x, low.y,
                      high.y, low.z, high.z, unit);

  std::vector<Row> rows{{"object", "name", "material", "g/cm3", fmt::format("volume {}3", unit),
                         "true volume", "mass g", "true mass", "triangles", "source"}};
  double volume = 0;
  double true_volume = 0;
  std::optional<double> mass = 0.0;
  std::optional<double> true_mass = 0.0;
  std::size_t triangles = 0;
  for (const PartDescription& part : description.parts) {
    const Material material = part.material.value_or(Material{"-"});
    rows.push_back({std::to_string(part.object), part.name, material.name, number(material.density),
                    part.closed ? number(part.volume) : (part.triangles == 0 ? "lines" : "surface"),
                    part.closed ? number(part.true_volume) : "-", number(part.mass),
                    number(part.true_mass), std::to_string(part.triangles),
                    file_and_line(part.source)});
    volume += part.volume;
    true_volume += part.true_volume;
    triangles += part.triangles;
    if (!part.closed) continue;
    mass = sum_of(mass, part.mass);
    true_mass = sum_of(true_mass, part.true_mass);
  }
  rows.push_back({"", "total", "", "", number(volume), number(true_volume), number(mass),
                  number(true_mass), std::to_string(triangles), ""});
  text += aligned(rows);
  if (description.least_angle)
    text += text_of(*description.least_angle, description.tolerance) + '\n';
  return text;
}

std::string text_of(const CheckReport& report) {
  constexpr std::size_t most_of_a_kind = 5;
  constexpr std::size_t most_sources = 3;
  std::string text;
  std::map<std::pair<Severity, std::string>, std::size_t, std::greater<>> counts;
  std::map<Severity, std::size_t> totals;
  std::map<Status, std::size_t> statuses;
  for (const Finding& finding : report.findings) {
    ++statuses[finding.status];
    if (finding.status == Status::unchanged || finding.status == Status::resolved) continue;
    ++totals[finding.severity];
    if (++counts[{finding.severity, finding.rule}] > most_of_a_kind) continue;
    text += fmt::format("{}: {}: {}\n", to_string(finding.severity), finding.rule, finding.message);
    for (std::size_t i = 0; i < std::min(finding.parts.size(), most_sources); ++i) {
      text += fmt::format("  {}: {}\n", file_and_line(finding.sources[i]), finding.parts[i]);
    }
    if (!finding.advice.empty()) text += fmt::format("  {}\n", finding.advice);
  }
  for (const auto& [kind, count] : counts) {
    if (count <= most_of_a_kind) continue;
    text += fmt::format("... and {} more of '{}', which --json lists\n", count - most_of_a_kind,
                        kind.second);
  }
  const auto total = [&](Severity severity) {
    return count_of(totals[severity], (report.has_baseline ? "new " : "") + to_string(severity));
  };
  text += fmt::format("{} checked: {}, {}, {}", count_of(report.regions_checked, "part"),
                      total(Severity::error), total(Severity::warning), total(Severity::note));
  if (report.has_baseline)
    text += fmt::format("; {} unchanged, {} resolved", statuses[Status::unchanged],
                        statuses[Status::resolved]);
  return text + '\n';
}

std::string summary_of(const Conversion& conversion, const std::filesystem::path& output,
                       const ConvertOptions& options) {
  const bool is_remeshed = options.mesh.edge_length.has_value();
  const bool is_for_mesher = writer_for(output, options.writing.format).is_for_meshers;
  const Assembly& assembly = conversion.assembly;
  std::size_t triangles = 0;
  for (const Part& part : assembly.parts) triangles += part.triangle_count();
  std::string text =
      fmt::format("{}: {}", wrote(conversion.files), count_of(assembly.parts.size(), "part"));
  text += triangles == 0
              ? fmt::format(", in {}", assembly.unit.name)
              : fmt::format(", {}, in {}, tolerance {:.3g}", count_of(triangles, "triangle"),
                            assembly.unit.name, assembly.tolerance);
  if (const Vec3 shift = Vec3{} - assembly.offset; shift != Vec3{})
    text += fmt::format(", moved by ({:.15g}, {:.15g}, {:.15g})", shift.x, shift.y, shift.z);
  if (!conversion.dropped.empty())
    text += "; the format holds no " +
            list_of({conversion.dropped.begin(), conversion.dropped.end()}, "or");
  const std::optional<LeastAngle> least =
      is_remeshed || is_for_mesher ? least_angle_in(assembly) : std::nullopt;
  if (least && is_remeshed) {
    text += "; " + text_of(*least, assembly.tolerance);
  } else if (least && (least->degrees < 2 || least->share_of_slivers > 0.02)) {
    text += fmt::format(
        "; its triangles, with angles down to {:.2g} degrees, make poor tetrahedra, which "
        "--edge-length mends",
        least->degrees);
  }
  if (assembly.misfit) {
    const auto& [part, share] = *assembly.misfit;
    // For a sliver, the estimate says no more than that.
    const std::string percent =
        std::abs(share) < 0.3 ? fmt::format("{:.2g}", 100 * std::abs(share)) : "over 30";
    text += fmt::format("; the mesh of {} is {}% too {}, which {} mends", part, percent,
                        share < 0 ? "small" : "large",
                        is_remeshed ? "a smaller --angle" : "--fit volume");
  }
  return text;
}

std::string summary_of(const Slice& slice, const std::filesystem::path& file, const Unit& unit) {
  return fmt::format("{}: {} x {} pixels of {:.3g} {}, {}", wrote({file}), slice.width,
                     slice.height, slice.pixel_size, unit.name,
                     slice.window
                         ? fmt::format("density from {:g} g/cm3", fmt::join(*slice.window, " to "))
                         : "regions in colour");
}

std::string summary_of(const Voxelization& voxels, const VoxelOptions& options) {
  const auto& [counts, spacing, origin, has_labels, files] = voxels;
  return fmt::format(
      "{}: {} voxels of {:g} x {:g} x {:g} mm, the first at ({:.10g}, {:.10g}, {:.10g}) mm, {}",
      wrote(files), fmt::join(counts, " x "), spacing.x, spacing.y, spacing.z, origin.x, origin.y,
      origin.z, meaning_of(options, has_labels));
}

}  // namespace deckmesh
