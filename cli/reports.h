#pragma once

#include <string>

#include "converters/check.h"
#include "converters/convert.h"
#include "converters/describe.h"

// Text for people to read. Scripts use --json, so these may change.
namespace deckmesh::cli {

std::string table_of(const Description& description);
std::string text_of(const CheckReport& report);
std::string summary_of(const Conversion& conversion);

}  // namespace deckmesh::cli
