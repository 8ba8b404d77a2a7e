#include "formats/writers/png/text.h"

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

#include <fmt/format.h>

#include <cmath>

#include "formats/common/characters.h"
#include "formats/common/output/embedded.h"

namespace deckmesh::png {
namespace {

stbtt_fontinfo font_in(std::string_view bytes) {
  stbtt_fontinfo info{};
  const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
  stbtt_InitFont(&info, data, stbtt_GetFontOffsetForIndex(data, 0));
  return info;
}

/// Null if neither font has the character.
const stbtt_fontinfo* font_for(int code) {
  static const stbtt_fontinfo usual = font_in(embedded::font);
  if (stbtt_FindGlyphIndex(&usual, code) != 0) return &usual;
  if (embedded::east_asian_font.empty()) return nullptr;
  static const stbtt_fontinfo east_asian = font_in(embedded::east_asian_font);
  return stbtt_FindGlyphIndex(&east_asian, code) != 0 ? &east_asian : nullptr;
}

/// Calls `visit(font, glyph, x, scale)` for each character, and returns the width of all. One that
/// no font has is spelt out by its number, so that names still differ.
template <class Visit>
float lay_out(std::string_view text, int size, const Visit& visit) {
  float x = 0;
  const auto put = [&](const stbtt_fontinfo& font, int code) {
    const float scale = stbtt_ScaleForMappingEmToPixels(&font, static_cast<float>(size));
    const int glyph = stbtt_FindGlyphIndex(&font, code);
    visit(font, glyph, x, scale);
    int advance = 0;
    stbtt_GetGlyphHMetrics(&font, glyph, &advance, nullptr);
    x += scale * static_cast<float>(advance);
  };
  while (!text.empty()) {
    const auto code = static_cast<int>(take_character(text));
    if (const stbtt_fontinfo* font = font_for(code)) {
      put(*font, code);
    } else {
      for (const char c : fmt::format("<{:04X}>", code)) put(*font_for(c), c);
    }
  }
  return x;
}

}  // namespace

int text_width(std::string_view text, int size) {
  return static_cast<int>(
      std::ceil(lay_out(text, size, [](const stbtt_fontinfo&, int, float, float) {})));
}

void draw_text(Canvas& canvas, std::string_view text, int size, int x, int y, const Pixel& colour,
               double anchor) {
  const int start = x - static_cast<int>(anchor * text_width(text, size));
  const int baseline = y + size * 3 / 8;
  lay_out(text, size, [&](const stbtt_fontinfo& font, int glyph, float offset, float scale) {
    int width = 0;
    int height = 0;
    int left = 0;
    int top = 0;
    unsigned char* cover = stbtt_GetGlyphBitmapSubpixel(
        &font, scale, scale, offset - std::floor(offset), 0, glyph, &width, &height, &left, &top);
    for (int i = 0; cover != nullptr && i < width * height; ++i)
      canvas.blend(start + static_cast<int>(offset) + left + i % width, baseline + top + i / width,
                   colour, cover[i] / 255.0);
    stbtt_FreeBitmap(cover, nullptr);
  });
}

}  // namespace deckmesh::png
