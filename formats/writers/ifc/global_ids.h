#pragma once

#include "kernel/model.h"
#include "kernel/part.h"

namespace deckmesh::ifc {

/// The 22 characters by which IFC knows a thing. The same key always gives the same.
std::string global_id(std::string_view key);

/// One for each part, which does not depend on other objects or on the order of all. It comes from
/// the tag `obi`, or else from a name that the deck gives, or else from the shape. `model` may be
/// null, and then only names count.
std::vector<std::string> global_ids(std::span<const Part> parts, const Model* model);

}  // namespace deckmesh::ifc
