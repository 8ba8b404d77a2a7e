#pragma once

#include "formats/readers/meshes/objects.h"

namespace deckmesh::meshes {

/// Makes one object of those whose open edges meet, if together they are closed, or a body with
/// holes. It goes by the name or the group that they share, or else by `otherwise`.
void join_open(std::vector<Object>& objects, const std::string& otherwise,
               const ReadOptions& options);

/// For the objects of one form: one that faces inward, within another that does not, is that one's
/// cavity. Such a wall is apart only for its colour or its group.
void join_cavities(std::vector<Object>& objects);

}  // namespace deckmesh::meshes
