#pragma once

#include "formats/common/output/output_files.h"

// The text form that STEP and IFC share: ISO 10303-21.
namespace deckmesh {

/// With its quotes, and with escapes for all that is not ASCII.
std::string exchange_string(std::string_view text);

/// With the point that the format asks for, and no more digits than tell.
std::string real(double value);

/// `entities` writes what is between the header and the end. The header has no real date, so that
/// equal models give equal bytes.
void write_exchange_file(Output& out, std::string_view description, std::string_view schema,
                         const std::function<void()>& entities);

}  // namespace deckmesh
