#include "kernel/proximity/clashes.h"

#include "kernel/proximity/lumps.h"
#include "kernel/proximity/passage.h"

namespace deckmesh::proximity {
namespace {

struct Size {
  double volume = 0;
  /// How much of that was put right for the curved faces. What stays wrong goes by its square.
  double correction = 0;
};

Size size_of(const Overlap& overlap) {
  const auto height = [&](const Vec3& a, const Vec3& b) {
    const Vec3 middle = 0.5 * (a + b);
    return std::max(overlap.couple.first.level_at(middle).height,
                    overlap.couple.second.level_at(middle).height);
  };
  Size size;
  overlap.lump.polytope.for_each_face([&](Index face, std::span<const Vec3> at) {
    size.volume += dot(at[0] - overlap.corners[0], area_vector_of(at)) / 3;
    for (std::size_t i = 2; i < at.size() && overlap.lump.face(face).is_curved; ++i) {
      // The middles of the edges give the exact mean of a parabola.
      const double excess =
          length(cross(at[i - 1] - at[0], at[i] - at[0])) / 6 *
          (height(at[0], at[i - 1]) + height(at[i - 1], at[i]) + height(at[i], at[0]));
      size.volume -= excess;
      size.correction += std::abs(excess);
    }
  });
  return size;
}

/// A first guess at a tolerance, from the least width of a curved chunk.
double fine_enough_for(const Couple& couple) {
  double width = couple.size();
  for (const Chunk* chunk : {&couple.first, &couple.second}) {
    if (const auto* tube = std::get_if<Tube>(&chunk->form))
      width = std::min(width, tube->radii[0] + tube->radii[1]);
  }
  return width / 250;
}

class ClashFinder {
 public:
  ClashFinder(const Pair& pair, std::span<const Couple> couples, const std::optional<Bounds>& crop)
      : pair_(pair), couples_(couples), crop_(crop), slack_(pair.slack(couples[0])) {}

  std::optional<std::vector<Clash>> run() {
    if (!measure()) return std::nullopt;
    if (overlaps_.empty()) return crop_ ? std::optional(std::vector<Clash>()) : std::nullopt;
    bool is_counted_twice = false;
    const auto heed = [&](Index i, Index j, const Difference& difference) {
      const Couple& own = overlaps_[i].couple;
      const Couple& other = overlaps_[j].couple;
      if (own.first.entity != other.first.entity || own.second.entity != other.second.entity)
        is_counted_twice = is_counted_twice || difference.holds_all({}, padded(slack_, tolerance_));
    };
    const auto groups = joined_groups(overlaps_, magnitude(slack_), heed);
    if (is_counted_twice) return std::nullopt;
    std::vector<Clash> clashes;
    for (const std::vector<Index>& group : groups) {
      if (groups.size() > 1 && is_rounding(group)) continue;
      const Clash& clash = clashes.emplace_back(clash_of(group));
      if (!pair_.first().holds(clash.point) || !pair_.second().holds(clash.point))
        return std::nullopt;
    }
    return clashes;
  }

 private:
  bool measure() {
    constexpr double most_correction = 0.007;
    tolerance_ = Bounds::infinity;
    for (const Couple& couple : couples_)
      tolerance_ = std::min(tolerance_, fine_enough_for(couple));
    for (int round = 0; round < 12; ++round) {
      overlaps_.clear();
      volumes_.clear();
      for (const Couple& couple : couples_) add_overlaps(couple, tolerance_, 0, crop_, overlaps_);
      Size whole;
      for (const Overlap& overlap : overlaps_) {
        const Size size = size_of(overlap);
        volumes_.push_back(size.volume);
        whole = {whole.volume + size.volume, whole.correction + size.correction};
      }
      if (whole.correction <= most_correction * std::abs(whole.volume)) return true;
      const double factor = std::max(0.02, 0.6 * most_correction * whole.volume / whole.correction);
      tolerance_ *= factor;
      // A film between two curved walls would take ever more faces.
      std::size_t corners = 0;
      for (const Overlap& overlap : overlaps_) corners += overlap.corners.size();
      if (corners > 3000) break;
    }
    return false;
  }

  bool is_rounding(std::span<const Index> group) const {
    return std::ranges::none_of(group, [&](Index i) {
      const Couple& couple = overlaps_[i].couple;
      return couple.difference().holds_all({}, padded(pair_.slack(couple), couple.error()));
    });
  }

  Clash clash_of(std::span<const Index> group) const {
    Clash clash;
    for (const Index i : group) {
      clash.volume += volumes_[i];
      clash.extent.include(Bounds::of(overlaps_[i].corners));
    }
    const Overlap& largest =
        overlaps_[*std::ranges::max_element(group, {}, [&](Index i) { return volumes_[i]; })];
    const auto room_at = [&](const Vec3& point) {
      const auto& [first, second] = largest.couple;
      return -std::max(first.height_at(point), second.height_at(point));
    };
    // The middle of its box is the rounder number, and serves if it has room enough.
    const Vec3 mean = mean_of(largest.corners);
    const Vec3 middle = Bounds::of(largest.corners).centre();
    clash.point = room_at(middle) >= room_at(mean) / 2 ? middle : mean;
    clash.clearance = room_at(clash.point);
    clash.is_through = passes_through(pair_, overlaps_, group, tolerance_);
    return clash;
  }

  const Pair& pair_;
  std::span<const Couple> couples_;
  const std::optional<Bounds>& crop_;
  Vec3 slack_;
  double tolerance_ = 0;
  std::vector<Overlap> overlaps_;
  /// One for each overlap.
  std::vector<double> volumes_;
};

}  // namespace

std::optional<std::vector<Clash>> clashes_among(const Pair& pair, std::span<const Couple> couples,
                                                const std::optional<Bounds>& crop) {
  if (couples.empty()) return std::vector<Clash>();
  return ClashFinder(pair, couples, crop).run();
}

double shared_volume(const Couple& couple) {
  std::vector<Overlap> overlaps;
  add_overlaps(couple, 4 * fine_enough_for(couple), 0, std::nullopt, overlaps);
  double sum = 0;
  for (const Overlap& overlap : overlaps) sum += size_of(overlap).volume;
  return std::max(sum, 0.0);
}

}  // namespace deckmesh::proximity
