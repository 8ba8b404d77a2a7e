#pragma once

#include <atomic>
#include <cstddef>

// How work answers to the `Job` of kernel/job.h that runs it. Without a job, these do nothing.
namespace deckmesh {

class Job;

/// A stretch of work, for a progress bar. Those within another are not shown.
class Stage {
 public:
  /// `name` must be a literal. With no steps, the amount of work is unknown.
  explicit Stage(const char* name, std::size_t steps = 0);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

  /// Any thread may call this. Like the constructor, it calls `stop_if_asked`.
  void advance(std::size_t steps = 1) const;

 private:
  Job* shown_in_ = nullptr;
};

extern std::atomic<unsigned> stopped_jobs;
void stop_this_job_if_asked();

/// Throws Stopped if this thread's job is. It costs one load, so any long loop can call it.
inline void stop_if_asked() {
  if (stopped_jobs.load(std::memory_order_relaxed) != 0) stop_this_job_if_asked();
}

/// That of this thread, or null.
Job* current_job();

/// For its lifetime, this thread works for that job.
class WorkingFor {
 public:
  explicit WorkingFor(Job* job);
  WorkingFor(const WorkingFor&) = delete;
  WorkingFor& operator=(const WorkingFor&) = delete;
  ~WorkingFor();

 private:
  Job* before_;
};

}  // namespace deckmesh
