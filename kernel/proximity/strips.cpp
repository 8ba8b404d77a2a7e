#include "kernel/proximity/strips.h"

#include <map>

#include "kernel/geometry/angles.h"

namespace deckmesh::proximity {
namespace {

using Kind = Stroke::Kind;

Vec3 between(const Vec3& from, const Vec3& to, double share) {
  return from + share * (to - from);
}

/// At a value of its parameter, which runs from 0 to 1.
std::array<Span, 2> parted_curve(const Span& curve, double share) {
  const auto& [first, second] = curve.stroke.controls;
  const Vec3 early = between(curve.start, first, share);
  const Vec3 late = between(second, curve.stroke.end, share);
  const Vec3 before = between(early, between(first, second, share), share);
  const Vec3 after = between(between(first, second, share), late, share);
  const Vec3 middle = between(before, after, share);
  return {{{curve.start, {Kind::bezier, middle, {early, before}}},
           {middle, {Kind::bezier, curve.stroke.end, {after, late}}}}};
}

/// For a span along which x rises.
std::array<Span, 2> parted_at(const Span& span, double x) {
  const auto& [kind, end, controls, angle] = span.stroke;
  x = std::clamp(x, span.start.x, std::max(span.start.x, end.x));
  if (kind == Kind::bezier) {
    double share = 0.5;
    for (int bit = 2; bit < 53; ++bit)
      share += std::ldexp(parted_curve(span, share)[1].start.x < x ? 1 : -1, -bit);
    return parted_curve(span, share);
  }
  Vec3 middle = x == span.start.x ? span.start : end;
  if (x > span.start.x && x < end.x) {
    middle = between(span.start, end, (x - span.start.x) / (end.x - span.start.x));
    const double across = x - controls[0].x;
    const double square = (span.radius() - across) * (span.radius() + across);
    if (kind == Kind::arc)
      middle.y = controls[0].y - std::copysign(std::sqrt(std::max(square, 0.0)), angle);
  }
  const auto part = [&](const Vec3& from, const Vec3& to) {
    Span result{from, span.stroke};
    result.stroke.end = to;
    if (span.stroke.kind != Kind::arc) return result;
    const double sine = std::min(1.0, length(to - from) / (2 * span.radius()));
    result.stroke.angle = std::copysign(2 * std::asin(sine), span.stroke.angle);
    return result;
  };
  return {part(span.start, middle), part(middle, end)};
}

void add_rising(Span span, std::vector<Span>& spans) {
  if (span.start.x > span.stroke.end.x) {
    std::swap(span.start, span.stroke.end);
    span.stroke.angle = -span.stroke.angle;
    if (span.stroke.kind == Kind::bezier)
      std::swap(span.stroke.controls[0], span.stroke.controls[1]);
  }
  spans.push_back(span);
}

void add_quarters(Span arc, std::vector<Span>& spans) {
  constexpr double quarter = full_turn / 4;
  const Vec3 centre = arc.stroke.controls[0];
  const double sense = std::copysign(1, arc.stroke.angle);
  while (true) {
    const double heading = sense * std::atan2(arc.start.y - centre.y, arc.start.x - centre.x);
    const double step = sense * (quarter * std::floor(heading / quarter + 1 + 1e-9) - heading);
    if (std::abs(step) >= std::abs(arc.stroke.angle) - 1e-9) return add_rising(arc, spans);
    const Vec3 end = arc_end(arc.start, centre, step);
    add_rising({arc.start, {Kind::arc, end, arc.stroke.controls, step}}, spans);
    arc.start = end;
    arc.stroke.angle -= step;
  }
}

/// The control points of a long curve lie far from it, and would make a poor hull.
void add_gentle(const Span& curve, std::vector<Span>& spans) {
  const auto is_coarse = [](const Span& piece, int depth) {
    return depth < 4 && piece.bulge() > length(piece.stroke.end - piece.start) / 20;
  };
  subdivide(curve, is_coarse, [&](const Span& piece) { add_rising(piece, spans); });
}

/// It is parted where x turns back.
void add_curve(Span curve, std::vector<Span>& spans) {
  const auto& [first, second] = curve.stroke.controls;
  const double constant = first.x - curve.start.x;
  const double half_linear = second.x - first.x - constant;
  const double square = curve.stroke.end.x - second.x - constant - 2 * half_linear;
  const double discriminant = half_linear * half_linear - square * constant;
  const double q = -(half_linear + std::copysign(std::sqrt(discriminant), half_linear));
  std::array roots{q / square, constant / q};
  if (roots[1] < roots[0]) std::swap(roots[0], roots[1]);
  double done = 0;
  for (const double root : roots) {
    if (!(root > done && root < 1)) continue;
    const auto [before, after] = parted_curve(curve, (root - done) / (1 - done));
    add_gentle(before, spans);
    curve = after;
    done = root;
  }
  add_gentle(curve, spans);
}

std::vector<Span> rising_spans_of(const Section& section) {
  std::vector<Span> spans;
  for (const std::vector<Stroke>& outline : section) {
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Span span = span_of(outline, i);
      if (span.stroke.kind == Kind::line) add_rising(span, spans);
      if (span.stroke.kind == Kind::arc) add_quarters(span, spans);
      if (span.stroke.kind == Kind::bezier) add_curve(span, spans);
    }
  }
  return spans;
}

bool is_convex_arc(const Span& span, std::size_t side) {
  return span.stroke.kind == Kind::arc && (span.stroke.angle > 0) == (side == 0);
}

}  // namespace

double Strip::error(std::size_t side) const {
  return is_convex_arc(sides[side], side) ? 0 : sides[side].bulge();
}

Vec3 Strip::furthest(const Vec3& direction) const {
  Vec3 best = sides[0].start;
  const auto consider = [&](const Vec3& point) {
    if (dot(direction, point - best) > 0) best = point;
  };
  for (std::size_t side = 0; side < 2; ++side) {
    const auto& [start, stroke] = sides[side];
    const auto& [centre, other] = stroke.controls;
    consider(start);
    consider(stroke.end);
    if (stroke.kind == Kind::bezier) {
      consider(centre);
      consider(other);
    } else if (is_convex_arc(sides[side], side) &&
               stroke.angle * cross(start - centre, direction).z > 0 &&
               stroke.angle * cross(direction, stroke.end - centre).z > 0) {
      consider(centre + sides[side].radius() / length(direction) * direction);
    }
  }
  return best;
}

Vec3 Strip::normal(std::size_t side) const {
  const Vec3 run = sides[side].stroke.end - sides[side].start;
  return (side == 0 ? -1 : 1) * (run == Vec3{} ? Vec3{0, 1, 0} : normalized({-run.y, run.x, 0}));
}

std::pair<double, Vec3> Strip::level(std::size_t side, const Vec3& point) const {
  const Span& span = sides[side];
  const Vec3 outward = normal(side);
  const double over_chord = dot(outward, point - span.start);
  const Vec3 run = span.stroke.end - span.start;
  if (span.stroke.kind == Kind::line || run == Vec3{}) return {over_chord, outward};
  if (span.stroke.kind == Kind::arc) {
    const Vec3 arm = point - span.stroke.controls[0];
    const double sense = is_convex_arc(span, side) ? 1 : -1;
    if (sense * dot(arm, outward) <= 0) return {over_chord, outward};
    return {sense * (length(arm) - span.radius()), sense * normalized(arm)};
  }
  const auto along = [&](const Vec3& at) { return dot(at - span.start, run) / dot(run, run); };
  double share = std::clamp(along(point), 0.0, 1.0);
  Vec3 foot;
  for (int step = 0; step < 3; ++step) {
    foot = parted_curve(span, share)[1].start;
    share = std::clamp(share + along(point) - along(foot), 0.0, 1.0);
  }
  return {dot(outward, point - foot), outward};
}

std::array<Strip, 2> Strip::halves() const {
  const std::size_t worse = error(0) > error(1) ? 0 : 1;
  const std::array<Span, 2> own = sides[worse].halves();
  const std::array<Span, 2> other = parted_at(sides[1 - worse], own[1].start.x);
  std::array<Strip, 2> result;
  for (std::size_t i = 0; i < 2; ++i) {
    result[i].sides[worse] = own[i];
    result[i].sides[1 - worse] = other[i];
  }
  return result;
}

std::vector<Strip> strips_of(const Section& section) {
  std::vector<Span> spans = rising_spans_of(section);
  std::ranges::stable_sort(spans, {}, [](const Span& span) { return span.start.x; });
  std::vector<double> stops;
  for (const Span& span : spans) stops.insert(stops.end(), {span.start.x, span.stroke.end.x});
  std::ranges::sort(stops);
  const double negligible = 1e-13 * bounds_of(section).magnitude();

  // From where to where each two spans face each other.
  std::map<std::pair<Index, Index>, std::vector<std::array<double, 2>>> stretches;
  std::vector<std::pair<double, Index>> crossed;
  Index next = 0;
  double last = 0;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (stops[i] - stops[i - 1] <= negligible) continue;
    const double x = (stops[i - 1] + stops[i]) / 2;
    for (; next < spans.size() && spans[next].start.x < x; ++next) crossed.emplace_back(0, next);
    std::erase_if(crossed, [&](const auto& entry) { return spans[entry.second].stroke.end.x < x; });
    for (auto& [y, span] : crossed) y = parted_at(spans[span], x)[1].start.y;
    std::ranges::sort(crossed);
    for (std::size_t k = 1; k < crossed.size(); k += 2) {
      auto& known = stretches[{crossed[k - 1].second, crossed[k].second}];
      if (known.empty() || known.back()[1] != last) known.push_back({stops[i - 1], 0});
      known.back()[1] = stops[i];
    }
    last = stops[i];
  }

  std::vector<Strip> strips;
  for (const auto& [facing, ranges] : stretches) {
    for (const std::array<double, 2>& range : ranges) {
      const auto within = [&](Index span) {
        return parted_at(parted_at(spans[span], range[0])[1], range[1])[0];
      };
      strips.push_back({{within(facing.first), within(facing.second)}});
    }
  }
  return strips;
}

}  // namespace deckmesh::proximity
