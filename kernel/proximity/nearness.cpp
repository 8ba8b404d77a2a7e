#include "kernel/proximity/nearness.h"

namespace deckmesh::proximity {
namespace {

class NearnessFinder {
 public:
  NearnessFinder(const Pair& pair, double clearance, const std::optional<Bounds>& crop)
      : pair_(pair), clearance_(clearance), crop_(crop), reach_(clearance) {}

  std::optional<Nearness> run() {
    pair_.any_couple({}, reach_, [&](const Couple& couple, const auto& /*numbers*/) {
      consider(couple, couple.difference().gap({}, reach_), pair_.slack(couple));
      return reach_ < 0;
    });
    if (reach_ < 0) return best_;
    const std::optional<Vec3> buried = pair_.buried_point();
    return buried && is_in_crop(*buried) ? Nearness{0, {*buried, *buried}} : best_;
  }

 private:
  bool is_in_crop(const Vec3& point) const { return !crop_ || crop_->meets({point, point}); }

  void consider(const Couple& couple, const Gap& gap, const Vec3& slack) {
    if (gap.at_least > reach_) return;
    if (couple.error() >
        std::max({1e-5 * gap.distance, least_of(slack) / 4, 1e-9 * couple.size()})) {
      const std::array<Couple, 2> halves = couple.halves();
      const std::array gaps{halves[0].difference().gap({}, reach_),
                            halves[1].difference().gap({}, reach_)};
      const std::size_t nearer = gaps[0].at_least <= gaps[1].at_least ? 0 : 1;
      for (const std::size_t half : {nearer, 1 - nearer}) consider(halves[half], gaps[half], slack);
      return;
    }
    const double doubt = dot(absolute(gap.normal), slack) + couple.error();
    const bool is_touch = gap.distance <= doubt;
    if ((!is_touch && gap.distance >= clearance_ - doubt) ||
        !is_in_crop(0.5 * (gap.points[0] + gap.points[1])))
      return;
    best_ = {is_touch ? 0 : gap.distance, gap.points};
    // Curved walls that run side by side would else be halved all along for the last digits.
    reach_ = is_touch ? -1 : gap.distance * (couple.error() > 0 ? 1 - 1e-3 : 1 - 1e-9);
  }

  const Pair& pair_;
  double clearance_;
  const std::optional<Bounds>& crop_;
  /// Only what is nearer than this matters any more.
  double reach_;
  std::optional<Nearness> best_;
};

}  // namespace

std::optional<Nearness> nearness_of(const Pair& pair, double clearance,
                                    const std::optional<Bounds>& crop) {
  return NearnessFinder(pair, clearance, crop).run();
}

}  // namespace deckmesh::proximity
