#include "kernel/detail/division.h"

#include <set>

#include "kernel/detail/fineness.h"
#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

double apart(double a, double b) {
  return std::abs(std::remainder(a - b, 360));
}

class Divider {
 public:
  Divider(std::span<const double> ordinary, std::span<const Focus> foci, bool is_loop,
          std::function<bool(double, double)> is_coarse)
      : ordinary_(ordinary), is_loop_(is_loop), is_coarse_(std::move(is_coarse)) {
    for (const Focus& focus : foci) {
      const double angle = azimuth_of(focus.point);
      foci_.emplace_back(angle - 360 >= ordinary.front() ? angle - 360 : angle, focus);
    }
    std::ranges::stable_sort(foci_, {}, [](const auto& entry) {
      return std::pair{!entry.second.is_touch, entry.second.pin};
    });
  }

  std::vector<Stop> run() {
    if (!is_loop_) fixed_ = {ordinary_.front(), ordinary_.back()};
    for (const auto& [angle, focus] : foci_) pin(angle, focus);
    // An ordinary corner right beside a pinned one would only make a sliver.
    std::vector<double> kept;
    for (const double angle : ordinary_) {
      if (room_at(angle) > ordinary_step_at(angle) / 50) kept.push_back(angle);
    }
    fixed_.insert(kept.begin(), kept.end());

    for (auto from = fixed_.begin(); from != fixed_.end(); ++from) {
      stops_.push_back({*from});
      const auto to = std::next(from);
      if (to != fixed_.end()) halve(*from, *to);
      if (to == fixed_.end() && is_loop_) halve(*from, *fixed_.begin() + 360);
    }
    for (Stop& stop : stops_) stop.angle -= is_loop_ && stop.angle >= 360 ? 360 : 0;
    std::ranges::sort(stops_, {}, &Stop::angle);
    return std::move(stops_);
  }

 private:
  /// How far the nearest fixed corner is.
  double room_at(double angle) const {
    if (fixed_.empty()) return 360;
    const auto after = fixed_.lower_bound(angle);
    return std::min(apart(angle, *(after == fixed_.end() ? fixed_.begin() : after)),
                    apart(angle, *std::prev(after == fixed_.begin() ? fixed_.end() : after)));
  }

  double ordinary_step_at(double angle) const {
    const auto after = std::ranges::upper_bound(ordinary_, angle);
    if (after != ordinary_.begin() && after != ordinary_.end()) return *after - *std::prev(after);
    return is_loop_ ? ordinary_.front() + 360 - ordinary_.back() : ordinary_[1] - ordinary_[0];
  }

  void pin(double angle, const Focus& focus) {
    if (!is_loop_ && !(angle > ordinary_.front() && angle < ordinary_.back())) return;
    const double near = degrees(std::sqrt(2 * focus.pin));
    if (!(near < std::min(room_at(angle), focus.is_touch ? 360 : ordinary_step_at(angle) / 2)))
      return;
    // What was meant to be a round angle keeps its exact sine.
    const double round = std::round(angle * 4) / 4;
    if (std::abs(angle - round) < 1e-11) angle = is_loop_ && round == 360 ? 0 : round;
    fixed_.insert(angle);
  }

  void halve(double from, double to) {
    const double middle = (from + to) / 2;
    const double reach_squared = std::pow(radians(to - from) / 2, 2);
    const auto is_too_near = [&](const std::pair<double, Focus>& entry) {
      return reach_squared >
             entry.second.widest_square(std::pow(radians(apart(middle, entry.first)), 2));
    };
    if (to - from <= 1.000001 * ordinary_step_at(middle) &&
        std::ranges::none_of(foci_, is_too_near) && !(is_coarse_ && is_coarse_(from, to)))
      return;
    check_facet_count(4.0 * static_cast<double>(stops_.size()));
    halve(from, middle);
    stops_.push_back({middle});
    halve(middle, to);
  }

  std::span<const double> ordinary_;
  bool is_loop_;
  std::function<bool(double, double)> is_coarse_;
  std::vector<std::pair<double, Focus>> foci_;
  std::set<double> fixed_;
  std::vector<Stop> stops_;
};

}  // namespace

double azimuth_of(const Vec3& point) {
  const double angle = degrees(std::atan2(point.y, point.x));
  return angle >= 0 ? angle : (angle + 360 < 360 ? angle + 360 : 0);
}

std::vector<Stop> divide_circle(std::span<const double> ordinary, std::span<const Focus> foci,
                                const std::function<bool(double, double)>& is_coarse) {
  return Divider(ordinary, foci, true, is_coarse).run();
}

std::vector<Stop> divide_arc(std::span<const double> ordinary, std::span<const Focus> foci) {
  return Divider(ordinary, foci, false, {}).run();
}

std::vector<double> even_angles(double first, double last, int steps) {
  std::vector<double> angles(steps + 1, last);
  for (int i = 0; i < steps; ++i) angles[i] = first + (last - first) * i / steps;
  return angles;
}

}  // namespace deckmesh
