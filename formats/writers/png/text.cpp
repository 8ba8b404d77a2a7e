#include "formats/writers/png/text.h"

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

#include <bit>
#include <cmath>

#include "formats/common/output/embedded.h"
#include "kernel/support/words.h"

namespace deckmesh::png {
namespace {

const stbtt_fontinfo& font() {
  static const stbtt_fontinfo loaded = [] {
    stbtt_fontinfo info{};
    stbtt_InitFont(&info, reinterpret_cast<const unsigned char*>(embedded::font.data()), 0);
    return info;
  }();
  return loaded;
}

/// Calls `visit(glyph, x, scale)` for each character, and returns the width of all.
template <class Visit>
float lay_out(std::string_view text, int size, const Visit& visit) {
  const float scale = stbtt_ScaleForMappingEmToPixels(&font(), static_cast<float>(size));
  float x = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto first = static_cast<unsigned char>(text[at++]);
    unsigned code = first & (0x7FU >> std::countl_one(first));
    for (; at < text.size() && continues_character(text[at]); ++at)
      code = code << 6U | (text[at] & 0x3FU);
    const int glyph = stbtt_FindGlyphIndex(&font(), static_cast<int>(code & 0x1FFFFFU));
    visit(glyph, x, scale);
    int advance = 0;
    stbtt_GetGlyphHMetrics(&font(), glyph, &advance, nullptr);
    x += scale * static_cast<float>(advance);
  }
  return x;
}

}  // namespace

int text_width(std::string_view text, int size) {
  return static_cast<int>(std::ceil(lay_out(text, size, [](int, float, float) {})));
}

void draw_text(Canvas& canvas, std::string_view text, int size, int x, int y, const Pixel& colour,
               double anchor) {
  const int start = x - static_cast<int>(anchor * text_width(text, size));
  const int baseline = y + size * 3 / 8;
  lay_out(text, size, [&](int glyph, float offset, float scale) {
    int width = 0;
    int height = 0;
    int left = 0;
    int top = 0;
    unsigned char* cover = stbtt_GetGlyphBitmapSubpixel(
        &font(), scale, scale, offset - std::floor(offset), 0, glyph, &width, &height, &left, &top);
    for (int i = 0; cover != nullptr && i < width * height; ++i)
      canvas.blend(start + static_cast<int>(offset) + left + i % width, baseline + top + i / width,
                   colour, cover[i] / 255.0);
    stbtt_FreeBitmap(cover, nullptr);
  });
}

}  // namespace deckmesh::png
