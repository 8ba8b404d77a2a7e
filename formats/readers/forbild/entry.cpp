#include "formats/readers/forbild/entry.h"

#include <fmt/format.h>

#include "kernel/geometry/angles.h"

namespace deckmesh::forbild {
namespace {

// As cosines. Six digits are common in decks that programs wrote, and three in those typed by hand.
constexpr double unnoticed_skew = 1e-5;
constexpr double greatest_skew = 2e-3;

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    words.push_back(text.substr(0, text.find(' ')));
    text.remove_prefix(std::min(text.size(), words.back().size() + 1));
  }
  return words;
}

}  // namespace

void Entry::allow_only(std::string_view keys) const {
  const std::string all_keys = fmt::format("x y z center() {}", keys);
  const std::vector<std::string_view> allowed = words_of(all_keys);
  for (const Setting& setting : settings) {
    const std::string written =
        setting.name + (std::holds_alternative<Vec3>(setting.value) ? "()" : "");
    if (std::ranges::find(allowed, written) != allowed.end()) continue;
    throw StatementError(setting.key, fmt::format("unknown key '{}' for {}, which takes {}",
                                                  written, type.text, list_of(allowed)));
  }
}

void Entry::drop_redundant(std::string_view keys) {
  const std::vector<std::string_view> allowed = words_of(keys);
  const std::string ending =
      lower_case(type.text.substr(std::max<std::size_t>(type.text.size(), 2) - 2));
  const int axis = ending == "_x" ? 0 : (ending == "_y" ? 1 : (ending == "_z" ? 2 : -1));
  const bool has_two_ends = lower_case(type.text).starts_with("cone");
  std::erase_if(settings, [&](const Setting& setting) {
    const auto* vector = std::get_if<Vec3>(&setting.value);
    const std::string& name = setting.name;
    if (std::ranges::count(allowed, vector != nullptr ? name + "()" : name) != 0) return false;
    if (vector == nullptr)
      return (name == "dx" || name == "dy" || name == "dz") && std::get<double>(setting.value) == 0;
    if (*vector == Vec3{}) return false;
    const Vec3 along = normalized(*vector);
    if (name == "axis" && axis >= 0)
      return (has_two_ends ? along : absolute(along)) == unit_vector(axis);
    return (axis >= 0 || same_word(type.text, "Sphere")) && name.size() == 3 &&
           name.starts_with("a_") && name[2] >= 'x' && name[2] <= 'z' &&
           along == unit_vector(name[2] - 'x');
  });
}

const Setting* Entry::find(std::string_view name) const {
  const auto found = std::ranges::find(settings, name, &Setting::name);
  return found == settings.end() ? nullptr : &*found;
}

double Entry::number(std::string_view name) const {
  const Setting* setting = find(name);
  return setting == nullptr ? 0 : std::get<double>(setting->value);
}

double Entry::size(std::string_view name) const {
  const double value = number(name);
  if (value >= 0) return std::abs(value);
  throw StatementError(find(name)->key,
                       fmt::format("{} is {:g}, but a size cannot be negative", name, value));
}

Vec3 Entry::point(std::string_view name) const {
  const Setting* setting = find(name);
  return setting == nullptr ? Vec3{} : std::get<Vec3>(setting->value);
}

Vec3 Entry::position() const {
  const Setting* centre = find("center");
  if (centre == nullptr) return {number("x"), number("y"), number("z")};
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name(1, "xyz"[axis]);
    if (find(name) != nullptr && number(name) != point("center")[axis])
      throw StatementError(centre->key,
                           "give either center() or x, y and z, not both, as they differ");
  }
  return point("center");
}

Vec3 Entry::direction(std::string_view name) const {
  const Setting* setting = find(name);
  if (setting == nullptr) {
    throw StatementError(type,
                         fmt::format("{} needs a direction, such as {}(0,0,1)", type.text, name));
  }
  if (point(name) == Vec3{}) throw StatementError(setting->key, "a direction cannot be (0,0,0)");
  return normalized(point(name));
}

Frame Entry::orientation(std::string_view z_name, Report& report) const {
  const std::array<std::string_view, 3> names{"a_x", "a_y", z_name};
  // The z axis comes first, as it is the one to keep when the others are squared up.
  std::vector<int> given;
  for (const int axis : {2, 0, 1}) {
    if (find(names[axis]) != nullptr) given.push_back(axis);
  }
  if (given.size() < 2) {
    throw StatementError(type, fmt::format("{} needs two of the directions a_x(), a_y() and {}()",
                                           type.text, z_name));
  }
  for (std::size_t j = 1; j < given.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      const double skew = dot(direction(names[given[i]]), direction(names[given[j]]));
      if (std::abs(skew) <= unnoticed_skew) continue;
      const Token& key = find(names[given[j]])->key;
      const std::string fault = fmt::format(
          "{} and {} are not at right angles, but {:.6g} degrees apart", names[given[i]],
          names[given[j]], degrees(std::acos(std::clamp(skew, -1.0, 1.0))));
      if (std::abs(skew) > greatest_skew) throw StatementError(key, fault);
      report.warn(key, fault + "; that is taken for rounding, and squared up");
    }
  }
  std::array<Vec3, 3> axes;
  const Vec3 first = direction(names[given[0]]);
  const Vec3 second = direction(names[given[1]]);
  axes[given[0]] = first;
  axes[given[1]] = normalized(second - dot(first, second) * first);
  const int last = 3 - given[0] - given[1];
  axes[last] = cross(axes[(last + 1) % 3], axes[(last + 2) % 3]);
  return {position(), axes[0], axes[1], axes[2]};
}

}  // namespace deckmesh::forbild
