#include "converters/slice.h"

#include <map>

#include "converters/steps/pixel_section.h"
#include "formats/common/output/colours.h"
#include "formats/common/output/output_files.h"
#include "formats/writers/png/figure.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

using png::Paint;
using png::Pixel;
using Window = std::array<double, 2>;

constexpr int largest_picture = 10'000;
constexpr Paint overlap_paint{{226, 32, 40}, Pixel{110, 0, 8}};
constexpr Paint void_paint{{24, 24, 32}, Pixel{255, 214, 10}};
constexpr Paint unknown_paint{{70, 120, 200}, Pixel{190, 215, 250}};

void check(const SliceOptions& options, const std::filesystem::path& output) {
  format_among({".png"}, output, options.format);
  if (options.axis < 0 || options.axis > 2) throw InputError("the axis of a slice is 0, 1 or 2");
  if (options.size < 1 || options.size > largest_picture)
    throw InputError(fmt::format("--size must be from 1 to {}", largest_picture));
  if (options.window && !((*options.window)[0] < (*options.window)[1]))
    throw InputError(
        "--window takes the density that is black and then a higher one that is white, such as "
        "1.0,1.1");
  if (options.window && options.regions)
    throw InputError("--window is for densities, so it cannot go with --regions");
}

Pixel pixel_of(const Colour& colour) {
  const auto byte = [&](std::size_t i) {
    return static_cast<std::uint8_t>(std::lround(255 * std::clamp(colour[i], 0.0, 1.0)));
  };
  return {byte(0), byte(1), byte(2)};
}

class Painter {
 public:
  Painter(const Prepared& prepared, const PixelSection& section)
      : prepared_(prepared), model_(prepared.model()), section_(section) {
    for (const Index shown : section.middles()) ++areas_[shown];
  }

  Window whole_window() const {
    double highest = 0;
    for (const auto& [region, area] : areas_) {
      if (region < model_.regions.size())
        highest = std::max(highest, density_of(model_, model_.regions[region]).value_or(0));
    }
    return {0, highest > 0 ? highest : 1};
  }

  png::Canvas densities(const Window& window, png::Captions& captions) const {
    const auto paint_of = [&](Index region) {
      const std::optional<double> density =
          region == PixelSection::nothing ? 0.0 : density_of(model_, model_.regions[region]);
      if (!density) return unknown_paint;
      const double grey = (*density - window[0]) / (window[1] - window[0]);
      return Paint{pixel_of({grey, grey, grey})};
    };
    captions.greys = {"g/cm\u00B3", window[0], window[1]};
    if (std::ranges::any_of(
            areas_, [&](const auto& entry) { return paint_of(entry.first).stripes.has_value(); }))
      captions.legend.emplace_back(unknown_paint, "unknown");
    return paint(paint_of, false);
  }

  /// The legend has the faults first, and then the largest.
  png::Canvas regions(png::Captions& captions) const {
    if (areas_.contains(PixelSection::overlap))
      captions.legend.emplace_back(overlap_paint, "overlap");
    if (areas_.contains(PixelSection::cavity)) captions.legend.emplace_back(void_paint, "void");
    std::map<std::string_view, std::size_t> kinds;
    for (const auto& [region, area] : areas_) {
      if (region < model_.regions.size()) kinds[colour_key(part_of(region))] += area;
    }
    std::vector<std::pair<std::string_view, std::size_t>> by_area(kinds.begin(), kinds.end());
    std::ranges::stable_sort(by_area, std::greater(), [](const auto& kind) { return kind.second; });
    std::map<std::string_view, Paint> paints;
    for (const auto& [kind, area] : by_area) {
      const Paint next{pixel_of(distinct_colour(paints.size()))};
      captions.legend.emplace_back(paints[kind] = next, kind);
    }

    return paint(
        [&](Index region) {
          if (region == PixelSection::overlap) return overlap_paint;
          if (region == PixelSection::cavity) return void_paint;
          if (region == PixelSection::nothing) return Paint{{255, 255, 255}};
          // What is too thin to be at the middle of any pixel is not in the legend.
          const auto known = paints.find(colour_key(part_of(region)));
          return known == paints.end() ? Paint{{128, 128, 128}} : known->second;
        },
        true);
  }

 private:
  Index part_number(Index region) const {
    return region < model_.regions.size() ? prepared_.selection.part_of_region[region] : region;
  }
  const Part& part_of(Index region) const {
    return prepared_.selection.solids[part_number(region)];
  }

  template <class PaintOf>
  png::Canvas paint(const PaintOf& paint_of, bool with_outlines) const {
    png::Canvas canvas(section_.width(), section_.height());
    parallel_for(canvas.height(), [&](std::size_t row) {
      const auto y = static_cast<int>(row);
      for (int x = 0; x < canvas.width(); ++x) {
        const PixelSection::Samples samples = section_.samples(x, y);
        Colour sum{};
        for (const Index sample : samples) {
          const Pixel pixel = paint_of(sample).at(x, y);
          for (std::size_t i = 0; i < 3; ++i) sum[i] += pixel[i] / (255.0 * samples.size());
        }
        canvas.at(x, y) = pixel_of(sum);
        if (with_outlines) canvas.blend(x, y, {32, 36, 42}, 0.7 * border_share(x, y));
      }
    });
    return canvas;
  }

  /// How much of a pixel an outline covers. Parts of one colour would else run together.
  double border_share(int x, int y) const {
    const auto part_at = [&](int i, int j) { return part_number(section_.middle(i, j)); };
    int others = 0;
    for (int i = 0; i < 9; ++i)
      others += part_at(x + i % 3 - 1, y + i / 3 - 1) != part_at(x, y) ? 1 : 0;
    return std::min(1.0, others / 4.0);
  }

  const Prepared& prepared_;
  const Model& model_;
  const PixelSection& section_;
  /// The pixels of each region and mark.
  std::map<Index, std::size_t> areas_;
};

png::Captions captions_of(const Model& model, const SliceOptions& options,
                          const PixelSection& section) {
  const auto range = [&](std::size_t which, int pixels) {
    const int axis = section.axis(which);
    return png::Range{fmt::format("{} ({})", "xyz"[axis], model.unit.name), section.corner()[axis],
                      section.corner()[axis] + pixels * section.pixel_size()};
  };
  return {
      fmt::format("{} = {:.12g} {}", "xyz"[options.axis], options.position + 0.0, model.unit.name),
      range(0, section.width()), range(1, section.height())};
}

}  // namespace

Slice slice(const Model& model, const std::filesystem::path& output, const SliceOptions& options,
            Diagnostics& diagnostics) {
  check(options, output);
  OutputFiles files(model.files);
  files.check(output);
  const bool shows_regions = options.regions || !knows_any_density(model);
  if (shows_regions && options.window)
    throw InputError(
        "--window needs densities, and this deck has none; give them with --materials");
  const Prepared prepared = prepare_for_sampling(model, options.parts, diagnostics);
  const PixelSection section(prepared, options, shows_regions, diagnostics);

  const Painter painter(prepared, section);
  png::Captions captions = captions_of(model, options, section);
  const std::optional<Window> window =
      shows_regions ? std::nullopt : std::optional(options.window.value_or(painter.whole_window()));
  png::Canvas picture = window ? painter.densities(*window, captions) : painter.regions(captions);
  if (!options.bare) picture = png::figure_of(picture, captions);
  files.write(output, [&](Output& out) { picture.write(out); });
  files.commit();
  return {picture.width(), picture.height(), section.pixel_size(), window};
}

}  // namespace deckmesh
