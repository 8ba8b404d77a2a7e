#include "formats/readers/meshes/apart.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <system_error>

#include "formats/common/codecs/codecs.h"
#include "formats/readers/meshes/packing.h"

namespace deckmesh::meshes {
namespace {

void limit_child(std::size_t file_size) {
  // The parent's handlers would tidy up, or report, what is not the child's.
  for (int number = 1; number < NSIG; ++number) std::signal(number, SIG_DFL);
  const int nowhere = ::open("/dev/null", O_WRONLY);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) ::dup2(nowhere, stream);
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const auto limit = [](auto resource, std::size_t most) {
    const rlimit both{most, most};
    ::setrlimit(resource, &both);
  };
  limit(RLIMIT_CORE, 0);
  const std::size_t seconds = 60 + file_size / 50'000;
  limit(RLIMIT_CPU, seconds);
  // A hang need not use the processor.
  ::alarm(10 * seconds);
  if (pages > 0)
    limit(RLIMIT_AS, pages * ::sysconf(_SC_PAGESIZE) + (std::size_t{4} << 30U) + 300 * file_size);
}

[[noreturn]] void run_child(const InputFile& file, const std::function<Contents()>& read,
                            int pipe) {
  std::string answer;
  try {
    const std::size_t known = file.inputs != nullptr ? file.inputs->files.size() : 0;
    Contents contents = read();
    for (std::size_t i = known; file.inputs != nullptr && i < file.inputs->files.size(); ++i)
      contents.other_files.push_back(file.inputs->files[i]);
    answer = packed(std::move(contents));
  } catch (const InputError& error) {
    answer = packed({.diagnostics = error.errors()});
  } catch (...) {
    ::_exit(1);
  }
  for (std::string_view rest = answer; !rest.empty();) {
    const ssize_t count = ::write(pipe, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) ::_exit(1);
    rest.remove_prefix(std::max<ssize_t>(count, 0));
  }
  ::_exit(0);
}

std::string read_to_end(int pipe) {
  std::string bytes;
  std::vector<char> block(1U << 16);
  for (ssize_t count = 0; (count = ::read(pipe, block.data(), block.size())) != 0;) {
    if (count < 0 && errno != EINTR) break;
    bytes.append(block.data(), std::max<ssize_t>(count, 0));
  }
  return bytes;
}

}  // namespace

Contents read_apart(const InputFile& file, const std::function<Contents()>& read) {
  codecs::loaded();
  std::array<int, 2> pipe{};
  if (::pipe2(pipe.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start to read " + file.name);
  const pid_t child = ::fork();
  const int fork_error = errno;
  if (child == 0) {
    ::close(pipe[0]);
    limit_child(file.bytes.size());
    run_child(file, read, pipe[1]);
  }
  ::close(pipe[1]);
  const std::string answer = read_to_end(pipe[0]);
  ::close(pipe[0]);
  if (child < 0)
    throw std::system_error(fork_error, std::generic_category(),
                            "cannot start to read " + file.name);
  while (::waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  std::optional<Contents> contents = unpacked(answer);
  if (!contents) {
    refuse(
        "the library that reads this format broke down on it; the file may be damaged, or else "
        "save it as STL, OBJ, PLY, 3MF or plain glTF",
        {file.name});
  }
  if (std::ranges::count(contents->diagnostics, Severity::error, &Diagnostic::severity) != 0)
    throw InputError(contents->diagnostics);
  if (file.inputs != nullptr)
    std::ranges::copy(contents->other_files, std::back_inserter(file.inputs->files));
  return std::move(*contents);
}

}  // namespace deckmesh::meshes
