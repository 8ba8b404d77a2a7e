#pragma once

#include <condition_variable>
#include <string>
#include <thread>

#include "kernel/job.h"

namespace deckmesh::cli {

/// Standard output and standard error. Only a terminal gets colour and a progress bar.
class Terminal {
 public:
  Terminal() = default;
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  /// From now on, a job that takes more than a moment shows a bar. It must outlive this.
  void show_progress(const Job& job);

  /// These two throw std::system_error if they cannot write. The second colours severities.
  void print_result(std::string_view text);
  void print_findings(const std::string& text);
  /// To standard error, with severities in colour.
  void print_remark(const std::string& text);

 private:
  void draw_bar(const Progress& progress, std::size_t tick);
  void erase_bar();

  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_ending_ = false;
  bool has_bar_ = false;
  std::thread painter_;
};

}  // namespace deckmesh::cli
