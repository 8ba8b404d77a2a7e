#pragma once

#include "formats/common/output/write_job.h"
#include "kernel/finding.h"

// The findings of `check`, for other programs.
namespace deckmesh {

/// The extension that names the format of a report. Throws InputError if there is no such format.
inline std::string_view report_format(const std::filesystem::path& path) {
  return format_among({".html", ".csv", ".bcf"}, path, "");
}

struct FindingsHeader {
  bool ok = false;
  Unit unit;
  double tolerance = 0;
  double rounding = 0;
};

/// Each piece that `take` gets ends a line.
void print_findings_json(const FindingsHeader& header, std::span<const Finding> findings,
                         const TakeText& take);

/// CSV, with a row for each finding, and two columns for each tag.
void write_findings_table(const std::filesystem::path& path, std::span<const Finding> findings,
                          OutputFiles& files);

/// BCF 2.1, with a topic and a viewpoint for each finding. Those are in the job's unit. There is a
/// GlobalId for each of its parts, which are in millimetres.
void write_bcf(const WriteJob& job, std::span<const std::string> global_ids,
               std::span<const Finding> findings, OutputFiles& files);

}  // namespace deckmesh
