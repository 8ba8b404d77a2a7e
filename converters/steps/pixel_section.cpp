#include "converters/steps/pixel_section.h"

#include <fmt/format.h>

#include "converters/check.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/progress.h"

namespace deckmesh {

PixelSection::PixelSection(const Prepared& prepared, const SliceOptions& options, bool with_faults,
                           Diagnostics& diagnostics)
    : prepared_(prepared),
      locator_(prepared.model(), prepared.boxes),
      marks_overlaps_(with_faults && prepared.model().demands.no_overlaps),
      is_slow_to_sample_(std::ranges::any_of(
          prepared.model().shapes,
          [](const Shape& shape) { return holds_one_of<Sheet, Polyhedron>(shape); })),
      axes_{options.axis == 0 ? 1 : 0, options.axis == 2 ? 1 : 2} {
  Bounds box = extent_to_sample(prepared, options.parts);
  if (!(options.position >= box.low[options.axis] && options.position <= box.high[options.axis])) {
    throw InputError(
        fmt::format("--{0} {1:g} misses the {2}, where {0} runs from {3:g} to {4:g} {5}",
                    "xyz"[options.axis], options.position, options.parts.crop ? "bounds" : "parts",
                    box.low[options.axis], box.high[options.axis], prepared.model().unit.name));
  }
  const auto side = [&](std::size_t which) {
    return box.high[axes_[which]] - box.low[axes_[which]];
  };
  if (!options.parts.crop) box = box.padded(0.02 * std::max(side(0), side(1)));
  step_ = std::max(side(0), side(1)) / options.size;
  for (std::size_t which = 0; which < 2; ++which) {
    size_[which] = std::max(1, static_cast<int>(std::lround(side(which) / step_)));
    corner_[axes_[which]] = box.centre()[axes_[which]] - step_ * size_[which] / 2;
  }
  corner_[options.axis] = options.position;

  look_at_middles();
  if (with_faults && may_have_void()) find_voids(options.parts, diagnostics);
  if (!voids_.empty()) look_at_middles();
}

Vec3 PixelSection::point_at(double x, double y) const {
  return corner_ + step_ * (x * unit_vector(axes_[0]) + (height() - y) * unit_vector(axes_[1]));
}

Index PixelSection::look_at(const Vec3& point) const {
  const std::vector<Index> holders = locator_.holders(point);
  if (marks_overlaps_ && holders.size() > 1) {
    // A face that two regions share, seen face on, has no volume.
    const Vec3 off = 1e-4 * step_ * Vec3{0.55, 0.58, 0.61};
    if (locator_.holders(point + off).size() > 1 || locator_.holders(point - off).size() > 1)
      return overlap;
  }
  if (!holders.empty() && prepared_.selection.part_of_region[holders.back()] != no_index)
    return holders.back();
  Index result = nothing;
  void_tree_.for_each_meeting({point, point}, [&](Index i) {
    if (voids_[i].side_of(point) != Side::outside) result = cavity;
  });
  return result;
}

void PixelSection::look_at_middles() {
  middles_.resize(static_cast<std::size_t>(width()) * height());
  const Stage stage("sampling", height());
  parallel_for(height(), [&](std::size_t y) {
    for (int x = 0; x < width(); ++x)
      middles_[y * width() + x] = look_at(point_at(x + 0.5, static_cast<double>(y) + 0.5));
    stage.advance();
  });
}

PixelSection::Samples PixelSection::samples(int x, int y) const {
  Samples result;
  result.fill(middle(x, y));
  const std::array beside{middle(x - 1, y), middle(x + 1, y), middle(x, y - 1), middle(x, y + 1)};
  if (is_slow_to_sample_ && std::ranges::count(beside, result[0]) == 4) return result;
  for (int row = 0; row < fineness; ++row) {
    for (int column = 0; column < fineness; ++column)
      result[row * fineness + column] =
          look_at(point_at(x + (column + 0.5) / fineness, y + (row + 0.5) / fineness));
  }
  return result;
}

/// Only the rules can tell a void, and they take long on a large deck.
bool PixelSection::may_have_void() const {
  const auto outside = static_cast<Index>(middles_.size());
  DisjointSets empty(middles_.size() + 1);
  for (Index i = 0; i < outside; ++i) {
    if (middles_[i] != nothing) continue;
    // An outer boundary can wall a void too.
    if (prepared_.model().demands.one_full_body) return true;
    const int x = static_cast<int>(i) % width();
    const int y = static_cast<int>(i) / width();
    if (x == 0 || y == 0 || x + 1 == width() || y + 1 == height()) empty.join(i, outside);
    if (x > 0 && middles_[i - 1] == nothing) empty.join(i, i - 1);
    if (y > 0 && middles_[i - width()] == nothing) empty.join(i, i - width());
  }
  for (Index i = 0; i < outside; ++i) {
    if (middles_[i] == nothing && empty.find(i) != empty.find(outside)) return true;
  }
  return false;
}

void PixelSection::find_voids(const MeshOptions& options, Diagnostics& diagnostics) {
  MeshOptions whole = options;
  whole.only.clear();
  // A crop that only zooms in would open the voids that it cuts.
  if (!prepared_.given.demands.one_full_body) whole.crop.reset();
  try {
    Diagnostics said_before;
    for (Finding& finding : check(prepared_.given, whole, said_before).findings) {
      if (finding.rule == "void") voids_.emplace_back(std::move(finding.mesh));
    }
  } catch (const InputError& error) {
    diagnostics.push_back(as_warning(error, "voids are not marked"));
  }
  void_tree_ = BoxTree(voids_.size(), [&](Index i) { return voids_[i].bounds(); });
}

}  // namespace deckmesh
