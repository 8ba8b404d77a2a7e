#pragma once

#include <string>
#include <string_view>

namespace deckmesh::assimp {

/// Assimp 5.2 leaves out the empty record that ends each list in a binary FBX file, so that no
/// program can read it. This puts them in; a file that has them keeps them.
std::string with_list_ends(std::string_view fbx);

}  // namespace deckmesh::assimp
