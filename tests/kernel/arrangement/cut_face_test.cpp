#include "kernel/arrangement/cut_face.h"

#include <catch2/catch.hpp>
#include <deque>
#include <map>
#include <random>

#include "kernel/exact/predicates.h"
#include "tests/support/decks.h"

namespace deckmesh::test {
namespace {

// On so small a grid, cuts overlap, end on each other and meet in threes all the time.
TEST_CASE("A face is tiled by triangles whose edges follow every cut") {
  constexpr int side = 6;
  const Vec3 up{0, 0, 1};
  const Vec3 zero;
  for (unsigned seed = 0; seed < random_runs(400); ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const bool is_flipped = seed % 2 != 0;
    Pieces pieces;
    for (int y = 0; y <= side; ++y) {
      for (int x = 0; x <= side; ++x) pieces.vertices.push_back({{1.0 * x, 1.0 * y, 0}});
    }
    const auto last = static_cast<Index>(pieces.vertices.size() - 1);
    std::vector<Corner> corners{{0}, {side}, {last}, {last - side}};
    if (is_flipped) std::ranges::reverse(corners);

    std::deque<Vec3> anchors;
    std::deque<exact::Plane> cutters;
    std::vector<Cut> cuts;
    while (cuts.size() <= seed % 50) {
      const auto from = static_cast<Index>(random() % (last + 1));
      const auto to = static_cast<Index>(random() % (last + 1));
      if (from == to) continue;
      const Vec3& start = anchors.emplace_back(pieces.vertices[from].at);
      cutters.push_back(
          exact::plane_along_axis(start, anchors.emplace_back(pieces.vertices[to].at), 2));
      cuts.push_back(
          {{from, to}, {no_index, no_index}, &cutters.back(), static_cast<Index>(cuts.size())});
    }
    cut_face({exact::Plane::Kind::equation, is_flipped, &up, &zero}, corners, cuts, pieces);

    const auto at = [&](Index vertex) -> const exact::Point& { return pieces.vertices[vertex]; };
    double covered = 0;
    bool all_face_forward = true;
    std::map<std::pair<Index, Index>, int> uses;
    for (const auto& [a, b, c] : pieces.triangles) {
      all_face_forward =
          all_face_forward && exact::orientation(at(a), at(b), at(c), 2) == (is_flipped ? -1 : 1);
      covered += length(cross(at(b).at - at(a).at, at(c).at - at(a).at)) / 2;
      for (const auto& edge : {std::pair{a, b}, {b, c}, {c, a}})
        ++uses[std::minmax(edge.first, edge.second)];
    }
    REQUIRE(all_face_forward);
    REQUIRE(covered == Approx(side * side));

    double outline = 0;
    std::vector<double> followed(cuts.size());
    for (const auto& [edge, count] : uses) {
      const Vec3& from = at(edge.first).at;
      const Vec3& to = at(edge.second).at;
      outline += count == 1 ? length(to - from) : 0;
      for (std::size_t i = 0; i < cuts.size(); ++i) {
        const auto is_on_cut = [&](const Vec3& point) {
          return length(nearest_on_segment(point, anchors[2 * i], anchors[2 * i + 1]) - point) <
                 1e-12;
        };
        followed[i] += is_on_cut(from) && is_on_cut(to) ? length(to - from) : 0;
      }
    }
    REQUIRE(outline == Approx(4 * side));
    for (std::size_t i = 0; i < cuts.size(); ++i)
      REQUIRE(followed[i] == Approx(length(anchors[2 * i + 1] - anchors[2 * i])));
  }
}

}  // namespace
}  // namespace deckmesh::test
