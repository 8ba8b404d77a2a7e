#include "formats/output_files.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

namespace deckmesh {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, int code) {
  throw std::system_error(code, std::generic_category(),
                          fmt::format("cannot write '{}'", path.string()));
}

}  // namespace

void Output::flush() {
  write_through({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

void Output::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail(path_, errno);
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

OutputFiles::~OutputFiles() {
  for (const Pending& file : pending_) ::unlink(file.temporary.c_str());
}

void OutputFiles::write(const fs::path& path, const std::function<void(Output&)>& contents) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  if (!error) fs::create_directories(target.parent_path(), error);
  if (error) fail(path, error.value());
  const fs::file_status old = fs::status(target, error);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    fail(path, fs::is_directory(old) ? EISDIR : ENOTSUP);
  }

  static std::atomic<unsigned> serial = 0;
  fs::path temporary;
  int descriptor = -1;
  while (descriptor < 0) {
    temporary = target.parent_path() / fmt::format(".deckmesh-{}-{}.tmp", ::getpid(), serial++);
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST) fail(path, errno);
  }
  pending_.push_back({path, target, temporary});
  if (fs::exists(old)) fs::permissions(temporary, old.permissions(), error);
  try {
    Output output(descriptor, path);
    contents(output);
    output.flush();
  } catch (...) {
    ::close(descriptor);
    throw;
  }
  if (::close(descriptor) != 0) fail(path, errno);
}

std::vector<fs::path> OutputFiles::commit() {
  std::vector<fs::path> paths;
  for (const Pending& file : pending_) {
    if (::rename(file.temporary.c_str(), file.target.c_str()) != 0) fail(file.path, errno);
    paths.push_back(file.path);
  }
  pending_.clear();
  return paths;
}

}  // namespace deckmesh
