#include "kernel/job.h"

#include <tbb/task_arena.h>

#include <algorithm>
#include <utility>

#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

thread_local Job* job_of_thread = nullptr;

}  // namespace

std::atomic<unsigned> stopped_jobs = 0;

Job::~Job() {
  if (is_stopped_) --stopped_jobs;
}

void Job::run(const std::function<void()>& work) {
  const auto run_here = [&] {
    const WorkingFor scope(this);
    stop_if_asked();
    work();
  };
  if (threads_ == 0 || threads_ >= static_cast<unsigned>(tbb::this_task_arena::max_concurrency())) {
    run_here();
  } else {
    tbb::task_arena(static_cast<int>(threads_)).execute(run_here);
  }
}

Progress Job::progress() const {
  const auto all = static_cast<double>(all_steps_);
  if (all == 0) return {stage_};
  return {stage_, std::min(1.0, static_cast<double>(done_steps_) / all)};
}

void Job::stop() {
  if (!is_stopped_.exchange(true)) ++stopped_jobs;
}

Job* current_job() {
  return job_of_thread;
}

WorkingFor::WorkingFor(Job* job) : before_(std::exchange(job_of_thread, job)) {}

WorkingFor::~WorkingFor() {
  job_of_thread = before_;
}

void stop_this_job_if_asked() {
  if (job_of_thread != nullptr && job_of_thread->is_stopped_) throw Stopped();
}

Stage::Stage(const char* name, std::size_t steps) {
  stop_if_asked();
  const char* none = nullptr;
  if (job_of_thread == nullptr || !job_of_thread->stage_.compare_exchange_strong(none, name))
    return;
  shown_in_ = job_of_thread;
  shown_in_->all_steps_ = steps;
}

Stage::~Stage() {
  if (shown_in_ == nullptr) return;
  shown_in_->all_steps_ = 0;
  shown_in_->done_steps_ = 0;
  shown_in_->stage_ = nullptr;
}

void Stage::advance(std::size_t steps) const {
  stop_if_asked();
  if (shown_in_ != nullptr) shown_in_->done_steps_.fetch_add(steps, std::memory_order_relaxed);
}

}  // namespace deckmesh
