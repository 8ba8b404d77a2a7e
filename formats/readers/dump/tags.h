#pragma once

#include "formats/readers/dump/scanner.h"
#include "kernel/attributes.h"

namespace deckmesh::dump {

/// Reads records of tags and nodes, up to the number of entities or the end of the block.
std::vector<Tag> read_tags(Scanner& scanner);

/// The first value of a key, or nothing. What follows `.k5` is about connection nodes, and is not
/// searched.
std::string_view tag_value(const std::vector<Tag>& tags, std::string_view key);

}  // namespace deckmesh::dump
