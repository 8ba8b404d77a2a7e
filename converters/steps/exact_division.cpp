#include "converters/steps/exact_division.h"

#include <fmt/format.h>

#include <set>

#include "kernel/analytic/analytic.h"
#include "kernel/space/lost_regions.h"

namespace deckmesh {
namespace {

/// If the engines differ, one of them is wrong, and neither result may be written.
void compare_engines(const Partition& first, const Partition& second, std::span<const Part> parts) {
  const std::vector<Measures> mine = measure_parts(first, parts.size());
  const std::vector<Measures> theirs = measure_parts(second, parts.size());
  double size = 0;
  for (const Vec3& vertex : first.vertices) size = std::max(size, magnitude(vertex));
  for (std::size_t i = 0; i < mine.size(); ++i) {
    const Measures difference{mine[i].volume - theirs[i].volume, mine[i].area + theirs[i].area,
                              mine[i].volume_error + theirs[i].volume_error};
    if (!difference.is_real(size)) continue;
    refuse_as_wrong(parts[i], fmt::format("has a volume of {} by the arrangement, but {} by Nef",
                                          mine[i].volume, theirs[i].volume));
  }
}

class Divider {
 public:
  Divider(const Scope& scope, std::span<const Part> parts, std::span<const Index> part_of_region,
          bool keeps_whole, bool with_true_faces)
      : scope_(scope),
        parts_(parts),
        part_of_region_(part_of_region),
        keeps_whole_(keeps_whole),
        with_true_faces_(with_true_faces),
        refinements_(scope.model.shapes.size(), 1) {
    scope_.refinements = refinements_;
    divide();
  }

  /// Whole shapes keep their volume by construction, but a cut through few facets does not.
  void refine_to_true_volumes() {
    constexpr int most_rounds = 4;
    constexpr double close_enough = 7e-4;
    if (division_.borders.empty()) return;
    const std::vector<TrueVolume> truths = true_volumes(scope_, part_of_region_, parts_.size());
    for (int round = 0; round < most_rounds; ++round) {
      const std::vector<Measures> measures = measure_parts(division_.partition, parts_.size());
      const auto is_off = [&](Index part) {
        return part != no_index && std::abs(measures[part].volume - truths[part].volume) >
                                       close_enough * truths[part].volume + truths[part].error +
                                           measures[part].volume_error;
      };
      std::set<Index> coarse;
      for (const Border& border : division_.borders) {
        if (is_off(border.front) || is_off(border.back)) coarse.insert(border.shape);
      }
      if (coarse.empty()) return;
      for (const Index shape : coarse) refinements_[shape] *= 1.7;
      divide();
    }
  }

  Division finish(const SolidsJob& job, const Onlooker& onlooker) {
    const Diagnostics& warnings = whole_.scene.warnings;
    job.diagnostics.insert(job.diagnostics.end(), warnings.begin(), warnings.end());
    if (onlooker) onlooker(std::move(whole_));
    if (job.options.engine == Engine::nef) {
      // Both engines must have the same facets.
      if (has_unused_detail_) maker_.emplace(scope_, Clipping::direct, Rigour::parts);
      Partition second = partition_by_nef(maker_->make(Clipping::by_engine), part_of_region_);
      compare_engines(division_.partition, second, parts_);
      division_.partition = std::move(second);
    }
    return std::move(division_);
  }

 private:
  void divide() {
    maker_.emplace(scope_, Clipping::direct, Rigour::parts);
    read_parts_off();
    const std::vector<Index> absent =
        whole_.scene.detailer ? absent_regions() : std::vector<Index>{};
    has_unused_detail_ = !absent.empty() && !look_for_lost_regions(scope_, absent, *maker_);
    if (!absent.empty() && !has_unused_detail_) read_parts_off();
  }

  void read_parts_off() {
    whole_.scene = maker_->make(Clipping::direct, keeps_whole_ ? Storage::whole : Storage::lean);
    division_ =
        partition_by_arrangement(whole_.scene, part_of_region_,
                                 keeps_whole_ ? &whole_.arrangement : nullptr, with_true_faces_);
  }

  /// Those whose parts have no facets.
  std::vector<Index> absent_regions() const {
    std::vector<bool> has_facets(parts_.size());
    for (const Facet& facet : division_.partition.facets) {
      if (facet.front != no_index) has_facets[facet.front] = true;
      if (facet.back != no_index) has_facets[facet.back] = true;
    }
    return indices_where(part_of_region_.size(), [&](Index region) {
      const Index part = part_of_region_[region];
      return part != no_index && !has_facets[part] && !scope_.cropped_box(region).empty();
    });
  }

  Scope scope_;
  std::span<const Part> parts_;
  std::span<const Index> part_of_region_;
  bool keeps_whole_;
  bool with_true_faces_;
  std::vector<double> refinements_;
  std::optional<SceneMaker> maker_;
  /// A search for lost parts that finds none may still leave finer facets in the maker.
  bool has_unused_detail_ = false;
  /// Without `keeps_whole_`, it has neither solids nor patches.
  Arranged whole_;
  Division division_;
};

}  // namespace

Division divide_exactly(const Scope& scope, std::span<const Part> parts,
                        std::span<const Index> part_of_region, const SolidsJob& job,
                        const Onlooker& onlooker) {
  Divider divider(scope, parts, part_of_region, static_cast<bool>(onlooker),
                  job.options.edge_length.has_value());
  if (scope.fineness.keeps_volume) divider.refine_to_true_volumes();
  return divider.finish(job, onlooker);
}

std::vector<double> sizes_of_parts(const Scope& scope, std::span<const Index> part_of_region,
                                   std::size_t part_count) {
  std::vector<double> sizes(part_count, largest_size);
  for (std::size_t i = 0; i < part_of_region.size(); ++i) {
    const Index part = part_of_region[i];
    const Bounds box = scope.cropped_box(i);
    if (part != no_index && !box.empty()) sizes[part] = std::min(sizes[part], box.magnitude());
  }
  return sizes;
}

std::vector<double> shortfalls_of(const Division& division, std::size_t part_count) {
  std::vector<double> shortfalls(part_count);
  for (const Border& border : division.borders) {
    if (border.back != no_index) shortfalls[border.back] += border.shortfall;
    if (border.front != no_index) shortfalls[border.front] -= border.shortfall;
  }
  return shortfalls;
}

}  // namespace deckmesh
