#pragma once

#include <array>
#include <filesystem>
#include <vector>

namespace deckmesh::test {

using Rgb = std::array<unsigned char, 3>;

inline constexpr Rgb white{255, 255, 255};

/// A PNG file, as libpng reads it.
struct Picture {
  int width = 0;
  int height = 0;
  /// In rows from the top.
  std::vector<Rgb> pixels;

  explicit Picture(const std::filesystem::path& path);

  /// At shares of the width and the height, from the upper left.
  const Rgb& at(double across, double down) const {
    return pixels.at(static_cast<std::size_t>(down * height) * width +
                     static_cast<std::size_t>(across * width));
  }
};

inline bool is_red(const Rgb& pixel) {
  return pixel[0] > 90 && pixel[1] < 50 && pixel[2] < 50;
}

}  // namespace deckmesh::test
