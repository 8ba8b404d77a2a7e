#include "kernel/arrangement/simple_cut.h"

namespace deckmesh {
namespace {

constexpr std::size_t most_corners = 4;
constexpr std::size_t most_cuts = 8;

/// Cuts that follow each other through the face, from one of its edges to another.
struct Chain {
  std::array<Index, most_cuts + 1> vertices{};
  std::array<Index, 2> edges{no_index, no_index};
};

std::optional<Chain> chain_of(std::span<const Cut> cuts) {
  Chain chain;
  for (const Cut& cut : cuts) {
    for (std::size_t end = 0; end < 2; ++end) {
      const bool starts = cut.edges[end] < chain.edges[0];
      chain.vertices[0] = starts ? cut.ends[end] : chain.vertices[0];
      chain.edges[0] = std::min(chain.edges[0], cut.edges[end]);
    }
  }
  if (chain.edges[0] == no_index) return std::nullopt;
  unsigned unused = (1U << cuts.size()) - 1;
  for (std::size_t step = 0; step < cuts.size(); ++step) {
    const Index at = chain.vertices[step];
    unsigned leaving = 0;
    for (std::size_t i = 0; i < cuts.size(); ++i)
      leaving |= (static_cast<unsigned>(cuts[i].ends[0] == at) |
                  static_cast<unsigned>(cuts[i].ends[1] == at))
                 << i;
    leaving &= unused;
    if (leaving == 0 || (leaving & (leaving - 1)) != 0) return std::nullopt;
    unused ^= leaving;
    const Cut& cut = cuts[std::countr_zero(leaving)];
    const std::size_t end = cut.ends[0] == at ? 1 : 0;
    chain.vertices[step + 1] = cut.ends[end];
    chain.edges[1] = cut.edges[end];
  }
  if (chain.edges[1] == no_index || chain.edges[1] == chain.edges[0]) return std::nullopt;
  return chain;
}

class Zipper {
 public:
  Zipper(std::span<const Corner> corners, std::span<const exact::Point> points) : points_(points) {
    const Vec3& first = points[corners[0].vertex].at;
    const Vec3 u = points[corners[1].vertex].at - first;
    const Vec3 v = points[corners[2].vertex].at - first;
    const double size =
        std::max({magnitude(u), magnitude(v), magnitude(points[corners.back().vertex].at - first)});
    normal_ = cross(u, v);
    // This is far over what the rounding of the points can do to an area.
    least_area_ = size * std::max(1e-6 * size, 1e-10 * magnitude(first));
    least_turn_ = least_area_ * magnitude(normal_);
  }

  bool is_fit() const { return magnitude(normal_) > least_area_ && least_turn_ > 1e-250; }

  /// Fills the polygon of some corners, and of a chain that runs the same way beside them.
  /// Triangles that all turn the right way cover a simple polygon just once.
  bool fill(std::span<const Index> corners, std::span<const Index> chain) {
    const auto square = [&](Index a, Index b) {
      const Vec3 step = points_[a].at - points_[b].at;
      return dot(step, step);
    };
    bool is_sound = true;
    for (std::size_t i = 0, j = 0; i + 1 < corners.size() || j + 1 < chain.size();) {
      const bool takes_corner =
          j + 1 == chain.size() || (i + 1 < corners.size() && square(corners[i + 1], chain[j]) <
                                                                  square(corners[i], chain[j + 1]));
      const Triangle& made = triangles_[count_++] = {chain[j], corners[i],
                                                     takes_corner ? corners[i + 1] : chain[j + 1]};
      ++(takes_corner ? i : j);
      const Vec3& at = points_[made[0]].at;
      is_sound = is_sound && dot(cross(points_[made[1]].at - at, points_[made[2]].at - at),
                                 normal_) > least_turn_;
    }
    return is_sound;
  }

  std::span<const Triangle> triangles() const { return {triangles_.data(), count_}; }

 private:
  std::span<const exact::Point> points_;
  Vec3 normal_;
  double least_area_;
  double least_turn_;
  std::array<Triangle, 2 * most_cuts + most_corners> triangles_;
  std::size_t count_ = 0;
};

/// For a face whose cuts are all whole edges or corners of it.
bool keep_whole(std::span<const Corner> corners, std::span<const Cut> cuts, Pieces& pieces) {
  const auto size = static_cast<Index>(corners.size());
  const auto corner_at = [&](Index vertex) {
    return static_cast<Index>(std::ranges::find(corners, vertex, &Corner::vertex) -
                              corners.begin());
  };
  std::array<bool, most_corners> is_cut{};
  for (const Cut& cut : cuts) {
    const Index from = corner_at(cut.ends[0]);
    const Index to = corner_at(cut.ends[1]);
    if (from == size || to == size) return false;
    if (from == to) continue;
    if (next_in(from, size) != to && next_in(to, size) != from) return false;
    is_cut[next_in(from, size) == to ? from : to] = true;
  }
  const Index piece = pieces.piece_count++;
  split_convex(size, [&](std::size_t a, std::size_t b, std::size_t c) {
    pieces.triangles.push_back({corners[a].vertex, corners[b].vertex, corners[c].vertex});
    pieces.piece_of_triangle.push_back(piece);
  });
  for (Index i = 0; i < size; ++i) {
    const auto [low, high] = std::minmax(corners[i].vertex, corners[next_in(i, size)].vertex);
    if (!is_cut[i]) pieces.seams.push_back({{low, high}, piece});
  }
  return true;
}

}  // namespace

bool cut_simple_face(std::span<const Corner> corners, std::span<const Cut> cuts, Pieces& pieces) {
  if (corners.size() > most_corners) return false;
  if (keep_whole(corners, cuts, pieces)) return true;
  if (cuts.size() > most_cuts) return false;
  std::optional<Chain> chain = chain_of(cuts);
  if (!chain) return false;
  Zipper zipper(corners, pieces.vertices);
  if (!zipper.is_fit()) return false;

  // The outline, from the start of the chain all the way round to it.
  std::array<Index, most_corners + 3> ring{};
  const std::span<Index> along(chain->vertices.data(), cuts.size() + 1);
  const std::size_t middle = 1 + chain->edges[1] - chain->edges[0];
  const std::size_t last = corners.size() + 2;
  for (Index i = 1, corner = chain->edges[0]; i < last; ++i) {
    if (i != middle) corner = next_in(corner, corners.size());
    ring[i] = i == middle ? along.back() : corners[corner].vertex;
  }
  ring[0] = ring[last] = along.front();
  if (!zipper.fill(std::span(ring).subspan(1, middle - 1), along)) return false;
  const std::size_t first_count = zipper.triangles().size();
  std::ranges::reverse(along);
  if (!zipper.fill(std::span(ring).subspan(middle + 1, last - middle - 1), along)) return false;

  for (std::size_t i = 0; i < zipper.triangles().size(); ++i) {
    pieces.triangles.push_back(zipper.triangles()[i]);
    pieces.piece_of_triangle.push_back(pieces.piece_count + (i < first_count ? 0 : 1));
  }
  for (std::size_t i = 0; i < last; ++i) {
    pieces.seams.push_back({{std::min(ring[i], ring[i + 1]), std::max(ring[i], ring[i + 1])},
                            pieces.piece_count + (i < middle ? 0 : 1)});
  }
  pieces.piece_count += 2;
  return true;
}

}  // namespace deckmesh
