#include "converters/check.h"

#include "converters/steps/assembler.h"
#include "converters/steps/baseline.h"
#include "converters/steps/finding_filter.h"
#include "converters/steps/identities.h"
#include "converters/steps/layout.h"
#include "formats/readers/findings.h"
#include "formats/registry/registry.h"
#include "formats/writers/findings/findings.h"
#include "formats/writers/html/writer.h"
#include "formats/writers/ifc/global_ids.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

void sort_worst_first(std::vector<Finding>& findings) {
  const auto rank = [](const Finding& finding) {
    const bool is_known = finding.status == Status::unchanged || finding.status == Status::resolved;
    return std::tuple{
        finding.status != Status::resolved, finding.severity,           !is_known,
        finding.depth.value_or(0),          finding.volume.value_or(0), finding.area.value_or(0),
        -finding.distance.value_or(0)};
  };
  // Findings are large, so their ranks are sorted, and each is then moved only once.
  std::vector<std::pair<decltype(rank(findings[0])), std::size_t>> order;
  order.reserve(findings.size());
  for (const Finding& finding : findings) order.emplace_back(rank(finding), order.size());
  std::ranges::stable_sort(order, std::greater(), [](const auto& entry) { return entry.first; });
  for (std::size_t first = 0; first < order.size(); ++first) {
    if (order[first].second == first) continue;
    Finding displaced = std::move(findings[first]);
    std::size_t place = first;
    for (; order[place].second != first; place = std::exchange(order[place].second, place))
      findings[place] = std::move(findings[order[place].second]);
    order[place].second = place;
    findings[place] = std::move(displaced);
  }
}

void refuse_bad_lengths(const CheckOptions& clashes) {
  if (!(clashes.min_depth >= 0)) throw InputError("--min-depth must not be negative");
  if (clashes.clearance && !(*clashes.clearance > 0 && std::isfinite(*clashes.clearance)))
    throw InputError("--clearance must be above zero");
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
  const std::string_view format = report_format(output);
  if (format == ".csv") return write_findings_table(output, report.findings, files);
  const bool is_page = format == ".html";
  // What `only` leaves out may still have a part in a finding.
  const MeshOptions shown{.tolerance = options.tolerance,
                          .angle = options.angle,
                          .crop = options.crop,
                          .exclude = options.exclude,
                          .keep_air = options.keep_air,
                          .unit = is_page ? model.unit : millimetre};
  Assembly assembly;
  try {
    // The findings say what these would.
    Diagnostics ignored;
    assembly = assemble_for(writer_for(output, is_page ? "html" : "ifc").holds,
                            prepare(model, shown, ignored), shown, ignored);
  } catch (const InputError& error) {
    diagnostics.push_back(as_warning(error, "the report shows no parts"));
  }
  const WriteJob job{output, assembly.parts, model.unit, writing, diagnostics};
  if (is_page) {
    html::write_report(job, report.findings, files);
  } else {
    write_bcf(job, ifc::global_ids(assembly.parts, &model), report.findings, files);
  }
}

}  // namespace

bool CheckReport::ok() const {
  return std::ranges::none_of(findings, [](const Finding& finding) {
    return finding.severity == Severity::error &&
           (finding.status == Status::not_compared || finding.status == Status::fresh);
  });
}

bool FindingFiles::need_meshes() const {
  return !faults.empty() || (!report.empty() && report_format(report) == ".html");
}

void FindingFiles::check_names(std::vector<std::filesystem::path> inputs,
                               const CheckOptions& options) const {
  if (is_standard_output(faults) || is_standard_output(report))
    throw InputError("the findings go to standard output, so --report and --faults need files");
  if (!faults.empty()) writer_for(faults, "");
  if (!report.empty()) report_format(report);
  if (!options.baseline.empty()) inputs.push_back(options.baseline);
  FilePlan plan(inputs);
  for (const std::filesystem::path& output : {report, faults}) {
    if (!output.empty()) plan.add_output(output);
  }
}

CheckReport check(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  return check(model, options, {}, diagnostics);
}

CheckReport check(const Model& model, const MeshOptions& options, const CheckOptions& clashes,
                  Diagnostics& diagnostics) {
  refuse_bad_lengths(clashes);
  Prepared prepared = prepare(model, options, diagnostics);
  const FindingFilter filter(prepared, options, clashes, diagnostics);
  CheckReport report{{},
                     0,
                     model.unit,
                     prepared.fineness.tolerance,
                     2 * Bounds::of(model.slack).magnitude(),
                     !clashes.baseline.empty()};
  std::vector<Finding> baseline;
  if (report.has_baseline) baseline = read_findings(clashes.baseline, model.unit);
  std::vector<bool> is_hole(model.regions.size());
  for (std::size_t i = 0; i < model.regions.size(); ++i) {
    const Material* material = model.material_of(model.regions[i]);
    is_hole[i] = prepared.selection.is_excluded[i] ||
                 (material != nullptr && material->is_hole() && !options.keep_air);
    report.regions_checked += prepared.is_selected(i) ? 1 : 0;
  }

  std::vector<Finding>& findings = report.findings;
  const ClashRules rules{clashes.min_depth, clashes.clearance,
                         [&](Index a, Index b) { return filter.compares(a, b); },
                         clashes.overlap_meshes};
  findings = prepared.layout.check(prepared, is_hole, rules, diagnostics);
  const Identities identities(model);
  std::erase_if(findings, [&](const Finding& finding) {
    return !filter.keeps(finding, identities.objects_in(finding));
  });
  identities.name(findings);
  if (report.has_baseline) {
    compare_with_baseline(findings, std::move(baseline), [&](const Finding& old) {
      return filter.would_find(old, identities.objects_now_in(old));
    });
  }
  sort_worst_first(findings);
  return report;
}

void print_json(const CheckReport& report, const std::function<void(std::string_view)>& take) {
  print_findings_json({report.ok(), report.unit, report.tolerance, report.rounding},
                      report.findings, take);
}

std::string to_json(const CheckReport& report) {
  std::string text;
  print_json(report, [&](std::string_view lines) { text += lines; });
  text.pop_back();
  return text;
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
