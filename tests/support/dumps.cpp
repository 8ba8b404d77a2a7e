#include "tests/support/dumps.h"

#include <fmt/format.h>

#include <numbers>

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

class RunBuilder {
 public:
  RunBuilder(std::mt19937& random, double reach)
      : random_(random), at_(random_frame(random, reach)), way_(at_.z) {
    run_.area = pi * radius_ * radius_;
  }

  PipeRun build(int pieces) {
    for (int i = 0; i < pieces; ++i) {
      at_ = at_.spun(between(0, 2 * pi));
      const auto kind = i == 0 ? 0 : random_() % 6;
      if (i > 0) run_.joints.push_back(at_.origin);
      if (kind <= 1) add_cone(radius_, between(900, 2000), 0);
      if (kind == 2) add_cone(radius_ > 60 ? 44.45 : 84.15, between(100, 200), 0);
      if (kind == 3) add_cone(radius_ > 60 ? 57.15 : 109.55, between(100, 200), 20);
      if (kind == 4) add_elbow();
      if (kind == 5) add_flange();
    }
    run_.joints.push_back(at_.origin);
    run_.entities.push_back(
        fmt::format("dish {:g} 0 {} {}", radius_, text(at_.origin), text(at_.z)));
    run_.volume += 2 * pi * std::pow(radius_, 3) / 3;
    run_.area += 2 * pi * radius_ * radius_;
    std::shuffle(run_.entities.begin(), run_.entities.end(), random_);
    return run_;
  }

 private:
  static std::string text(const Vec3& v) { return numbers(v, 6); }
  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }

  void add_cone(double radius, double length, double offset) {
    const Vec3 end = at_.to_world({offset, 0, length});
    const bool is_forward = random_() % 2 == 0;
    const double sign = is_forward ? 1 : -1;
    const std::string radii =
        fmt::format("{:g} {:g}", is_forward ? radius_ : radius, is_forward ? radius : radius_);
    const std::string place = text(is_forward ? at_.origin : end) + " " + text(sign * at_.z);
    if (offset != 0) {
      run_.entities.push_back(fmt::format("econe {} {:g} {:g} {} {}", radii, length, sign * offset,
                                          place, text(at_.x)));
    } else if (radius != radius_) {
      run_.entities.push_back(fmt::format("cone {} {:g} {}", radii, length, place));
    } else {
      run_.entities.push_back(fmt::format("cyl {:g} {:g} {}", radius, length, place));
      if (length > longest_) run_.middle = at_.place({{0, 0, length / 2}});
      longest_ = std::max(longest_, length);
    }
    run_.volume += pi * length * (radius * radius + radius * radius_ + radius_ * radius_) / 3;
    run_.area +=
        pi * (radius + radius_) * std::hypot(length, radius - radius_, offset / std::sqrt(2));
    at_.origin = end;
    radius_ = radius;
  }

  void add_flange() {
    const double bore = radius_;
    run_.joints.pop_back();
    radius_ = 2 * bore;
    add_cone(radius_, 30, 0);
    run_.area += 2 * pi * (radius_ * radius_ - bore * bore);
    radius_ = bore;
    add_cone(radius_, between(900, 1000), 0);
  }

  void add_elbow() {
    if (dot(at_.x, way_) < 0) at_ = at_.spun(pi);
    const double bend = 3 * radius_;
    const double angle = between(0.3, 0.9);
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const Frame end = at_.place({{bend * (1 - c), 0, bend * s}, {c, 0, -s}, {0, 1, 0}, {s, 0, c}});
    const bool is_forward = random_() % 2 == 0;
    const Frame& from = is_forward ? at_ : end;
    run_.entities.push_back(fmt::format("tor {:g} {:g} {:g} {} {} {}", bend, radius_, angle,
                                        text(from.origin), text(is_forward ? from.z : -from.z),
                                        text(from.x)));
    run_.volume += pi * radius_ * radius_ * bend * angle;
    run_.area += 2 * pi * radius_ * bend * angle;
    at_ = end;
  }

  std::mt19937& random_;
  Frame at_;
  Vec3 way_;
  double radius_ = 57.15;
  double longest_ = 0;
  PipeRun run_;
};

}  // namespace

std::string dump_of(const std::vector<std::string>& entities) {
  return fmt::format("{}\n{}\n", entities.size(), fmt::join(entities, "\n"));
}

Frame random_frame(std::mt19937& random, double reach) {
  std::uniform_real_distribution<double> any(-1, 1);
  const auto vector = [&] { return Vec3{any(random), any(random), any(random)}; };
  const Vec3 origin = reach * vector();
  const Frame frame = frame_along(vector(), origin);
  return frame.spun(pi * any(random));
}

std::string numbers(const Vec3& v, int digits) {
  return fmt::format("{0:.{3}g} {1:.{3}g} {2:.{3}g}", v.x, v.y, v.z, digits);
}

std::vector<KnownEntity> known_entities(const Frame& frame) {
  const std::string at = numbers(frame.origin);
  const std::string along = fmt::format("{} {}", at, numbers(frame.z));
  const std::string both = fmt::format("{} {}", along, numbers(frame.x));
  const auto sweep = [&](double slant, std::string_view curves) {
    return fmt::format("sweep 200 {} {} {}\n{}", both,
                       numbers(normalized(slant * frame.x - frame.z)), numbers(frame.z), curves);
  };
  const auto frustum = [](double a, double b) { return pi * 90 * (a * a + a * b + b * b) / 3; };
  const auto cap = [](double height) { return pi * height * height * (3 * 50 - height) / 3; };
  return {{"rod", "cyl 20 90 " + along, frustum(20, 20), {{"Cylinder", 1}, {"Plane", 2}}},
          {"block", "box 20 30 40 " + both, 24000, {{"Plane", 6}}},
          {"reducer", "cone 40 25 90 " + along, frustum(40, 25), {{"Cone", 1}, {"Plane", 2}}},
          {"spike", "cone 40 0 90 " + along, frustum(40, 0), {{"Cone", 1}, {"Plane", 1}}},
          {"eccentric",
           "econe 40 25 90 15 " + both,
           frustum(40, 25),
           {{"BSplineSurface", 1}, {"Plane", 2}}},
          {"leaning",
           "econe 40 40 90 30 " + both,
           frustum(40, 40),
           {{"BSplineSurface", 1}, {"Plane", 2}}},
          {"bend", "tor 80 30 1.2 " + both, 1.2 * 80 * pi * 900, {{"Torus", 1}, {"Plane", 2}}},
          {"ring", "tor 80 30 6.28319 " + both, 2 * pi * 80 * pi * 900, {{"Torus", 1}}},
          {"ball", "sph 50 " + at, cap(100), {{"Sphere", 1}}},
          {"shallow", "dish 50 20 " + along, cap(30), {{"Sphere", 1}, {"Plane", 1}}},
          {"deep", "dish 50 -20 " + along, cap(70), {{"Sphere", 1}, {"Plane", 1}}},
          // Its slant passes through the centre of the section, and so changes no volume.
          {"mitred",
           sweep(0.3, "2\n4 -40 -30\n0 40 -30 0 40 30 0 -40 30 0 -40 -30\n1 10 0\n1 0 0 -6.28319"),
           200 * (4800 - 100 * pi),
           {{"Cylinder", 1}, {"Plane", 6}}},
          // A cubic arch with upright handles has 3/5 of their box.
          {"arch",
           sweep(0, "1\n2 0 0\n0 100 0 2 100 50 0 50 0 0"),
           200 * 0.6 * 5000,
           {{"BSplineSurface", 1}, {"Plane", 3}}}};
}

std::string objects_of(const std::vector<KnownEntity>& entities) {
  std::string text;
  for (const KnownEntity& entity : entities)
    text += fmt::format("I\nnam {};;\n1\n{}\n#\n", entity.name, entity.text);
  return text;
}

PipeRun random_pipe_run(std::mt19937& random, double reach, int pieces) {
  return RunBuilder(random, reach).build(pieces);
}

}  // namespace deckmesh::test
