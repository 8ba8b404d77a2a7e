#include "formats/writers/step/solids.h"

#include <fmt/format.h>

#include "kernel/brep/faces.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh::step {
namespace {

using brep::Faceting;
using Holds = std::function<bool(const Vec3&)>;

/// OpenCASCADE takes points that are closer than this for one.
constexpr double confusion = 1e-7;

/// One body, and the ways to make a solid of it.
class Shaper {
 public:
  /// `holds` takes points in the solid's own coordinates. With no volume, it is a surface.
  Shaper(brep::Boundary boundary, const Frame& frame, double scale,
         std::optional<TrueVolume> volume, Holds holds)
      : magnitude_(scale * bounds_of(boundary.mesh).magnitude()),
        boundary_(seen_from(frame, scale, std::move(boundary))),
        volume_(volume),
        holds_(std::move(holds)) {}

  /// Null if none is sound.
  std::shared_ptr<const CadShape> shape() const {
    const double size = bounds_of(boundary_.mesh).diagonal();
    const double rounding = 1e-11 * size + 2e-14 * magnitude_;
    const double fit = std::max(std::min(1e-7 * size, 1e-4), 10 * rounding);
    // A detail about as large as the tolerance is neither kept whole nor merged whole.
    for (const double factor : {1.0, 10.0, 100.0, 1000.0, 4000.0, 0.02}) {
      stop_if_asked();
      // For a body of some nanometres, only the floor can make the tries differ.
      const double floor = (factor < 1000 ? 2 : 5) * confusion;
      const double merge = std::max({factor * fit, floor, 2 * rounding});
      try {
        const brep::Brep brep = brep_of(boundary_, {size, rounding, std::min(fit, merge), merge});
        auto shape = toolkit().sound_shape(brep, demands_for(merge));
        if (shape) return shape;
      } catch (const brep::TopologyError& error) {
        continue;
      }
    }
    return nullptr;
  }

 private:
  Demands demands_for(double tolerance) const {
    if (!volume_) return {10 * tolerance};
    const double allowed = 3e-5 * volume_->volume + volume_->error;
    return {10 * tolerance,
            {{volume_->volume - allowed, volume_->volume + allowed}},
            [this, tolerance](const Vec3& point, const Vec3& normal) {
              const auto holds_at = [&](double step) { return holds_(point + step * normal); };
              // The smaller steps are for a wall or a gap that is thinner than the tolerance.
              return (holds_at(-2 * tolerance) || holds_at(-tolerance / 100)) &&
                     !(holds_at(2 * tolerance) && holds_at(tolerance / 100) && holds_at(0));
            }};
  }

  /// Of the coordinates that it was worked out in.
  double magnitude_;
  brep::Boundary boundary_;
  std::optional<TrueVolume> volume_;
  Holds holds_;
};

class LotShaper {
 public:
  LotShaper(const brep::Lot& lot, double scale, std::span<const Solids> parts, const Stage* stage)
      : lot_(lot), scale_(scale), parts_(parts), stage_(stage), results_(lot.parts.size()) {
    for (std::size_t body = 0; body < lot.parts.size(); ++body) {
      if (lot.parts[body] != no_index && parts[lot.parts[body]].frame) open_.push_back(body);
    }
  }

  /// By body.
  std::vector<Solids> shape() {
    for (const Faceting faceting : {Faceting::usual, Faceting::plain, Faceting::finer})
      try_with(faceting);
    if (take_instead(lot_.pieces)) return std::move(results_);
    const std::vector<std::size_t> untrue = open_;
    try_with(Faceting::as_shape);
    if (take_instead(lot_.entities)) {
      results_[0].is_unfused = true;
      return std::move(results_);
    }
    for (const std::size_t body : untrue) results_[body].is_faceted = true;
    for (const std::size_t body : open_) results_[body].is_lacking = true;
    return std::move(results_);
  }

  static void add(Solids& whole, const Solids& more) {
    whole.shapes.insert(whole.shapes.end(), more.shapes.begin(), more.shapes.end());
    whole.is_faceted = whole.is_faceted || more.is_faceted;
    whole.is_unfused = whole.is_unfused || more.is_unfused;
    whole.is_lacking = whole.is_lacking || more.is_lacking;
  }

 private:
  /// Returns whether there was need and something to take.
  bool take_instead(std::span<const brep::Lot> others) {
    if (open_.empty() || others.empty()) return false;
    for (const brep::Lot& other : others)
      add(results_[0], LotShaper(other, scale_, parts_, nullptr).shape()[0]);
    return true;
  }

  void try_with(Faceting faceting) {
    if (open_.empty()) return;
    std::vector<brep::Body> bodies = lot_.bodies(faceting);
    std::vector<char> is_done(bodies.size());
    parallel_for_in_order(open_.size(), [&](std::size_t i) {
      const std::size_t body = open_[i];
      is_done[body] = try_body(body, std::move(bodies[body])) ? 1 : 0;
      if (is_done[body] != 0 && stage_ != nullptr) stage_->advance();
    });
    std::erase_if(open_, [&](std::size_t body) { return is_done[body] != 0; });
  }

  bool try_body(std::size_t number, brep::Body body) {
    if (body.boundary.mesh.triangles.empty()) return true;
    const Frame frame = parts_[lot_.parts[number]].frame.value();
    const double cube = std::pow(scale_, 3);
    auto shape = Shaper(std::move(body.boundary), frame, scale_,
                        TrueVolume{cube * body.volume.volume, cube * body.volume.error},
                        [&](const Vec3& point) {
                          return lot_.holds(number, frame.to_world(point / scale_));
                        })
                     .shape();
    if (shape) results_[number].shapes.push_back(shape);
    return shape != nullptr;
  }

  const brep::Lot& lot_;
  double scale_;
  std::span<const Solids> parts_;
  const Stage* stage_;
  std::vector<Solids> results_;
  /// The bodies that have no solid yet.
  std::vector<std::size_t> open_;
};

}  // namespace

void make_solids(std::span<const brep::Lot> lots, double scale, std::span<Solids> parts) {
  std::size_t count = 0;
  for (const brep::Lot& lot : lots)
    count += std::ranges::count_if(
        lot.parts, [&](Index part) { return part != no_index && parts[part].frame; });
  const Stage stage("shaping", count);
  std::vector<std::vector<Solids>> results(lots.size());
  parallel_for_in_order(lots.size(), [&](std::size_t i) {
    results[i] = LotShaper(lots[i], scale, parts, &stage).shape();
  });
  for (std::size_t i = 0; i < lots.size(); ++i) {
    for (std::size_t body = 0; body < results[i].size(); ++body) {
      if (lots[i].parts[body] != no_index)
        LotShaper::add(parts[lots[i].parts[body]], results[i][body]);
    }
  }
}

std::shared_ptr<const CadShape> shape_of(const Mesh& mesh, bool is_solid) {
  return Shaper(brep::boundary_of(mesh), {}, 1,
                is_solid ? std::optional(TrueVolume{volume(mesh)}) : std::nullopt, {})
      .shape();
}

}  // namespace deckmesh::step
