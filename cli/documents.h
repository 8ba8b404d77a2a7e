#pragma once

#include <CLI/CLI.hpp>

// What is written from the table of commands and options.
namespace deckmesh::cli {

/// With their dashes, and without the hidden ones.
std::vector<std::string> option_names(const CLI::App& command);

std::string man_page_of(const CLI::App& app);
std::string bash_completion_of(const CLI::App& app);

}  // namespace deckmesh::cli
