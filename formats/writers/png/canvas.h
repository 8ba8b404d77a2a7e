#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "formats/common/output/output_files.h"

namespace deckmesh::png {

/// Red, green and blue in sRGB.
using Pixel = std::array<std::uint8_t, 3>;

/// Pixels in rows from the top. It starts out white, and what is drawn beyond its edges is lost.
class Canvas {
 public:
  Canvas(int width, int height)
      : width_(width),
        height_(height),
        pixels_(static_cast<std::size_t>(width) * height, {255, 255, 255}) {}

  int width() const { return width_; }
  int height() const { return height_; }
  Pixel& at(int x, int y) { return pixels_[static_cast<std::size_t>(y) * width_ + x]; }
  const Pixel& at(int x, int y) const { return pixels_[static_cast<std::size_t>(y) * width_ + x]; }

  /// `cover` is from 0 for the old colour to 1 for the new.
  void blend(int x, int y, const Pixel& colour, double cover = 1);
  void fill(int left, int top, int width, int height, const Pixel& colour);

  void write(Output& out) const;

 private:
  int width_;
  int height_;
  std::vector<Pixel> pixels_;
};

}  // namespace deckmesh::png
