#include "formats/common/output/output_files.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <system_error>

#include "kernel/support/progress.h"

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

fs::path temporary_in(const fs::path& folder) {
  static std::atomic<unsigned> serial = 0;
  return folder / fmt::format(".deckmesh-{}-{}.tmp", ::getpid(), serial++);
}

void pour_out(const fs::path& temporary) {
  std::ifstream file(temporary, std::ios::binary);
  // A reader that stops early ends the program.
  ::unlink(temporary.c_str());
  const fs::path name = "standard output";
  Output output(STDOUT_FILENO, name);
  std::vector<char> block(1U << 18);
  while (file.read(block.data(), std::ssize(block)).gcount() > 0)
    output.write({block.data(), static_cast<std::size_t>(file.gcount())});
  output.flush();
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
  if (::lseek(descriptor_, 0, SEEK_SET) != 0) fail_to_write(path_, errno);
  write_through(bytes);
}

void Output::write_through(std::string_view bytes) {
  stop_if_asked();
  flushed_size_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail_to_write(path_, errno);
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

OutputFiles::~OutputFiles() {
  for (const Pending& file : pending_) ::unlink(file.temporary.c_str());
  // Only those that are empty go.
  for (; !made_folders_.empty(); made_folders_.pop_back()) ::rmdir(made_folders_.back().c_str());
}

void OutputFiles::make_folder(const fs::path& folder, const fs::path& path) {
  std::error_code error;
  if (fs::exists(folder, error) || !folder.has_relative_path()) return;
  make_folder(folder.parent_path(), path);
  if (fs::create_directory(folder, error)) made_folders_.push_back(folder);
  if (error) fail_to_write(path, error.value());
}

void OutputFiles::write(const fs::path& path, const std::function<void(Output&)>& contents) {
  const fs::path target = plan_.add_output(path);
  const fs::path folder =
      is_standard_output(path) ? fs::temp_directory_path() : target.parent_path();
  make_folder(folder, path);
  std::error_code error;
  const fs::file_status old = fs::status(target, error);
  fs::path temporary;
  int descriptor = -1;
  while (descriptor < 0) {
    const Uninterrupted guard;
    temporary = temporary_in(folder);
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST) fail_to_write(path, errno);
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
  if (::close(descriptor) != 0) fail_to_write(path, errno);
}

std::vector<fs::path> OutputFiles::commit() {
  stop_if_asked();
  std::vector<fs::path> paths;
  paths.reserve(pending_.size());
  for (const Pending& file : pending_) paths.push_back(file.path);
  for (const Pending& file : pending_) {
    if (is_standard_output(file.path)) pour_out(file.temporary);
  }
  std::erase_if(pending_, [](const Pending& file) { return is_standard_output(file.path); });

  const Uninterrupted guard;
  // Old files are set aside until all new ones are in place. The last has nothing to wait for.
  std::vector<fs::path> olds;
  for (const Pending& file : pending_) {
    fs::path& old = olds.emplace_back(temporary_in(file.target.parent_path()));
    if (&file == &pending_.back() || ::rename(file.target.c_str(), old.c_str()) != 0) old.clear();
    if (::rename(file.temporary.c_str(), file.target.c_str()) == 0) continue;
    const int code = errno;
    for (std::size_t i = 0; i < olds.size(); ++i) {
      if (!olds[i].empty()) {
        ::rename(olds[i].c_str(), pending_[i].target.c_str());
      } else if (i + 1 < olds.size()) {
        ::unlink(pending_[i].target.c_str());
      }
    }
    fail_to_write(file.path, code);
  }
  for (const fs::path& old : olds) ::unlink(old.c_str());
  pending_.clear();
  return paths;
}

}  // namespace deckmesh
