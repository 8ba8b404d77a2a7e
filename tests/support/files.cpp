#include "tests/support/files.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>

namespace deckmesh::test {
namespace {

bool shared_folder_was_missed = false;

std::string for_shell(const std::string& word) {
  std::string result = " '";
  for (const char c : word) result += c == '\'' ? "'\\''" : std::string(1, c);
  return result + "'";
}

}  // namespace

fs::path project_folder() {
  return PROJECT_FOLDER;
}
fs::path build_folder() {
  return BUILD_FOLDER;
}

fs::path shared_folder() {
  return project_folder().parent_path() / "shared";
}

bool has_shared_folder() {
  if (fs::is_directory(shared_folder())) return true;
  std::cout << "skipped: there is no " << shared_folder() << '\n';
  shared_folder_was_missed = true;
  return false;
}

bool has_missed_shared_folder() {
  return shared_folder_was_missed;
}

std::string read_file(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

std::vector<std::vector<std::string>> read_table(const fs::path& path) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(read_file(path));
  std::string line;
  std::getline(lines, line);
  while (std::getline(lines, line)) {
    std::erase(line, '\r');
    std::istringstream fields(line + ',');
    std::vector<std::string>& row = rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) row.push_back(field);
  }
  return rows;
}

Sandbox::Sandbox() {
  std::string name = (fs::temp_directory_path() / "deckmesh-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  root_ = name;
  fs::create_directory(root_ / "files");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

fs::path Sandbox::write(const fs::path& name, const std::string& contents) const {
  fs::create_directories((*this / name).parent_path());
  std::ofstream(*this / name, std::ios::binary) << contents;
  return *this / name;
}

std::vector<std::string> Sandbox::files() const {
  std::vector<std::string> names;
  for (const auto& entry : fs::recursive_directory_iterator(root_ / "files")) {
    if (!entry.is_directory()) names.push_back(entry.path().lexically_relative(root_ / "files"));
  }
  std::ranges::sort(names);
  return names;
}

Outcome Sandbox::run(const std::string& program, const std::vector<std::string>& arguments) const {
  std::string command = "cd" + for_shell(root_ / "files") + " &&" + for_shell(program);
  for (const std::string& argument : arguments) command += for_shell(argument);
  const int status = std::system((command + " </dev/null >../out 2>../err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(root_ / "out"),
          read_file(root_ / "err")};
}

Outcome Sandbox::shell(const std::string& line) const {
  return run("bash", {"-c", "PATH=$0:$PATH; " + line, fs::path(PROGRAM).parent_path()});
}

Outcome Sandbox::deckmesh(const std::vector<std::string>& arguments) const {
  return run(PROGRAM, arguments);
}

std::string validate_gltf(const Sandbox& box, const std::string& file) {
  const Outcome outcome =
      box.run("node", {project_folder() / "tests/support/validate_gltf.js", build_folder(), file});
  return outcome.out + outcome.err;
}

}  // namespace deckmesh::test
