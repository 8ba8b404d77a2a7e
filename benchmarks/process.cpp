#include "benchmarks/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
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
  posix_spawn_file_actions_t files;
  ::posix_spawn_file_actions_init(&files);
  ::posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                     0666);
  ::posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::filesystem::remove(output);
  // It only breaks off the wait.
  struct sigaction on_alarm {};
  on_alarm.sa_handler = [](int /*signal*/) {};
  ::sigaction(SIGALRM, &on_alarm, nullptr);
  ::alarm(limit);

  // `fork` would add the copying of this process to the time.
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  const int error = ::posix_spawnp(&child, words[0], &files, nullptr, words.data(), environ);
  ::posix_spawn_file_actions_destroy(&files);
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot run " + command[0]);
  int status = 0;
  rusage usage{};
  while (::wait4(child, &status, 0, &usage) < 0 && errno == EINTR) ::kill(child, SIGALRM);
  ::alarm(0);
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
          static_cast<double>(usage.ru_maxrss) * 1024 / 1e6, failure_of(status, limit)};
}

}  // namespace deckmesh::benchmarks
