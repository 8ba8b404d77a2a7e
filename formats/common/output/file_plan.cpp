#include "formats/common/output/file_plan.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <system_error>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path whole = fs::absolute(path, error);
  const fs::path followed = fs::weakly_canonical(whole, error);
  return error ? whole.lexically_normal() : followed;
}

/// Whether the start of a file has the other's name as a whole word.
bool mentions(const fs::path& file, const fs::path& other, std::string_view mark) {
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) return false;
  std::string start(4096, '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  const std::string name = other.filename().string();
  return start.find(mark) != std::string::npos &&
         (start.find(' ' + name + '\n') != std::string::npos ||
          start.find('"' + name + '"') != std::string::npos);
}

/// Another command may be the one that was meant.
std::string hint_for(std::string_view ending, const std::vector<std::string_view>& extensions) {
  if (ending == ".png") return "; `slice` writes pictures";
  for (const std::string_view voxels : {".mha", ".mhd", ".nii", ".gz"}) {
    if (ending == voxels && extensions.front() != ".mha") return "; `voxelize` writes voxels";
  }
  for (const std::string_view mesh : {".stl", ".obj", ".glb", ".gdml"}) {
    if (ending == mesh) return "; `convert` writes solids and meshes";
  }
  return did_you_mean(ending, extensions);
}

}  // namespace

FilePlan::FilePlan(std::span<const fs::path> inputs) {
  for (const fs::path& input : inputs) inputs_.insert(resolved(input));
}

bool FilePlan::has(const fs::path& path) const {
  return inputs_.contains(resolved(path)) || outputs_.contains(resolved(path));
}

fs::path FilePlan::add_output(const fs::path& path) {
  fs::path target = is_standard_output(path) ? path : resolved(path);
  std::error_code ignored;
  const fs::file_status old = fs::status(target, ignored);
  // Where letter case does not count, two paths can be one file.
  const auto is_it = [&](const fs::path& input) {
    return same_word(input.native(), target.native()) && fs::equivalent(input, target, ignored);
  };
  if (inputs_.contains(target) || (fs::exists(old) && std::ranges::any_of(inputs_, is_it))) {
    throw InputError(
        fmt::format("the output would replace the file that is read, '{}'; give it another name",
                    path.string()));
  }
  const auto next = outputs_.upper_bound(target);
  bool is_shared = next != outputs_.end() && next->native().starts_with(target.native() + '/');
  for (fs::path folder = target; folder.has_relative_path(); folder = folder.parent_path())
    is_shared = is_shared || outputs_.contains(folder);
  if (is_shared) {
    throw InputError(
        fmt::format("two outputs need files of their own, but meet at '{}'", path.string()));
  }
  outputs_.insert(target);
  if (is_standard_output(path)) return target;

  if (fs::exists(old) && !fs::is_regular_file(old))
    fail_to_write(path, fs::is_directory(old) ? EISDIR : ENOTSUP);
  // Renaming would replace a file that is protected from writing.
  if (fs::exists(old) && ::access(target.c_str(), W_OK) != 0) fail_to_write(path, errno);
  fs::path folder = target.parent_path();
  while (folder.has_relative_path() && !fs::exists(folder, ignored)) folder = folder.parent_path();
  if (!fs::is_directory(folder, ignored)) fail_to_write(path, ENOTDIR);
  if (::access(folder.c_str(), W_OK) != 0) fail_to_write(path, errno);
  return target;
}

fs::path FilePlan::side_path(const fs::path& main, const fs::path& wanted) const {
  fs::path path = wanted;
  for (std::size_t number = 2;; ++number) {
    std::error_code ignored;
    // What we wrote says so, in both files. A mesh of someone else's may share its library.
    // What is not a file cannot be another model's, and is refused when it is written.
    if (!has(path) && (!fs::is_regular_file(path, ignored) || mentions(path, main, "deckmesh") ||
                       mentions(path, main, "gmsh -3 THIS_FILE") ||
                       mentions(main, path, "deckmesh") || mentions(main, path, "ElementDataFile")))
      return path;
    path.replace_filename(
        fmt::format("{}_{}{}", wanted.stem().string(), number, wanted.extension().string()));
  }
}

void FilePlan::warn_of_stale_parts(const fs::path& whole, Diagnostics& diagnostics) const {
  const std::string start = whole.stem().string() + '.';
  const std::string end = whole.extension().string();
  std::set<std::string> stale;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(resolved(whole).parent_path(), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.size() > start.size() + end.size() && name.starts_with(start) && name.ends_with(end) &&
        !has(entry.path()))
      stale.insert((whole.parent_path() / name).string());
  }
  if (stale.empty()) return;
  diagnostics.push_back(
      {Severity::warning, "stale files of an earlier --split are left as they were: " +
                              list_of({stale.begin(), stale.end()}, "and", 5)});
}

void fail_to_write(const fs::path& path, int code) {
  throw std::system_error(code, std::generic_category(),
                          fmt::format("cannot write '{}'", path.string()));
}

std::string_view format_among(const std::vector<std::string_view>& extensions, const fs::path& path,
                              const std::string& format) {
  const std::string name = lower_case(format.empty() ? path.filename().string() : "." + format);
  for (const std::string_view extension : extensions) {
    if (name.ends_with(extension)) return extension;
  }
  std::vector<std::string_view> words = extensions;
  for (std::string_view& word : words) word.remove_prefix(1);
  if (!format.empty()) {
    throw InputError(fmt::format("--to takes {}, not '{}'{}", list_of(words, "or"), format,
                                 hint_for(name, extensions)));
  }
  if (is_standard_output(path) && extensions.size() == 1) return extensions.front();
  if (is_standard_output(path))
    throw InputError(
        fmt::format("name the format of standard output with --to {}", list_of(words, "or")));
  throw InputError(fmt::format("cannot tell which format to write as '{}'; end its name in {}{}",
                               path.string(), list_of(extensions, "or"),
                               hint_for(lower_case(path.extension().string()), extensions)));
}

}  // namespace deckmesh
