#include <catch2/catch.hpp>
#include <regex>
#include <sstream>

#include "tests/support/files.h"

namespace deckmesh::test {
namespace {

std::vector<fs::path> pages() {
  std::vector<fs::path> result{project_folder() / "README.md"};
  for (const auto& entry : fs::recursive_directory_iterator(project_folder() / "docs")) {
    if (entry.path().extension() == ".md") result.push_back(entry.path());
  }
  return result;
}

/// A command, and the lines that the manual says it prints.
struct Example {
  std::string command;
  std::vector<std::string> printed{};
};

std::vector<Example> examples_in(const fs::path& page) {
  const std::regex command(R"((?:\$ )?(?:deckmesh|scripts/run) (.*))");
  std::vector<Example> examples;
  std::istringstream lines(read_file(page));
  std::string block;
  for (std::string line; std::getline(lines, line);) {
    std::smatch match;
    if (line.starts_with("```")) {
      block = line.substr(3);
    } else if ((block == "sh" || block == "console") && std::regex_match(line, match, command)) {
      examples.push_back({"deckmesh " + match.str(1)});
    } else if (block == "console" && line != "...") {
      examples.back().printed.push_back(line);
    }
  }
  return examples;
}

bool is_to_fail(const std::string& command) {
  return command.starts_with("deckmesh check") && command.find("/faulty") != std::string::npos &&
         command.find("--baseline") == std::string::npos;
}

TEST_CASE("The commands of the manual work, and print what it says") {
  const Sandbox box;
  fs::copy(project_folder() / "corpus", box / "corpus", fs::copy_options::recursive);
  std::size_t count = 0;
  for (const fs::path& page : pages()) {
    // The guides go on into other programs, so tests/python/test_manual.py runs them.
    if (page.parent_path().filename() == "guides") continue;
    for (const auto& [command, printed] : examples_in(page)) {
      const Outcome outcome = box.shell(command);
      INFO(page << ": " << command << '\n' << outcome.err);
      CHECK(outcome.status == (is_to_fail(command) ? 1 : 0));
      for (const std::string& line : printed)
        CHECK_THAT(outcome.err + outcome.out, Catch::Contains(line + '\n'));
      ++count;
    }
  }
  CHECK(count >= 20);
}

TEST_CASE("The links of the manual lead to files") {
  const std::regex link(R"(\]\(([^)#]+)[)#])");
  for (const fs::path& page : pages()) {
    const std::string text = read_file(page);
    for (std::sregex_iterator match(text.begin(), text.end(), link), end; match != end; ++match) {
      INFO(page << ": " << match->str(1));
      CHECK(fs::exists(page.parent_path() / match->str(1)));
    }
  }
}

}  // namespace
}  // namespace deckmesh::test
