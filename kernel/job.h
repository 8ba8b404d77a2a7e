#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>

namespace deckmesh {

struct Progress {
  /// What is being done, such as "cutting". It is null between stages.
  const char* stage = nullptr;
  /// From 0 to 1, if it is known.
  std::optional<double> share{};
};

/// What the work of a `Job` throws once that is stopped. It has then written no file.
class Stopped : public std::exception {
 public:
  const char* what() const noexcept override { return "the job was stopped"; }
};

/// Lets other threads watch and stop some work of the library. Jobs do not affect each other.
class Job {
 public:
  /// It uses at most that many threads. With zero, it uses one for each core.
  explicit Job(unsigned threads = 0) : threads_(threads) {}
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  /// Calls `work` on this thread, and throws what that throws.
  void run(const std::function<void()>& work);

  // Any thread may call these two.
  Progress progress() const;
  void stop();

 private:
  friend class Stage;
  friend void stop_this_job_if_asked();

  unsigned threads_;
  std::atomic<bool> is_stopped_ = false;
  std::atomic<const char*> stage_ = nullptr;
  std::atomic<std::size_t> all_steps_ = 0;
  std::atomic<std::size_t> done_steps_ = 0;
};

}  // namespace deckmesh
