#include "tests/support/specimens.h"

#include <fmt/format.h>

#include <numbers>

#include "tests/support/dumps.h"

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

Vec3 around(double angle) {
  return {std::cos(angle), std::sin(angle), 0};
}

std::string listed(const Vec3& v) {
  return fmt::format("({},{},{})", v.x, v.y, v.z);
}

std::string centred(const Frame& frame) {
  return fmt::format("x={} y={} z={}", frame.origin.x, frame.origin.y, frame.origin.z);
}

class SpecimenMaker {
 public:
  SpecimenMaker(std::mt19937& random, Language language) : random_(random), language_(language) {}

  Specimen make() {
    using Make = void (SpecimenMaker::*)();
    std::vector<Make> kinds{&SpecimenMaker::sphere, &SpecimenMaker::cylinder, &SpecimenMaker::cone};
    if (language_ == Language::lagrit)
      kinds.insert(kinds.end(),
                   {&SpecimenMaker::block, &SpecimenMaker::ellipsoid, &SpecimenMaker::barrel});
    if (language_ == Language::forbild)
      kinds.insert(kinds.end(), {&SpecimenMaker::tetrahedron, &SpecimenMaker::ellipsoid,
                                 &SpecimenMaker::elliptic_cylinder});
    if (language_ == Language::dump) {
      kinds.insert(kinds.end(),
                   {&SpecimenMaker::block, &SpecimenMaker::tetrahedron, &SpecimenMaker::bend,
                    &SpecimenMaker::dish, &SpecimenMaker::eccentric_cone,
                    &SpecimenMaker::half_round, &SpecimenMaker::arch});
    }
    (this->*kinds[pick(kinds.size())])();
    return made_;
  }

 private:
  std::size_t pick(std::size_t count) { return random_() % count; }
  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }

  void smooth_spot(const Vec3& point, const Vec3& normal, const Vec3& first, double along_first,
                   double along_second) {
    const Vec3 z = normalized(normal);
    made_.spot = {point, normalized(first), cross(z, normalized(first)), z};
    made_.inward = -z;
    made_.curvatures = {along_first, along_second};
  }

  /// Its normal is a mixture of those of the faces that meet there.
  void sharp_spot(const Vec3& point, const std::vector<Vec3>& normals, const Vec3& inner_point) {
    Vec3 normal;
    for (const Vec3& own : normals) normal = normal + between(0.3, 1) * normalized(own);
    made_.spot = frame_along(normal, point);
    made_.inward = normalized(inner_point - point);
    made_.kind += normals.size() == 2 ? " edge" : " corner";
  }

  void sphere() {
    const double r = between(0.3, 1);
    made_ = {"sphere",
             [r, language = language_](const Frame& at, double k) {
               if (language == Language::lagrit)
                 return fmt::format("sphere/{}/{}", numbers(at.origin), k * r);
               if (language == Language::forbild)
                 return fmt::format("Sphere: {} r={}", centred(at), k * r);
               return fmt::format("sph {} {}", k * r, numbers(at.origin));
             },
             [r](const Vec3& p) { return length(p) < r; }};
    smooth_spot({0, 0, r}, {0, 0, 1}, {1, 0, 0}, 1 / r, 1 / r);
    made_.fits_in = made_.has_room_for = r;
  }

  void ellipsoid() {
    const Vec3 r{between(0.3, 1), between(0.3, 1), between(0.15, 1)};
    const auto shrunk = [r](const Vec3& p) { return Vec3{p.x / r.x, p.y / r.y, p.z / r.z}; };
    made_ = {"ellipsoid",
             [r, language = language_](const Frame& at, double k) {
               if (language == Language::forbild)
                 return fmt::format("Ellipsoid_free: {} dx={} dy={} dz={} a_x{} a_y{}", centred(at),
                                    k * r.x, k * r.y, k * r.z, listed(at.x), listed(at.y));
               return fmt::format("ellipse/{}/{}/{}/{}", numbers(at.origin),
                                  numbers(at.to_world({k, 0, 0})), numbers(at.to_world({0, k, 0})),
                                  numbers(k * r));
             },
             [shrunk](const Vec3& p) { return length(shrunk(p)) < 1; }};
    const Vec3 round = random_frame(random_, 0).z;
    const Frame plane = frame_along(shrunk(round));
    const auto form = [&](const Vec3& a, const Vec3& b) {
      return dot(shrunk(a), shrunk(b)) / length(shrunk(round));
    };
    const Frame axes = plane.spun(
        std::atan2(2 * form(plane.x, plane.y), form(plane.x, plane.x) - form(plane.y, plane.y)) /
        2);
    smooth_spot({r.x * round.x, r.y * round.y, r.z * round.z}, axes.z, axes.x, form(axes.x, axes.x),
                form(axes.y, axes.y));
    const double least = std::min({r.x, r.y, r.z});
    made_.fits_in = magnitude(r) * magnitude(r) / least;
    made_.has_room_for = least * least / magnitude(r);
  }

  /// On the wall, the rim or the flat end at z = 0 of a round shape whose wall runs from radius `r`
  /// there to radius `top` at `height`.
  void spot_on_frustum(double r, double top, double height) {
    const Vec3 outward = around(between(0, 2 * pi));
    const Vec3 normal = normalized(height * outward + Vec3{0, 0, r - top});
    const std::size_t where = pick(5);
    if (where < 3) {
      const double share = between(0.3, 0.7);
      const double here = std::lerp(r, top, share);
      smooth_spot(here * outward + Vec3{0, 0, share * height}, normal, cross({0, 0, 1}, outward),
                  dot(normal, outward) / here, 0);
      made_.has_room_for = std::min(here, height) / 8;
    } else if (where == 3) {
      sharp_spot(r * outward, {normal, {0, 0, -1}}, {0, 0, height / 3});
      made_.fits_in = 30;
    } else {
      smooth_spot(r / 3 * outward, {0, 0, -1}, outward, 0, 0);
    }
  }

  void cylinder() {
    const double r = between(0.2, 1);
    const double h = between(0.5, 2);
    made_ = {
        "cylinder",
        [=, language = language_](const Frame& at, double k) {
          if (language == Language::lagrit)
            return fmt::format("cylinder/{}/{}/{}", numbers(at.origin),
                               numbers(at.to_world({0, 0, k * h})), k * r);
          if (language == Language::forbild)
            return fmt::format("Cylinder: {} r={} l={} axis{}",
                               centred(at.place({{0, 0, k * h / 2}})), k * r, k * h, listed(at.z));
          return fmt::format("cyl {} {} {} {}", k * r, k * h, numbers(at.origin), numbers(at.z));
        },
        [=](const Vec3& p) { return std::hypot(p.x, p.y) < r && p.z > 0 && p.z < h; }};
    spot_on_frustum(r, r, h);
  }

  void elliptic_cylinder() {
    const double a = between(0.2, 1);
    const double b = between(0.2, 1);
    made_ = {
        "elliptic cylinder",
        [=](const Frame& at, double k) {
          return fmt::format("Ellipt_Cyl: {} dx={} dy={} l={} axis{} a_x{}", centred(at), k * a,
                             k * b, k, listed(at.z), listed(at.x));
        },
        [=](const Vec3& p) { return std::hypot(p.x / a, p.y / b) < 1 && std::abs(p.z) < 0.5; }};
    const Vec3 round = around(between(0, 2 * pi));
    const Vec3 tangent{-a * round.y, b * round.x, 0};
    const Vec3 normal{tangent.y, -tangent.x, 0};
    if (pick(3) == 0) return sharp_spot({a * round.x, b * round.y, 0.5}, {normal, {0, 0, 1}}, {});
    smooth_spot({a * round.x, b * round.y, 0.1}, normal, tangent,
                a * b / std::pow(length(tangent), 3), 0);
  }

  void cone() {
    const double r = between(0.3, 1);
    const double h = between(0.5, 2);
    const double top = language_ == Language::lagrit || pick(2) == 0 ? 0 : between(0.1, 0.25);
    made_ = {"cone",
             [=, language = language_](const Frame& at, double k) {
               if (language == Language::lagrit)
                 return fmt::format("cone/{}/{}/{}", numbers(at.to_world({0, 0, k * h})),
                                    numbers(at.origin), k * r);
               if (language == Language::forbild)
                 return fmt::format("Cone: {} r1={} r2={} l={} axis{}",
                                    centred(at.place({{0, 0, k * h / 2}})), k * r, k * top, k * h,
                                    listed(at.z));
               return fmt::format("cone {} {} {} {} {}", k * r, k * top, k * h, numbers(at.origin),
                                  numbers(at.z));
             },
             [=](const Vec3& p) {
               return std::hypot(p.x, p.y) < std::lerp(r, top, p.z / h) && p.z > 0 && p.z < h;
             }};
    if (top > 0 || pick(4) != 0) return spot_on_frustum(r, top, h);
    made_.kind = "cone tip";
    made_.spot = {{0, 0, h}};
    made_.inward = {0, 0, -1};
    made_.tip_volume = pi * r * r / (3 * h * h);
    made_.fits_in = (r * r + h * h) / (2 * h) + h;
  }

  void eccentric_cone() {
    const double offset = between(-0.6, 0.6);
    made_ = {"eccentric cone",
             [=](const Frame& at, double k) {
               return fmt::format("econe {} {} {} {} {} {} {}", k * 0.8, k * 0.4, k, k * offset,
                                  numbers(at.origin), numbers(at.z), numbers(at.x));
             },
             [=](const Vec3& p) {
               return std::hypot(p.x - offset * p.z, p.y) < 0.8 - 0.4 * p.z && p.z > 0 && p.z < 1;
             }};
    const Vec3 outward = around(between(0, 2 * pi));
    const Vec3 normal = outward + Vec3{0, 0, 0.4 - offset * outward.x};
    if (pick(3) == 0) return sharp_spot(0.8 * outward, {normal, {0, 0, -1}}, {offset / 2, 0, 0.5});
    const Vec3 ruling = normalized(Vec3{offset, 0, 1} - 0.4 * outward);
    const Vec3 across = normalized(cross(ruling, normal));
    smooth_spot(0.6 * outward + Vec3{offset / 2, 0, 0.5}, normal, across,
                1 / (0.6 * length(normal) * std::pow(dot(across, cross({0, 0, 1}, outward)), 2)),
                0);
  }

  /// Two frustums on one wide circle.
  void barrel() {
    const double r = between(0.3, 0.6);
    const double belly = r + between(0.1, 0.4);
    made_ = {"tabular",
             [=](const Frame& at, double k) {
               return fmt::format("tabular/{}/{}/rz/ &\n{} 0/{} {}/{} {}/end", numbers(at.origin),
                                  numbers(at.to_world({0, 0, k})), k * r, k * belly, k * 0.6, k * r,
                                  k * 1.2);
             },
             [=](const Vec3& p) {
               return std::hypot(p.x, p.y) < std::lerp(belly, r, std::abs(p.z - 0.6) / 0.6) &&
                      p.z > 0 && p.z < 1.2;
             }};
    if (pick(4) != 0) return spot_on_frustum(r, belly, 0.6);
    const Vec3 outward = around(between(0, 2 * pi));
    const Vec3 lean{0, 0, (belly - r) / 0.6};
    sharp_spot(belly * outward + Vec3{0, 0, 0.6}, {outward + lean, outward - lean}, {0, 0, 0.6});
  }

  void block() {
    const Vec3 size{between(0.4, 1.5), between(0.4, 1.5), between(0.4, 1.5)};
    made_ = {"block",
             [=, language = language_](const Frame& at, double k) {
               if (language == Language::dump)
                 return fmt::format("box {} {} {} {}", numbers(k * size), numbers(at.origin),
                                    numbers(at.x), numbers(at.y));
               return fmt::format("parallel/{}/{}/{}/{}", numbers(at.origin),
                                  numbers(at.to_world({k * size.x, 0, 0})),
                                  numbers(at.to_world({0, k * size.y, 0})),
                                  numbers(at.to_world({0, 0, k * size.z})));
             },
             [=](const Vec3& p) {
               return std::min({p.x, p.y, p.z, size.x - p.x, size.y - p.y, size.z - p.z}) > 0;
             }};
    spot_by_origin(size / 3);
  }

  /// The corner of a cube.
  void tetrahedron() {
    made_ = {"tetrahedron",
             [language = language_](const Frame& at, double k) {
               const std::array p{at.origin, at.to_world({k, 0, 0}), at.to_world({0, k, 0}),
                                  at.to_world({0, 0, k})};
               if (language == Language::forbild)
                 return fmt::format("Tetrahedron: p1{} p2{} p3{} p4{}", listed(p[0]), listed(p[1]),
                                    listed(p[2]), listed(p[3]));
               return fmt::format(
                   "fs 4 4 {} {} {} {} 3 0 V 2 V 1 V 3 0 V 1 V 3 V 3 0 V 3 V 2 V 3 1 V 2 V 3 V",
                   numbers(p[0]), numbers(p[1]), numbers(p[2]), numbers(p[3]));
             },
             [](const Vec3& p) {
               return std::min({p.x, p.y, p.z, 1 - p.x - p.y - p.z}) > 0;
             }};
    spot_by_origin({0.25, 0.25, 0.25});
  }

  /// For a shape that fills the first octant as far as `inner`.
  void spot_by_origin(const Vec3& inner) {
    const std::size_t where = pick(3);
    if (where == 0) return smooth_spot({inner.x, inner.y, 0}, {0, 0, -1}, {1, 0, 0}, 0, 0);
    if (where == 1) return sharp_spot({inner.x, 0, 0}, {{0, -1, 0}, {0, 0, -1}}, inner);
    sharp_spot({}, {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}, inner);
    const Vec3& normal = made_.spot.z;
    made_.tip_volume = -1 / (6 * normal.x * normal.y * normal.z);
    made_.fits_in = 6;
  }

  void bend() {
    const double big = between(0.6, 1);
    const double r = between(0.15, 0.4);
    const double angle = between(1, 3);
    const Vec3 centre{0, big, 0};
    made_ = {"bend",
             [=](const Frame& at, double k) {
               return fmt::format("tor {} {} {} {} {} {}", k * big, k * r, angle,
                                  numbers(at.origin), numbers(at.x), numbers(at.y));
             },
             [=](const Vec3& p) {
               const double turned = std::atan2(p.x, big - p.y);
               return std::hypot(std::hypot(p.x, big - p.y) - big, p.z) < r && turned > 0 &&
                      turned < angle;
             }};
    const double down = between(-1.2, 1.2);
    const bool is_on_rim = pick(4) == 0;
    const Vec3 outward = around((is_on_rim ? 0 : between(0.3, 0.7) * angle) - pi / 2);
    const Vec3 normal = std::cos(down) * outward + Vec3{0, 0, std::sin(down)};
    const Vec3 point = centre + big * outward + r * normal;
    if (is_on_rim) return sharp_spot(point, {normal, {-1, 0, 0}}, {r, 0, 0});
    smooth_spot(point, normal, cross({0, 0, 1}, outward),
                std::cos(down) / (big + r * std::cos(down)), 1 / r);
    made_.has_room_for = r / 2;
  }

  void dish() {
    const double r = between(0.4, 1);
    const double cut = between(-0.5, 0.5) * r;
    made_ = {"dish",
             [=](const Frame& at, double k) {
               return fmt::format("dish {} {} {} {}", k * r, k * cut, numbers(at.origin),
                                  numbers(at.z));
             },
             [=](const Vec3& p) { return length(p) < r && p.z > cut; }};
    const Vec3 outward = around(between(0, 2 * pi));
    const auto at_height = [&](double z) {
      return std::sqrt(r * r - z * z) * outward + Vec3{0, 0, z};
    };
    if (pick(4) == 0)
      return sharp_spot(at_height(cut), {at_height(cut), {0, 0, -1}}, {0, 0, (r + cut) / 2});
    const Vec3 point = at_height(pick(5) == 0 ? r : std::lerp(cut, r, between(0.3, 1)));
    smooth_spot(point, point, cross({0, 0, 1}, outward), 1 / r, 1 / r);
  }

  void swept(std::string kind, const std::function<std::string(double)>& outline,
             const std::function<bool(const Vec3&)>& in_section) {
    made_ = {std::move(kind),
             [=](const Frame& at, double k) {
               return fmt::format("sweep {0} {1} {2} {3} {2} {2} 1 {4}", k, numbers(at.origin),
                                  numbers(at.z), numbers(at.x), outline(k));
             },
             [=](const Vec3& p) { return in_section(p) && p.z > 0 && p.z < 1; }};
  }

  void spot_on_swept(const Vec3& point, const Vec3& normal, double curvature, const Vec3& inner) {
    if (pick(3) == 0) return sharp_spot(point, {normal, {0, 0, -1}}, inner + Vec3{0, 0, 0.5});
    smooth_spot(point + Vec3{0, 0, 0.4}, normal, cross({0, 0, 1}, normal), curvature, 0);
  }

  void half_round() {
    const double r = between(0.3, 1);
    swept(
        "swept arc", [=](double k) { return fmt::format("2 {0} 0 1 0 0 {1} 0 {0} 0", k * r, pi); },
        [=](const Vec3& p) { return std::hypot(p.x, p.y) < r && p.y > 0; });
    const Vec3 outward = around(between(0.3, pi - 0.3));
    spot_on_swept(r * outward, outward, 1 / r, {0, r / 2, 0});
  }

  /// Under the parabola y = h (1 - x²), which a cubic Bézier curve gives exactly.
  void arch() {
    const double h = between(0.4, 1.2);
    swept(
        "swept curve",
        [=](double k) {
          return fmt::format("2 {0} 0 2 {1} {2} {3} {2} {4} 0 0 {0} 0", k, k / 3, k * 4 * h / 3,
                             -k / 3, -k);
        },
        [=](const Vec3& p) { return p.y < h * (1 - p.x * p.x) && p.y > 0; });
    const double x = between(-0.7, 0.7);
    const Vec3 normal{2 * h * x, 1, 0};
    spot_on_swept({x, h * (1 - x * x), 0}, normal, 2 * h / std::pow(length(normal), 3),
                  {0, h / 2, 0});
  }

  std::mt19937& random_;
  Language language_;
  Specimen made_;
};

}  // namespace

Specimen random_specimen(std::mt19937& random, Language language) {
  return SpecimenMaker(random, language).make();
}

}  // namespace deckmesh::test
