#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace deckmesh::meshes {

/// The files of a zip archive whose names have one of the endings, by their names in lower case.
/// Throws InputError if the archive is damaged.
std::map<std::string, std::string> unzip(std::string_view archive,
                                         const std::vector<std::string_view>& endings);

}  // namespace deckmesh::meshes
