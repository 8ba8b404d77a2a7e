#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace deckmesh::test {

namespace fs = std::filesystem;

fs::path project_folder();

fs::path build_folder();
/// The folder of real decks and their answers, which is not part of the project.
fs::path shared_folder();
/// If there is no such folder, says that the test is skipped.
bool has_shared_folder();
/// Whether it has said so.
bool has_missed_shared_folder();

std::string read_file(const fs::path& path);
/// The rows of a plain comma-separated file, without its header.
std::vector<std::vector<std::string>> read_table(const fs::path& path);

struct Outcome {
  int status = -1;
  std::string out;
  std::string err;
};

/// A folder that lasts for one test.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  fs::path operator/(const fs::path& name) const { return root_ / "files" / name; }
  fs::path write(const fs::path& name, const std::string& contents) const;
  /// Sorted, and relative to the folder.
  std::vector<std::string> files() const;

  /// Runs a program in the folder.
  Outcome run(const std::string& program, const std::vector<std::string>& arguments) const;
  /// Runs a line of Bash there, with `deckmesh` on the path.
  Outcome shell(const std::string& line) const;
  Outcome deckmesh(const std::vector<std::string>& arguments) const;

 private:
  fs::path root_;
};

/// "valid" and a newline, or else the errors and warnings of the Khronos validator.
std::string validate_gltf(const Sandbox& box, const std::string& file);

}  // namespace deckmesh::test
