#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/files.h"

// Writing a file, and reading it with the program of its users.
namespace deckmesh::test {

/// Runs deckmesh, and returns its remarks. Fails the test if the program does.
std::string succeed(const Sandbox& box, const std::vector<std::string>& arguments);

/// What a program of read_back.py finds in a file.
nlohmann::json read_back(const Sandbox& box, const std::string& program, const std::string& file);
/// The same for each of several, with one start of the program.
nlohmann::json read_all_back(const Sandbox& box, const std::string& program,
                             std::vector<std::string> files);

}  // namespace deckmesh::test
