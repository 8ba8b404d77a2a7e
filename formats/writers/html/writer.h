#pragma once

#include "formats/common/output/write_job.h"
#include "kernel/finding.h"

// One page that shows the parts, and needs no other file and no network.
namespace deckmesh::html {

void write(const WriteJob& job, OutputFiles& files);

/// The same with the findings of `check`, which are in the job's unit. There need be no parts.
void write_report(const WriteJob& job, std::span<const Finding> findings, OutputFiles& files);

}  // namespace deckmesh::html
