// Random LaGriT decks that are sound by construction: each region takes what the earlier ones left.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "converters/check.h"
#include "tests/support/decks.h"

namespace deckmesh::test {
namespace {

class NestedRegions {
 public:
  explicit NestedRegions(unsigned seed) : random_(seed) {}

  std::string make(int surfaces) {
    // Whole numbers on a small grid make tangency and shared planes the rule.
    std::string text = "surface/o/reflect/box/-2,-2,-2/2,2,2\n";
    std::string left = "le o";
    for (int i = 0; i < surfaces; ++i) {
      const std::string mesh = fmt::format("m{}", i);
      const bool is_sheet = whole(0, 3) == 0;
      if (is_sheet) text += wavy_sheet(mesh);
      text += fmt::format("surface/s{0}/intrface/{1}\nregion/r{0}/{2} and le s{0}\n", i,
                          is_sheet ? "sheet/" + mesh : shape(), left);
      left += fmt::format(" and gt s{}", i);
    }
    return text + "region/rest/" + left + "\n";
  }

 private:
  int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  std::string shape() {
    const std::array start{whole(-2, 0), whole(-2, 0), whole(-2, 0)};
    const std::array end{start[0] + whole(0, 1) * 2, start[1] + whole(0, 1) * 2,
                         start[2] + whole(1, 3)};
    const std::string axis = fmt::format("{}/{}", fmt::join(start, ","), fmt::join(end, ","));
    const int radius = whole(1, 2);
    const std::array<std::string, 6> shapes{
        fmt::format("plane/{}/1,{},-1", axis, radius + 2),
        "box/" + axis,
        fmt::format("sphere/{}/{}", fmt::join(end, ","), radius),
        fmt::format("cylinder/{}/{}", axis, radius),
        fmt::format("cone/{}/{}", axis, radius),
        fmt::format("tabular/{}/rz/{},0/1,1/2,2/end", axis, radius)};
    return shapes[whole(0, 5)];
  }

  /// z = sin(k x y) / 2, with its rim on the sides of the box.
  std::string wavy_sheet(const std::string& mesh) {
    const int nodes = whole(3, 20);
    return fmt::format(
        "cmo/create/{0}\nquadxy/{1},{1}/-2,-2,0/2,-2,0/2,2,0/-2,2,0\ncreatepts/brick/xyz/{1},{1},1/"
        "1,0,0/connect\n"
        "math/mult/{0}/t/1,0,0/{0}/xic/{0}/yic\nmath/mult/{0}/t/1,0,0/{0}/t/.{2}\nmath/sin/{0}/zic/"
        "1,0,0/{0}/t\n"
        "scale/1,0,0/relative/xyz/1,1,.5\n",
        mesh, nodes, whole(1, 9));
  }

  std::mt19937 random_;
};

TEST_CASE("A sound random deck fills its box and has no error until one is planted") {
  const unsigned seed = GENERATE(range(0U, random_runs(60)));
  const std::string deck = NestedRegions(seed).make(4);
  CAPTURE(seed, deck);
  const MeshOptions options{.tolerance = 0.02, .angle = 30};
  Diagnostics ignored;
  CHECK(check(model_of(deck, "a.lgi"), options, ignored).ok());
  double total = 0;
  for (const auto& entry : volumes_of(model_of(deck, "a.lgi"), options)) total += entry.second;
  CHECK(total == Approx(64).epsilon(1e-9));

  const Model planted =
      model_of(deck + "surface/p/intrface/box/0,0,0/.5,.5,.5\nregion/extra/le p", "a.lgi");
  double overlap = 0;
  double true_overlap = 0;
  for (const Finding& finding : check(planted, options, ignored).findings) {
    if (finding.rule != "overlap") continue;
    overlap += volume(finding.mesh);
    true_overlap += finding.volume.value();
  }
  CHECK(overlap == Approx(0.125).epsilon(1e-9));
  CHECK(true_overlap == Approx(0.125).epsilon(1e-6));
  CHECK_FALSE(check(planted, options, ignored).ok());
}

}  // namespace
}  // namespace deckmesh::test
