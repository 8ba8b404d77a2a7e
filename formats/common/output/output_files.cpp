#include "formats/common/output/output_files.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "kernel/diagnostics.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

namespace fs = std::filesystem;

/// A handler may not allocate or lock, so the list only grows.
struct Temporary {
  std::string path;
  const Temporary* next;
};
std::atomic<const Temporary*> temporaries = nullptr;
std::atomic<bool> is_handling_signals = false;
/// While this is set, a signal is only noted.
std::atomic<bool> is_busy = false;
std::atomic<int> noted_signal = 0;

void end_by(int signal) {
  noted_signal = signal;
  if (is_busy) return;
  for (const Temporary* file = temporaries; file != nullptr; file = file->next)
    ::unlink(file->path.c_str());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Holds signals off for its lifetime.
struct Uninterrupted {
  Uninterrupted() { is_busy = true; }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() {
    is_busy = false;
    if (noted_signal != 0) end_by(noted_signal);
  }
};

[[noreturn]] void fail(const fs::path& path, int code) {
  throw std::system_error(code, std::generic_category(),
                          fmt::format("cannot write '{}'", path.string()));
}

}  // namespace

void clean_up_on_signals() {
  is_handling_signals = true;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // One that the caller ignores, as nohup does, stays ignored.
    if (std::signal(signal, end_by) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

void Output::flush() {
  write_through({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

void Output::finish_by_overwriting_start(std::string_view bytes) {
  flush();
  if (::lseek(descriptor_, 0, SEEK_SET) != 0) fail(path_, errno);
  write_through(bytes);
}

void Output::write_through(std::string_view bytes) {
  flushed_size_ += bytes.size();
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

  // Renaming would replace a file that is protected from writing.
  if (fs::exists(old) && ::access(target.c_str(), W_OK) != 0) fail(path, errno);
  if (!targets_.insert(target).second)
    throw std::logic_error(fmt::format("'{}' would be written twice", path.string()));

  static std::atomic<unsigned> serial = 0;
  fs::path temporary;
  int descriptor = -1;
  while (descriptor < 0) {
    const Uninterrupted guard;
    temporary = target.parent_path() / fmt::format(".deckmesh-{}-{}.tmp", ::getpid(), serial++);
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST) fail(path, errno);
    if (descriptor >= 0 && is_handling_signals) temporaries = new Temporary{temporary, temporaries};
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
  const Uninterrupted guard;
  std::vector<fs::path> paths;
  for (const Pending& file : pending_) {
    if (::rename(file.temporary.c_str(), file.target.c_str()) != 0) fail(file.path, errno);
    paths.push_back(file.path);
  }
  pending_.clear();
  return paths;
}

void refuse_extension(const std::filesystem::path& path,
                      const std::vector<std::string_view>& extensions) {
  throw InputError(fmt::format("cannot tell which format to write as '{}'; end its name in {}{}",
                               path.string(), list_of(extensions, "or"),
                               did_you_mean(path.extension().string(), extensions)));
}

}  // namespace deckmesh
