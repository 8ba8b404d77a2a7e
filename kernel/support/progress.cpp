#include "kernel/support/progress.h"

#include <algorithm>
#include <atomic>

namespace deckmesh {
namespace {

std::atomic<bool> is_watched = false;
std::atomic<const char*> shown_name = nullptr;
std::atomic<std::size_t> all_steps = 0;
std::atomic<std::size_t> done_steps = 0;

bool take_turn(const char* name) {
  const char* none = nullptr;
  return is_watched && shown_name.compare_exchange_strong(none, name);
}

}  // namespace

Stage::Stage(const char* name, std::size_t steps) : is_shown_(take_turn(name)) {
  if (is_shown_) all_steps = steps;
}

Stage::~Stage() {
  if (!is_shown_) return;
  all_steps = 0;
  done_steps = 0;
  shown_name = nullptr;
}

void Stage::advance(std::size_t steps) const {
  if (is_shown_) done_steps.fetch_add(steps, std::memory_order_relaxed);
}

Progress current_progress() {
  const auto all = static_cast<double>(all_steps);
  if (all == 0) return {shown_name};
  return {shown_name, std::min(1.0, static_cast<double>(done_steps) / all)};
}

void watch_progress() {
  is_watched = true;
}

}  // namespace deckmesh
