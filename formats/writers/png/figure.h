#pragma once

#include <optional>
#include <string>

#include "formats/writers/png/canvas.h"

namespace deckmesh::png {

/// A colour, or stripes of two.
struct Paint {
  Pixel colour{};
  std::optional<Pixel> stripes{};

  Pixel at(int x, int y) const { return stripes && (x + y) % 12 < 4 ? *stripes : colour; }
};

struct Range {
  std::string label;
  double low = 0;
  double high = 0;
};

/// What is drawn around a picture.
struct Captions {
  std::string title;
  Range across;
  Range up;
  /// From black to white.
  std::optional<Range> greys{};
  std::vector<std::pair<Paint, std::string>> legend{};
};

/// The picture with its title, axes and legend.
Canvas figure_of(const Canvas& picture, const Captions& captions);

}  // namespace deckmesh::png
