#pragma once

#include "formats/writers/png/canvas.h"

// One line of UTF-8 in DejaVu Sans. `size` is the height of the font in pixels.
namespace deckmesh::png {

int text_width(std::string_view text, int size);

/// (x, y) is halfway up the digits. `anchor` is from 0 at the start of the text to 1 at its end.
void draw_text(Canvas& canvas, std::string_view text, int size, int x, int y, const Pixel& colour,
               double anchor = 0);

}  // namespace deckmesh::png
