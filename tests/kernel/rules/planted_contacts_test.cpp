// Overlaps, gaps, near misses and touches from 1e-2 to 1e-9 of the shapes' size, planted between
// shapes of every kind. The answers come from how each deck is put together.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <numbers>
#include <set>

#include "tests/support/decks.h"
#include "tests/support/dumps.h"
#include "tests/support/specimens.h"

namespace deckmesh::test {
namespace {

constexpr double pi = std::numbers::pi;

struct Planted {
  std::string what;
  std::string file;
  std::string text;
  /// Of all findings, whatever their severity.
  std::set<std::string> rules{};
  /// Of the overlap or the void.
  std::function<bool(const Vec3&)> holds{};
  std::optional<double> volume{};
};

/// A specimen that is set down in the deck.
struct Body {
  Specimen specimen;
  Frame frame;
  double scale = 1;

  /// With its spot at `spot`.
  Body(Specimen given, const Frame& spot, double size) : specimen(std::move(given)), scale(size) {
    Frame own = specimen.spot;
    own.origin = scale * own.origin;
    frame = spot.place(own.inverse());
  }

  std::string text() const { return specimen.text(frame, scale); }
  bool holds(const Vec3& point) const { return specimen.holds(frame.to_local(point) / scale); }
};

class Planter {
 public:
  explicit Planter(unsigned seed)
      : random_(seed),
        size_(std::pow(10.0, between(-2, 3))),
        place_(random_frame(random_, 10 * size_)),
        depth_(size_ * std::pow(10.0, -static_cast<double>(2 + pick(8)))),
        outcome_(std::array{Outcome::overlap, Outcome::overlap, Outcome::miss,
                            Outcome::touch}[pick(4)]) {}

  Planted make() {
    const std::size_t kind = pick(10);
    if (kind < 4) return side_by_side(Language::lagrit);
    if (kind < 5) return side_by_side(Language::forbild);
    if (kind < 8) return side_by_side(Language::dump);
    return kind < 9 ? one_within_another() : all_round();
  }

 private:
  enum class Outcome { overlap, miss, touch };

  std::size_t pick(std::size_t count) { return random_() % count; }
  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }

  std::string title(const std::string& first, const std::string& second) const {
    return fmt::format(
        "{} {} {} by {:g}", first,
        std::array{"overlaps", "misses", "touches"}[static_cast<std::size_t>(outcome_)], second,
        depth_ / size_);
  }

  /// Of the lens between two smooth bodies or of a tip, where the depth is small against the
  /// shapes. `sense` is -1 if the second lies within the first.
  std::optional<double> small_volume(const Body& a, const Body& b, double spin,
                                     double sense) const {
    if (!a.specimen.curvatures || depth_ > 2e-5 * size_) return std::nullopt;
    if (b.specimen.tip_volume) return *b.specimen.tip_volume * std::pow(depth_, 3);
    if (!b.specimen.curvatures) return std::nullopt;
    const double a1 = sense * (*a.specimen.curvatures)[0] / a.scale;
    const double a2 = sense * (*a.specimen.curvatures)[1] / a.scale;
    const double b1 = (*b.specimen.curvatures)[0] / b.scale;
    const double b2 = (*b.specimen.curvatures)[1] / b.scale;
    const double determinant =
        (a1 + b1) * (a2 + b2) + (a1 - a2) * (b1 - b2) * std::pow(std::sin(spin), 2);
    if (determinant * size_ * size_ < 0.1) return std::nullopt;
    return pi * depth_ * depth_ / std::sqrt(determinant);
  }

  Planted side_by_side(Language language) {
    const Body a(random_specimen(random_, language), place_, size_);
    Specimen second = random_specimen(random_, language);
    while (a.specimen.is_flat() && second.is_flat()) second = random_specimen(random_, language);
    // With no spin, straight walls meet along a line.
    const double spin = pick(3) == 0 ? 0 : between(0, 2 * pi);
    Frame spot = place_.spun(spin).place({{}, {1, 0, 0}, {0, -1, 0}, {0, 0, -1}});
    if (outcome_ == Outcome::overlap)
      spot.origin = spot.origin + depth_ * a.frame.turn(a.specimen.inward);
    if (outcome_ == Outcome::miss) spot.origin = spot.origin + depth_ * place_.z;
    const Body b(second, spot, size_);

    Planted result{title(a.specimen.kind, b.specimen.kind),
                   "a.lgi",
                   surfaces_of(a.text(), b.text()),
                   {},
                   [=](const Vec3& point) { return a.holds(point) && b.holds(point); },
                   small_volume(a, b, spin, 1)};
    const std::size_t form = language == Language::lagrit ? pick(3) : 0;
    if (form > 0) {
      const bool is_void = form == 2;
      result.text += filled(is_void ? "le a and gt b" : "le a", is_void ? "le b and gt a" : "le b",
                            "gt a and gt b");
      if (outcome_ == Outcome::overlap) result.rules = {is_void ? "void" : "overlap"};
      return result;
    }
    if (outcome_ != Outcome::overlap)
      result.rules = {outcome_ == Outcome::miss ? "disconnected" : "pinched"};
    if (language == Language::lagrit) {
      result.text += "region/first/le a\nregion/second/le b and gt a\n";
    } else if (language == Language::forbild) {
      result.file = "a.pha";
      result.text = fmt::format("{{ [{}] rho=1 }}\n{{ [{}] rho=2 }}\n", a.text(), b.text());
    } else {
      result.file = "a.3dd";
      result.text = dump_of({a.text(), b.text()});
      // One object may rest on another at a point.
      result.rules.erase("pinched");
      if (outcome_ == Outcome::overlap) result.rules = {"overlap"};
    }
    return result;
  }

  /// The inner one pokes out, stays in or touches.
  Planted one_within_another() {
    Specimen outer = random_specimen(random_, Language::lagrit);
    while (!outer.has_room_for) outer = random_specimen(random_, Language::lagrit);
    Specimen inner = random_specimen(random_, Language::lagrit);
    while (!inner.fits_in || (!inner.curvatures && !inner.tip_volume))
      inner = random_specimen(random_, Language::lagrit);
    const double scale = size_ * between(0.05, 0.95) * *outer.has_room_for / *inner.fits_in;
    depth_ = std::min(depth_, scale / 100);
    const double spin = between(0, 2 * pi);
    const Body a(outer, place_, size_);
    const Body b(inner, place_.spun(spin).place({{0, 0, step_out()}}), scale);
    const bool is_void = pick(2) == 0;
    Planted result{title(b.specimen.kind, "the inside of " + a.specimen.kind),
                   "a.lgi",
                   surfaces_of(a.text(), b.text()) + filled("le a and gt b",
                                                            is_void ? "le b and le a" : "le b",
                                                            is_void ? "gt a and gt b" : "gt a"),
                   {},
                   [=](const Vec3& point) { return !a.holds(point) && b.holds(point); }};
    if (depth_ <= 2e-5 * scale) result.volume = small_volume(a, b, spin, -1);
    if (outcome_ == Outcome::overlap) result.rules = {is_void ? "void" : "overlap"};
    return result;
  }

  /// A ball, a rod or an ellipsoid in a hole of its own shape, or a ball in a round hole.
  Planted all_round() {
    const double r = size_ * between(0.3, 1);
    const double wider = r + step_out();
    const Frame at = place_;
    const auto ball = [&](double radius) {
      return fmt::format("sphere/{}/{}", numbers(at.origin), radius);
    };
    const auto rod = [&](double radius) {
      return fmt::format("cylinder/{}/{}/{}", numbers(at.to_world({0, 0, -2 * r})),
                         numbers(at.to_world({0, 0, 2 * r})), radius);
    };
    const auto egg = [&](double radius) {
      return fmt::format("ellipse/{}/{}/{}/{}", numbers(at.origin), numbers(at.to_world({r, 0, 0})),
                         numbers(at.to_world({0, r, 0})),
                         numbers({radius, 2 * radius, radius / 2}));
    };
    const std::size_t kind = pick(4);
    const auto reach = [=](const Vec3& point) {
      const Vec3 p = at.to_local(point);
      return std::array{length(p), length({p.x, p.y / 2, 2 * p.z}), std::hypot(p.x, p.y),
                        std::hypot(p.x, p.y)}[kind];
    };
    const double shell = 4 * pi / 3 * std::abs(wider - r) * (wider * wider + wider * r + r * r);
    const double squares = std::abs(wider - r) * (wider + r);
    Planted result{
        title(std::array{"ball", "ellipsoid", "rod", "ball in a bore"}[kind], "its hole"),
        "a.lgi",
        surfaces_of(std::array{ball(r), egg(r), rod(r), rod(r)}[kind],
                    std::array{ball(wider), egg(wider), rod(wider), ball(wider)}[kind]),
        {},
        [=](const Vec3& point) {
          return (reach(point) < r) !=
                 (kind == 3 ? length(point - at.origin) < wider : reach(point) < wider);
        },
        std::array{shell, shell, 4 * pi * r * squares, 4 * pi / 3 * std::pow(squares, 1.5)}[kind]};
    result.text += kind == 3 ? filled("le a and gt b", "le b", "gt a", false)
                             : filled("", "le b", "gt a", false);
    if (outcome_ == Outcome::overlap) result.rules = {"overlap"};
    if (outcome_ == Outcome::miss && kind < 3) result.rules = {"void"};
    // A rod still joins the rest at its ends.
    if (outcome_ == Outcome::miss && kind < 2) result.rules.insert("disconnected");
    return result;
  }

  double step_out() const {
    return outcome_ == Outcome::touch ? 0 : (outcome_ == Outcome::overlap ? depth_ : -depth_);
  }

  static std::string surfaces_of(const std::string& a, const std::string& b) {
    return fmt::format("surface/a/intrface/{}\nsurface/b/intrface/{}\n", a, b);
  }

  /// These regions fill a box, but for two bystanders that cut into them away from the spot.
  std::string filled(const std::string& first, const std::string& second, const std::string& rest,
                     bool has_bystanders = true) {
    const Vec3 reach = 7 * size_ * Vec3{1, 1, 1};
    std::string text = fmt::format("surface/o/reflect/box/{}/{}\n", numbers(place_.origin - reach),
                                   numbers(place_.origin + reach));
    std::string clear;
    if (has_bystanders) {
      const auto aside = [&](double z) {
        return place_.to_world(size_ * Vec3{between(-0.5, 0.5), between(-0.5, 0.5), z});
      };
      text += fmt::format("surface/c/intrface/sphere/{}/{}\n", numbers(aside(-1.1)),
                          size_ * between(0.2, 0.7));
      text += fmt::format("surface/d/intrface/cylinder/{}/{}/{}\n", numbers(aside(0.7)),
                          numbers(aside(2)), size_ * between(0.1, 0.4));
      text += "region/ball/le c\nregion/rod/le d\n";
      clear = " and gt c and gt d";
    }
    if (!first.empty()) text += fmt::format("region/first/{}{}\n", first, clear);
    return text +
           fmt::format("region/second/{1}{0}\nregion/rest/le o and {2}{0}\n", clear, second, rest);
  }

  std::mt19937 random_;
  double size_;
  /// Of the spot.
  Frame place_;
  double depth_;
  Outcome outcome_;
};

TEST_CASE("Planted overlaps, gaps and touches are all found, and none is invented") {
  const unsigned seed = GENERATE(range(0U, random_runs(250)));
  const Planted planted = Planter(seed).make();
  CAPTURE(seed, planted.what, planted.text);
  // The findings are not to depend on these.
  const MeshOptions options = seed % 4 == 0 ? MeshOptions{.tolerance = 1e6, .angle = 60}
                                            : MeshOptions{.angle = seed % 4 == 1 ? 11.0 : 15.0};
  std::set<std::string> rules;
  std::size_t faults = 0;
  for (const Finding& finding : findings_of(model_of(planted.text, planted.file), options)) {
    rules.insert(finding.rule);
    UNSCOPED_INFO(finding.rule << ": " << finding.message);
    if (finding.rule != "overlap" && finding.rule != "void") continue;
    ++faults;
    CHECK(planted.holds(finding.point.value()));
    if (planted.volume) CHECK(finding.volume.value() / *planted.volume == Approx(1).epsilon(0.02));
  }
  CHECK(rules == planted.rules);
  CHECK(faults <= 1);
}

}  // namespace
}  // namespace deckmesh::test
