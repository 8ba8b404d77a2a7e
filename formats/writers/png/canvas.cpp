#include "formats/writers/png/canvas.h"

#include <png.h>

#include <cmath>
#include <stdexcept>

namespace deckmesh::png {

void Canvas::blend(int x, int y, const Pixel& colour, double cover) {
  if (x < 0 || x >= width_ || y < 0 || y >= height_) return;
  Pixel& pixel = at(x, y);
  for (std::size_t i = 0; i < 3; ++i)
    pixel[i] = static_cast<std::uint8_t>(std::lround(std::lerp(pixel[i], colour[i], cover)));
}

void Canvas::fill(int left, int top, int width, int height, const Pixel& colour) {
  for (int y = top; y < top + height; ++y) {
    for (int x = left; x < left + width; ++x) blend(x, y, colour);
  }
}

void Canvas::write(Output& out) const {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width_;
  image.height = height_;
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, 0);
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels_.data(), 0, nullptr) == 0)
    throw std::runtime_error(image.message);
  out.write(std::string_view(bytes).substr(0, size));
}

}  // namespace deckmesh::png
