#include "converters/check.h"

#include <nlohmann/json.hpp>

#include "converters/steps/assembler.h"
#include "converters/steps/layout.h"
#include "formats/registry/registry.h"
#include "formats/writers/html/writer.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

using Json = nlohmann::ordered_json;

void sort_worst_first(std::vector<Finding>& findings) {
  std::ranges::stable_sort(findings, std::greater(), [](const Finding& finding) {
    return std::tuple{finding.severity, finding.volume.value_or(0), finding.area.value_or(0)};
  });
}

Json json_of(const Finding& finding) {
  Json sources = Json::array();
  for (const SourceLocation& source : finding.sources) sources.push_back(file_and_line(source));
  Json result{{"rule", finding.rule},
              {"severity", to_string(finding.severity)},
              {"parts", finding.parts},
              {"sources", sources}};
  if (finding.volume) result["volume"] = *finding.volume;
  if (finding.area) result["area"] = *finding.area;
  if (finding.edges) result["edges"] = *finding.edges;
  result["point"] =
      finding.point ? Json{finding.point->x, finding.point->y, finding.point->z} : Json();
  result["message"] =
      finding.advice.empty() ? finding.message : finding.message + "; " + finding.advice;
  return result;
}

void add_faults(const CheckReport& report, const std::filesystem::path& output,
                const WriteOptions& options, OutputFiles& files, Diagnostics& diagnostics) {
  const Writer& writer = writer_for(output, options.format);
  // A fault is worth seeing even where single precision cannot keep the tolerance.
  Target target(writer.holds, report.unit, writer.unit.value_or(report.unit), report.tolerance, {},
                Target::Strictness::lenient);
  std::vector<Part> parts;
  UniqueNames names;
  for (const Finding& finding : report.findings) {
    if (finding.mesh.triangles.empty()) continue;
    std::string name = finding.rule;
    for (std::size_t i = 0; i < std::min<std::size_t>(finding.parts.size(), 2); ++i)
      name += "_" + finding.parts[i];
    Part part;
    part.name = names.take(name);
    part.material = Material{finding.rule};
    part.is_solid = finding.volume.has_value();
    part.mesh = finding.mesh;
    if (!part.is_solid && !writer.holds.surfaces) {
      diagnostics.push_back(
          {Severity::warning,
           fmt::format("'{}' is a surface, which this format cannot hold", part.name)});
    } else if (target.fit(part, diagnostics)) {
      parts.push_back(std::move(part));
    }
  }
  if (parts.empty()) {
    if (std::error_code ignored; std::filesystem::exists(output, ignored)) {
      diagnostics.push_back(
          {Severity::warning,
           fmt::format("{} is stale: it is from an earlier run, and is left as it was",
                       output.string())});
    }
    return;
  }
  writer.write({output, parts, target.unit(), options, diagnostics}, files);
}

void add_report(const Model& model, const CheckReport& report, const std::filesystem::path& output,
                const MeshOptions& options, const WriteOptions& writing, OutputFiles& files,
                Diagnostics& diagnostics) {
  format_among({".html"}, output, "");
  // What `only` leaves out may still have a part in a finding.
  const MeshOptions shown{.tolerance = options.tolerance,
                          .angle = options.angle,
                          .crop = options.crop,
                          .exclude = options.exclude,
                          .keep_air = options.keep_air};
  Assembly assembly;
  try {
    // The findings say what these would.
    Diagnostics ignored;
    assembly = assemble_for(writer_for(output, "html").holds, prepare(model, shown, ignored), shown,
                            ignored);
  } catch (const InputError& error) {
    diagnostics.push_back(as_warning(error, "the report shows no parts"));
  }
  html::write_report({output, assembly.parts, model.unit, writing, diagnostics}, report.findings,
                     files);
}

}  // namespace

bool CheckReport::ok() const {
  return std::ranges::count(findings, Severity::error, &Finding::severity) == 0;
}

CheckReport check(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  Prepared prepared = prepare(model, options, diagnostics);
  CheckReport report{{}, 0, model.unit, prepared.fineness.tolerance};
  std::vector<bool> is_hole(model.regions.size());
  std::set<std::string_view> wanted_names;
  for (std::size_t i = 0; i < model.regions.size(); ++i) {
    const Region& region = model.regions[i];
    const Material* material = model.material_of(region);
    is_hole[i] = prepared.selection.is_excluded[i] ||
                 (material != nullptr && material->is_hole() && !options.keep_air);
    if (prepared.is_selected(i)) wanted_names.insert(region.name);
  }
  report.regions_checked = wanted_names.size();

  std::vector<Finding>& findings = report.findings;
  findings = prepared.layout.check(prepared, is_hole, diagnostics);
  if (!options.only.empty()) {
    std::erase_if(findings, [&](const Finding& finding) {
      return std::ranges::none_of(
          finding.parts, [&](const std::string& name) { return wanted_names.contains(name); });
    });
  }
  sort_worst_first(findings);
  return report;
}

std::string to_json(const CheckReport& report) {
  Json findings = Json::array();
  for (const Finding& finding : report.findings) findings.push_back(json_of(finding));
  const Json whole{{"ok", report.ok()},
                   {"unit", report.unit.name},
                   {"tolerance", report.tolerance},
                   {"findings", findings}};
  return whole.dump(2, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::filesystem::path> write_faults(const CheckReport& report,
                                                const std::filesystem::path& output,
                                                const WriteOptions& options,
                                                Diagnostics& diagnostics) {
  OutputFiles files;
  add_faults(report, output, options, files, diagnostics);
  return files.commit();
}

void write_report(const Model& model, const CheckReport& report,
                  const std::filesystem::path& output, const MeshOptions& options,
                  const WriteOptions& writing, Diagnostics& diagnostics) {
  write_findings(model, report, {.report = output}, options, writing, diagnostics);
}

std::vector<std::filesystem::path> write_findings(const Model& model, const CheckReport& report,
                                                  const FindingFiles& outputs,
                                                  const MeshOptions& options,
                                                  const WriteOptions& writing,
                                                  Diagnostics& diagnostics) {
  OutputFiles files(model.files);
  if (!outputs.report.empty())
    add_report(model, report, outputs.report, options, writing, files, diagnostics);
  if (!outputs.faults.empty()) add_faults(report, outputs.faults, writing, files, diagnostics);
  return files.commit();
}

}  // namespace deckmesh
