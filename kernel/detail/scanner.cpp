#include "kernel/detail/scanner.h"

#include <utility>

#include "kernel/analytic/analytic.h"

namespace deckmesh {
namespace {

/// Only faces that cross at a shallow angle need a wide band.
double band_for(std::size_t seat_size, double band) {
  return seat_size == 1 ? band : std::min(band, 2.5);
}

/// How far from a wire the gap at an approach that it stands for may be.
double leeway_of(std::span<const TrueFace* const> seat, double band) {
  double sum = 0;
  for (const TrueFace* face : seat)
    sum += band_for(seat.size(), band) * face->sag + face->radius / 10;
  return sum;
}

/// What lies of a wire in the box of a face.
std::optional<std::array<Vec3, 2>> stretch_near(const Wire& wire, const TrueFace& face,
                                                double leeway) {
  const Vec3 from = face.frame.to_local(wire.from);
  const Vec3 run = face.frame.to_local(wire.to) - from;
  double first = 0;
  double last = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double low = face.box.low[axis] - leeway - from[axis];
    const double high = face.box.high[axis] + leeway - from[axis];
    if (std::max(0.0, run[axis]) < low || std::min(0.0, run[axis]) > high) return std::nullopt;
    if (std::min(0.0, run[axis]) >= low && std::max(0.0, run[axis]) <= high) continue;
    first = std::max(first, std::min(low / run[axis], high / run[axis]));
    last = std::min(last, std::max(low / run[axis], high / run[axis]));
  }
  if (first > last) return std::nullopt;
  return std::array{wire.from + first * (wire.to - wire.from),
                    wire.from + last * (wire.to - wire.from)};
}

/// A quick test for a flat rival.
bool stays_to_one_side(const Wire& wire, const TrueFace& rival, double leeway) {
  const auto* plane = std::get_if<HalfSpace>(&rival.surface.kind());
  if (plane == nullptr) return false;
  const auto [low, high] =
      std::minmax({height_over(*plane, wire.from), height_over(*plane, wire.to)});
  return low > leeway || high < -leeway;
}

/// Whether the seat is a rim in a plane parallel to the rival. No facet can then change the gap.
bool is_level_with(std::span<const TrueFace* const> seat, const TrueFace& rival) {
  if (seat.size() != 2) return false;
  const auto* own = std::get_if<HalfSpace>(&seat[1]->surface.kind());
  const auto* other = std::get_if<HalfSpace>(&rival.surface.kind());
  return own != nullptr && other != nullptr && magnitude(cross(own->normal, other->normal)) < 1e-14;
}

std::array<const TrueFace*, 3> faces_of(const Approach& approach) {
  const auto& all = approach.all_parties;
  return {all[0].face, all[1].face, all[2].face};
}

/// How a point of a wire lies to the rival.
struct Sample {
  double share = 0;
  Vec3 point;
  double height = 0;
  Vec3 normal;
  double slope = 0;
};

/// Whether the seat is so nearly parallel to the rival that an approach may be within one wire.
bool runs_along(const Wire& wire, std::span<const TrueFace* const> seat, const Sample& at,
                double widest_gap) {
  if (seat.size() == 3) return true;
  if (seat.size() == 1) {
    const auto [sag, normal] = seat[0]->surface.level_at(at.point);
    const double cosine = dot(normal, at.normal);
    // On the way to the approach, the gap changes by no more than their slope allows.
    return std::abs(cosine) > 0.85 &&
           std::abs(at.height - cosine * sag) <=
               widest_gap + std::abs(sag) / 4 +
                   length(cross(normal, at.normal)) * seat[0]->radius / 4;
  }
  return std::abs(dot(wire.to - wire.from, at.normal)) < 0.45 * length(wire.to - wire.from);
}

/// Roughly where the slope changes its sign between two samples.
template <class SampleAt>
Sample turning_point(Sample from, Sample to, const SampleAt& sample_at) {
  const double run = length(to.point - from.point) / (to.share - from.share);
  for (int step = 0;; ++step) {
    // Where the tangents meet is right both for a parabola and for a sharp bend.
    const double width = to.share - from.share;
    const double meeting = (to.height - from.height - to.slope * width) / (from.slope - to.slope);
    const Sample middle = sample_at(from.share + std::clamp(meeting, width / 100, width * 0.99));
    if (step == 20 || std::abs(middle.slope) <= 0.02 * run) return middle;
    (middle.slope * from.slope > 0 ? from : to) = middle;
  }
}

}  // namespace

FaceTree::FaceTree(std::vector<const TrueFace*> faces, double band)
    : faces_(std::move(faces)), tree_(faces_.size(), [&](Index i) {
        return bounds_in(faces_[i]->frame, faces_[i]->box).padded(band * faces_[i]->sag);
      }) {}

std::vector<const TrueFace*> addresses_of(std::span<const TrueFace> faces) {
  std::vector<const TrueFace*> result(faces.size());
  std::iota(result.begin(), result.end(), faces.data());
  return result;
}

Bounds Scanner::surroundings_of(const Wire& wire, double band) {
  return Bounds::of(std::array{wire.from, wire.to}).padded(leeway_of(wire.seat(), band));
}

bool Scanner::is_concerned(Seat seat, const TrueFace& rival) const {
  if (among_ == Among::two_shapes) return true;
  Index second = rival.shape;
  for (const TrueFace* face : seat) {
    if (face->shape == no_index ||
        (face->shape != rival.shape && second != rival.shape && face->shape != second))
      return true;
    if (face->shape != rival.shape) second = face->shape;
  }
  return seat.empty();
}

bool Scanner::reaches(const Skeleton& skeleton, const Bounds& box) const {
  // Finding the widest leeway would take longer than the wires of so many faces do.
  if (skeleton.faces.size() > 6) return true;
  double leeway = 0;
  for (const TrueFace& face : skeleton.faces)
    leeway = std::max(leeway, leeway_of(std::array{&face}, band_));
  for (const auto& guide : skeleton.guides)
    leeway = std::max(leeway, leeway_of(std::array<const TrueFace*, 1>{guide.get()}, band_));
  bool is_near = false;
  rivals_.for_each_near(box.padded(2 * leeway), [&](const TrueFace& rival) {
    is_near = is_near || rival.surface.least_height(box.centre(), box.diagonal() / 2) <=
                             2 * leeway + band_ * rival.sag;
  });
  return is_near;
}

void Scanner::scan(const TrueFace& sphere) {
  const Vec3& centre = sphere.frame.origin;
  const std::array seat{&sphere};
  const double leeway = leeway_of(seat, band_);
  rivals_.for_each_near(
      Bounds{centre, centre}.padded(sphere.radius + leeway), [&](const TrueFace& rival) {
        const Vec3 normal = rival.surface.level_at(centre).normal;
        for (const double reach : {-sphere.radius, sphere.radius}) {
          const Vec3 seed = centre + reach * normal;
          if (std::abs(rival.surface.level_at(seed).height) <= leeway + band_ * rival.sag)
            try_from(seat, rival, seed);
        }
      });
}

void Scanner::scan(const Wire& wire) {
  const Seat given = wire.seat();
  const bool is_point = wire.from == wire.to;
  rivals_.for_each_near(surroundings_of(wire, band_), [&](const TrueFace& rival) {
    if (std::ranges::count(given, &rival) != 0 || !is_concerned(given, rival)) return;
    if (!given.empty()) return walk(wire, given, rival);
    if (!rival.is_curved()) return;
    // Planes through a straight edge or a corner stand for it.
    const Frame frame = is_point ? Frame{} : frame_along(wire.to - wire.from);
    std::array planes{flat_face(frame.x, wire.from), flat_face(frame.y, wire.from),
                      flat_face(frame.z, wire.from)};
    planes[0].frame = {wire.from, frame.x, frame.y, frame.z};
    planes[0].box = {{}, {0, 0, length(wire.to - wire.from)}};
    const std::array<const TrueFace*, 3> seat{planes.data(), &planes[1], &planes[2]};
    walk(wire, Seat(seat).first(is_point ? 3 : 2), rival);
  });
}

void Scanner::walk(const Wire& wire, Seat seat, const TrueFace& rival) {
  constexpr double most_pieces = 64;
  if (is_level_with(seat, rival)) return;
  const double leeway = leeway_of(seat, band_) + band_for(seat.size(), band_) * rival.sag;
  if (stays_to_one_side(wire, rival, leeway)) return;
  const std::optional<std::array<Vec3, 2>> ends = stretch_near(wire, rival, leeway);
  if (!ends) return;
  const Vec3 run = (*ends)[1] - (*ends)[0];
  if (rival.surface.least_height((*ends)[0] + 0.5 * run, length(run) / 2) > leeway) return;
  // Both ends may then lie beside the face, though the wire runs along it.
  const bool is_cut_short = length(run) < 0.999 * length(wire.to - wire.from);
  const auto sample = [&](double share) {
    const Vec3 point = (*ends)[0] + share * run;
    const auto [height, normal] = rival.surface.level_at(point);
    return Sample{share, point, height, normal, dot(normal, run)};
  };
  const auto try_sample = [&](const Sample& at) {
    if (std::abs(at.height) <= leeway &&
        runs_along(wire, seat, at, band_ * (seat[0]->sag + rival.sag)))
      try_from(seat, rival, at.point);
  };
  const auto step = [&](const Sample& from, const Sample& to) {
    try_sample(to);
    if (among_ != Among::two_shapes || seat.size() != 2 || from.height * to.height > 0 ||
        from.height == to.height)
      return;
    try_crossing(seat, rival,
                 from.point + from.height / (from.height - to.height) * (to.point - from.point));
  };
  Sample last = sample(0);
  try_sample(last);
  const int pieces =
      run == Vec3{} ? 0 : 1 + static_cast<int>(std::min(most_pieces, length(run) / rival.grain));
  for (int i = 1; i <= pieces; ++i) {
    const Sample next = sample(static_cast<double>(i) / pieces);
    if (last.slope * next.slope < 0) {
      const Sample turning = turning_point(last, next, sample);
      step(std::exchange(last, turning), turning);
    } else if (seat.size() == 1 && (is_cut_short || !rival.is_curved())) {
      try_sample(sample((last.share + next.share) / 2));
    }
    step(std::exchange(last, next), next);
  }
}

void Scanner::try_crossing(Seat seat, const TrueFace& crossed, const Vec3& near) {
  if (rivals_.size() == 1) return;
  const std::array corner{seat[0], seat[1], &crossed};
  const std::optional<Vec3> point =
      meeting_near(std::array{&seat[0]->surface, &seat[1]->surface, &crossed.surface}, near);
  if (!point) return;
  // Faces that cross at a slant move their meeting by several times their own sag.
  const double band = band_for(corner.size(), band_);
  const double reach = 3 * band * (seat[0]->sag + seat[1]->sag + crossed.sag);
  rivals_.for_each_near(Bounds{*point, *point}.padded(reach), [&](const TrueFace& rival) {
    if (&rival != &crossed &&
        std::abs(rival.surface.level_at(*point).height) <= reach + band * rival.sag)
      try_from(corner, rival, *point);
  });
}

double Scanner::widest_gap_at(const Approach& approach) const {
  double sag = 0;
  for (const Approach::Party& party : approach.parties())
    sag += std::min(std::abs(party.weight), 10.0) * party.face->sag;
  return band_for(approach.parties().size() - 1, band_) * sag;
}

/// Most searches lead to a gap that is too wide, or to where the last wire led.
bool Scanner::is_needless(const Approach& here, const Vec3& next, double change) const {
  const std::array faces = faces_of(here);
  if (faces[2] == nullptr && std::abs(here.gap) - change > 1.5 * widest_gap_at(here)) return true;
  const double near = magnitude(next - here.point) / 10;
  return std::ranges::any_of(known_, [&](const Known& known) {
    return known.faces == faces && magnitude(known.point - next) < near;
  });
}

void Scanner::remember(const Approach& approach) {
  // The planes that stand for a straight edge do not last.
  if (approach.is_alone && approach.all_parties[0].face->is_curved())
    known_[known_count_++ % known_.size()] = {faces_of(approach), approach.point};
}

void Scanner::try_from(Seat seat, const TrueFace& rival, const Vec3& seed) {
  double reach = rival.box.diagonal();
  for (const TrueFace* face : seat) reach = std::min(reach, face->box.diagonal());
  const std::optional<Approach> approach = find_approach(
      seat, rival, seed, reach, [this](const auto&... state) { return is_needless(state...); });
  if (!approach) return;
  remember(*approach);
  // A curved edge can pass through and come back between two points of its wires.
  if (approach->to_crossing && among_ == Among::two_shapes &&
      std::abs(approach->gap) < leeway_of(seat, 0) / 2) {
    for (const double side : {-1.0, 1.0})
      try_crossing(seat, rival, approach->point + side * *approach->to_crossing);
  }
  // Where the faces of the seat barely cross, it is their own approach that counts.
  if (std::ranges::any_of(approach->parties(), [](const Approach::Party& party) {
        return std::abs(party.weight) > 1000;
      }))
    return;
  const double gap = std::abs(approach->gap);
  if (!(gap < widest_gap_at(*approach))) return;
  // A corner that has missed a face lies beside it by more than the gap, if that is a sharp edge.
  const double margin =
      (seat.size() == 3 ? 20 : 1.5) * gap + 100 * noise * rival.surface.size_at(approach->point);
  if (std::ranges::all_of(approach->parties(), [&](const Approach::Party& party) {
        return party.face->holds(approach->point, margin);
      }))
    found_(*approach);
}

}  // namespace deckmesh
