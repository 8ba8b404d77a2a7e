#include "formats/writers/png/figure.h"

#include <algorithm>
#include <cmath>

#include "formats/writers/png/text.h"
#include "kernel/support/words.h"

namespace deckmesh::png {
namespace {

constexpr Pixel ink{32, 36, 42};

struct Tick {
  /// From 0 at the low end to 1 at the high.
  double share;
  std::string text;
};

/// At round numbers, with no more than `most` steps in the range.
std::vector<Tick> ticks_of(const Range& range, int most) {
  const double span = range.high - range.low;
  const double least = span / std::max(2, most);
  double step = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {2.0, 2.5, 2.0}) step *= step < least ? factor : 1;
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  std::vector<Tick> ticks;
  for (int i = 0; i <= most + 2; ++i) {
    const double value = (std::ceil(range.low / step - 1e-9) + i) * step + 0.0;
    if (value > range.high + 1e-9 * step) break;
    const std::string digits = decimals > 6 || step > 1e9
                                   ? fmt::format("{:.12g}", std::abs(value))
                                   : fmt::format("{:.{}f}", std::abs(value), decimals);
    ticks.push_back({(value - range.low) / span, (value < 0 ? "\u2212" : "") + digits});
  }
  return ticks;
}

class Figure {
 public:
  Figure(const Canvas& picture, const Captions& captions)
      : picture_(picture),
        captions_(captions),
        em_(std::max(13, std::max(picture.width(), picture.height()) / 48)),
        stroke_(1 + em_ / 30),
        up_ticks_(ticks_of(captions.up, picture.height() / (4 * em_))),
        left_(std::max(widest(up_ticks_), text_width(captions.up.label, em_)) + 3 * em_ / 2),
        top_(4 * em_),
        side_height_(std::max(picture.height(), 14 * em_)),
        grey_height_(captions.greys
                         ? side_height_ - row_height() * static_cast<int>(captions.legend.size())
                         : 0),
        grey_ticks_(captions.greys ? ticks_of(*captions.greys, grey_height_ / (3 * em_))
                                   : std::vector<Tick>{}),
        legend_(fitting_legend()),
        canvas_(std::max(side() + side_width(), left_ + text_width(captions.title, em_)) + em_,
                top_ + side_height_ + 4 * em_) {}

  Canvas draw() {
    draw_text(canvas_, captions_.title, em_, left_, 5 * em_ / 4, ink);
    draw_framed(left_, top_, picture_.width(), picture_.height(),
                [&](int x, int y) { return picture_.at(x, y); });
    draw_axes();
    if (captions_.greys) draw_greys(*captions_.greys);
    int y = top_ + grey_height_ + (captions_.greys ? em_ : 0);
    for (const auto& entry : legend_) {
      if (entry.first)
        draw_framed(side(), y, em_, em_, [&](int i, int j) { return entry.first->at(i, j); });
      draw_text(canvas_, entry.second, em_, side() + 3 * em_ / 2, y + em_ / 2, ink);
      y += row_height();
    }
    return std::move(canvas_);
  }

 private:
  using Legend = std::vector<std::pair<std::optional<Paint>, std::string>>;

  int row_height() const { return 3 * em_ / 2; }
  int side() const { return left_ + picture_.width() + 2 * em_; }

  int widest(const std::vector<Tick>& ticks) const {
    int result = 0;
    for (const Tick& tick : ticks) result = std::max(result, text_width(tick.text, em_));
    return result;
  }

  int side_width() const {
    int result = std::max(widest(grey_ticks_) + 2 * em_,
                          captions_.greys ? text_width(captions_.greys->label, em_) : 0);
    for (const auto& [paint, text] : legend_)
      result = std::max(result, 3 * em_ / 2 + text_width(text, em_));
    return result;
  }

  Legend fitting_legend() const {
    constexpr std::size_t longest = 40;
    const auto most = static_cast<std::size_t>(side_height_ / row_height());
    Legend result;
    for (const auto& [paint, text] : captions_.legend) {
      if (result.size() + 1 == most && captions_.legend.size() > most) {
        result.emplace_back(std::nullopt,
                            fmt::format("and {} more", captions_.legend.size() - result.size()));
        break;
      }
      result.emplace_back(paint, fmt::format("{}{}", start_of(text, longest),
                                             text.size() > longest ? "\u2026" : ""));
    }
    return result;
  }

  template <class ColourAt>
  void draw_framed(int left, int top, int width, int height, const ColourAt& colour_at) {
    canvas_.fill(left - stroke_, top - stroke_, width + 2 * stroke_, height + 2 * stroke_, ink);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) canvas_.blend(left + x, top + y, colour_at(x, y));
    }
  }

  static int place_of(const Tick& tick, int length) {
    return static_cast<int>(std::lround(tick.share * length - 0.5));
  }

  void draw_axes() {
    const int bottom = top_ + picture_.height();
    const int room = std::max(5 * em_, widest(ticks_of(captions_.across, 10)) + 2 * em_);
    for (const Tick& tick : ticks_of(captions_.across, picture_.width() / room)) {
      const int x = left_ + place_of(tick, picture_.width());
      canvas_.fill(x, bottom, stroke_, em_ / 3, ink);
      draw_text(canvas_, tick.text, em_, x, bottom + 9 * em_ / 8, ink, 0.5);
    }
    draw_text(canvas_, captions_.across.label, em_, left_ + picture_.width() / 2,
              bottom + 11 * em_ / 4, ink, 0.5);
    for (const Tick& tick : up_ticks_) {
      const int y = bottom - 1 - place_of(tick, picture_.height());
      canvas_.fill(left_ - em_ / 3, y, em_ / 3, stroke_, ink);
      draw_text(canvas_, tick.text, em_, left_ - 2 * em_ / 3, y, ink, 1);
    }
    draw_text(canvas_, captions_.up.label, em_, left_ - 2 * em_ / 3, top_ - 5 * em_ / 4, ink, 1);
  }

  void draw_greys(const Range& greys) {
    draw_text(canvas_, greys.label, em_, side(), top_ - 5 * em_ / 4, ink);
    draw_framed(side(), top_, em_, grey_height_, [&](int /*x*/, int y) {
      const auto grey = static_cast<std::uint8_t>(255 - 255 * y / (grey_height_ - 1));
      return Pixel{grey, grey, grey};
    });
    for (const Tick& tick : grey_ticks_) {
      const int y = top_ + grey_height_ - 1 - place_of(tick, grey_height_);
      canvas_.fill(side() + em_, y, em_ / 3, stroke_, ink);
      draw_text(canvas_, tick.text, em_, side() + 5 * em_ / 3, y, ink);
    }
  }

  const Canvas& picture_;
  const Captions& captions_;
  /// The size of the text, which all other sizes follow.
  int em_;
  int stroke_;
  std::vector<Tick> up_ticks_;
  // Of the picture.
  int left_;
  int top_;
  int side_height_;
  int grey_height_;
  std::vector<Tick> grey_ticks_;
  Legend legend_;
  Canvas canvas_;
};

}  // namespace

Canvas figure_of(const Canvas& picture, const Captions& captions) {
  return Figure(picture, captions).draw();
}

}  // namespace deckmesh::png
