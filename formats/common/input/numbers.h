#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string_view>

namespace deckmesh {

/// The finite number that the whole of `text` spells, in any locale.
inline std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

}  // namespace deckmesh
