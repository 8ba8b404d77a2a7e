#include "formats/readers/forbild/detectors.h"

#include <fmt/format.h>

#include <numbers>
#include <utility>

#include "kernel/analytic/analytic.h"

namespace deckmesh::forbild {
namespace {

using Form = DetectorType::Form;

constexpr double default_size = 40;
constexpr double default_radius = 100;

constexpr auto types = std::to_array<DetectorType>({
    {"Plane_xy", Form::plane},
    {"Plane_xz", Form::plane, "", {{}, {1, 0, 0}, {0, 0, 1}, {0, -1, 0}}},
    {"Plane_yz", Form::plane, "", {{}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}}},
    {"Plane", Form::plane, "norm() a_x() a_y()"},
    {"Cylindrical_z", Form::cylinder},
    {"Cylindrical", Form::cylinder, "axis()"},
    {"Spherical", Form::sphere},
});

class DetectorBuilder {
 public:
  DetectorBuilder(const Entry& entry, const DetectorOptions& options, Report& report)
      : entry_(entry), options_(options), report_(report) {}

  Panel plane(const Frame& frame) {
    const auto [x_low, x_high] = extent(0);
    const auto [y_low, y_high] = extent(1);
    return {frame, x_low, x_high, y_low, y_high};
  }

  /// It passes through the reference point, and bends toward the axis through the focus.
  Panel cylinder(const Vec3& axis) {
    const Vec3 to_focus = options_.focus - entry_.position();
    const Vec3 to_axis = to_focus - dot(to_focus, axis) * axis;
    const bool is_on_axis = length(to_axis) <= noise * length(to_focus);
    const Vec3 inward = is_on_axis ? -frame_along(axis).x : normalized(to_axis);
    Panel panel = plane({entry_.position(), cross(axis, inward), axis, inward});
    panel.bend_radius = is_on_axis ? radius() : options_.radius.value_or(length(to_axis));
    const double share = share_within_one_turn(panel.x_high - panel.x_low, panel.bend_radius);
    panel.x_low *= share;
    panel.x_high *= share;
    return panel;
  }

  SphericalCap sphere() {
    const auto [low, high] = extent(0);
    const double cap_radius = radius();
    const double width = (high - low) * share_within_one_turn(high - low, cap_radius);
    return {Frame{options_.focus}, cap_radius, width / 2 / cap_radius};
  }

 private:
  std::pair<double, double> extent(int axis) {
    const std::string_view low = axis == 0 ? "x1" : "y1";
    const std::string_view high = axis == 0 ? "x2" : "y2";
    if (entry_.find(low) == nullptr && entry_.find(high) == nullptr) {
      if (!options_.size && !std::exchange(warned_of_size_, true)) {
        report_.warn(entry_.type,
                     fmt::format("this detector has no extent, so {0} by {0} is assumed; "
                                 "give one with --detector-size",
                                 default_size));
      }
      const double size = options_.size ? (*options_.size)[axis] : default_size;
      return {-size / 2, size / 2};
    }
    if (entry_.number(low) > entry_.number(high)) {
      throw StatementError(entry_.type, fmt::format("{} must not be above {}", low, high));
    }
    if (entry_.number(low) == entry_.number(high)) {
      report_.warn(entry_.type,
                   fmt::format("this detector is empty, since {} equals {}", low, high));
    }
    return {entry_.number(low), entry_.number(high)};
  }

  double radius() {
    if (!options_.radius) {
      report_.warn(entry_.type,
                   fmt::format("this detector has no radius, so {} is assumed; give one "
                               "with --detector-radius",
                               default_radius));
    }
    return options_.radius.value_or(default_radius);
  }

  /// The share of an arc to keep, since more than a whole turn would lie on itself.
  double share_within_one_turn(double width, double bend_radius) {
    const double turn = 2 * std::numbers::pi * bend_radius;
    if (width <= turn) return 1;
    report_.warn(entry_.type, fmt::format("this detector is {:g} wide, so it is cut to one whole "
                                          "turn of {:g}",
                                          width, turn));
    return turn / width;
  }

  const Entry& entry_;
  const DetectorOptions& options_;
  Report& report_;
  bool warned_of_size_ = false;
};

}  // namespace

std::span<const DetectorType> detector_types() {
  return types;
}

OpenShape build_detector(const DetectorType& type, const Entry& entry,
                         const DetectorOptions& options, Report& report) {
  entry.allow_only(fmt::format("x1 x2 nx y1 y2 ny {}", type.keys));
  if (!entry.clips.empty()) throw StatementError(entry.type, "a detector takes no clip planes");
  DetectorBuilder builder(entry, options, report);
  if (type.form == Form::sphere) return builder.sphere();
  if (type.form == Form::cylinder) {
    return builder.cylinder(type.keys.empty() ? type.frame.z : entry.direction("axis"));
  }
  Frame frame = type.keys.empty() ? type.frame : entry.orientation("norm", report);
  frame.origin = entry.position();
  return builder.plane(frame);
}

}  // namespace deckmesh::forbild
