#pragma once

#include <cstddef>
#include <optional>

namespace deckmesh {

/// A stretch of work, for a progress bar. Those within another are not shown.
class Stage {
 public:
  /// `name` must be a literal. With no steps, the amount of work is unknown.
  explicit Stage(const char* name, std::size_t steps = 0);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

  /// Any thread may call this.
  void advance(std::size_t steps = 1) const;

 private:
  bool is_shown_;
};

struct Progress {
  /// Null between stages.
  const char* stage = nullptr;
  /// From 0 to 1, if it is known.
  std::optional<double> share{};
};

/// Any thread may ask. Stages cost nothing until `watch_progress` is called.
Progress current_progress();
void watch_progress();

}  // namespace deckmesh
