#include "benchmarks/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <system_error>

namespace deckmesh::benchmarks {
namespace {

double seconds_of(const timeval& time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

std::string failure_of(int status, int limit) {
  if (WIFSIGNALED(status))
    return WTERMSIG(status) == SIGALRM ? fmt::format("over {} s", limit) : "crashed";
  return WEXITSTATUS(status) <= 1 ? "" : fmt::format("exit status {}", WEXITSTATUS(status));
}

}  // namespace

Cost run(const Command& command, const std::filesystem::path& output, int limit) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(),
                         [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = ::fork();
  if (child == 0) {
    ::dup2(::open(output.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666), STDOUT_FILENO);
    ::dup2(::open("/dev/null", O_WRONLY), STDERR_FILENO);
    // An alarm outlasts exec.
    ::alarm(limit);
    ::execvp(words[0], words.data());
    ::_exit(127);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || ::wait4(child, &status, 0, &usage) < 0)
    throw std::system_error(errno, std::generic_category(), "cannot run " + command[0]);
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
          static_cast<double>(usage.ru_maxrss) * 1024 / 1e6, failure_of(status, limit)};
}

}  // namespace deckmesh::benchmarks
