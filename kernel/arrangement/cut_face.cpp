#include "kernel/arrangement/cut_face.h"

#include "kernel/arrangement/face_triangulation.h"
#include "kernel/arrangement/simple_cut.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// The corners of a face and the ends of its cuts, each once.
struct Sites {
  Sites(std::span<const Corner> face, std::span<const Cut> cuts, Pieces& pieces,
        std::pmr::memory_resource& memory)
      : vertices(&memory), all(&memory), corners(&memory), ends(&memory) {
    vertices.reserve(face.size() + 2 * cuts.size());
    all.reserve(face.size() + 2 * cuts.size());
    pieces.last_sites.resize(pieces.vertices.size());
    const auto site_of = [&](Index vertex) {
      Index& site = pieces.last_sites[vertex];
      if (site >= vertices.size() || vertices[site] != vertex) {
        site = static_cast<Index>(vertices.size());
        vertices.push_back(vertex);
        all.push_back({pieces.vertices[vertex]});
      }
      return site;
    };
    corners.reserve(face.size());
    for (const Corner& corner : face) corners.push_back(site_of(corner.vertex));
    for (Index edge = 0; edge < corners.size(); ++edge) {
      all[corners[edge]].put_on(edge);
      all[corners[next_in(edge, corners.size())]].put_on(edge);
    }
    ends.reserve(cuts.size());
    for (Index i = 0; i < cuts.size(); ++i) {
      ends.push_back({site_of(cuts[i].ends[0]), site_of(cuts[i].ends[1])});
      for (int end = 0; end < 2; ++end) {
        all[ends[i][end]].put_on(cuts[i].edges[end]);
        all[ends[i][end]].put_on(line_of_cut(i));
      }
    }
  }

  /// Lines are numbered with the edges first.
  Index line_of_cut(Index cut) const { return static_cast<Index>(corners.size()) + cut; }

  /// Into `Pieces::vertices`, by site.
  std::pmr::vector<Index> vertices;
  std::pmr::vector<Site> all;
  std::pmr::vector<Index> corners;
  /// By cut.
  std::pmr::vector<std::array<Index, 2>> ends;
};

/// Calls `visit(i, j)` both ways round for cuts whose boxes meet. One source may draw thousands
/// whose boxes all meet, so such a source gets a tree of its own, which is never set against
/// itself.
template <class Visit>
void for_each_close_pair(std::span<const Cut> cuts, std::span<const Bounds> boxes,
                         const Visit& visit) {
  constexpr Index fewest_alone = 500;
  std::vector<std::vector<Index>> groups(1);
  for (Index first = 0, end = 0; first < cuts.size(); first = end) {
    while (end < cuts.size() && cuts[end].source == cuts[first].source) ++end;
    std::vector<Index>& group = end - first < fewest_alone ? groups[0] : groups.emplace_back();
    for (Index i = first; i < end; ++i) group.push_back(i);
  }
  std::vector<BoxTree> trees;
  for (const std::vector<Index>& group : groups) {
    BoxTree tree(group.size(), [&](Index i) { return boxes[group[i]]; });
    for (std::size_t other = 0; other < trees.size(); ++other) {
      tree.for_each_pair(trees[other], [&](Index i, Index j) {
        visit(group[i], groups[other][j]);
        visit(groups[other][j], group[i]);
      });
    }
    trees.push_back(std::move(tree));
  }
  trees[0].for_each_pair(trees[0], [&](Index i, Index j) { visit(groups[0][i], groups[0][j]); });
}

class FaceCutter {
 public:
  FaceCutter(const exact::Plane& plane, std::span<const Corner> corners, std::span<const Cut> cuts,
             Pieces& pieces, std::pmr::memory_resource& memory)
      : plane_(plane),
        cuts_(cuts),
        pieces_(pieces),
        memory_(memory),
        sites_(corners, cuts, pieces, memory),
        triangulation_(sites_.all, sites_.corners, exact::view_of(plane), memory) {}

  void run() {
    add_crossings();
    insert_sites();
    for (const auto& [from, to] : sites_.ends) triangulation_.constrain(from, to);
    add_pieces();
  }

 private:
  bool separates(Index cut, Index other) const {
    const auto [p, q] = sites_.ends[cut];
    const int first = triangulation_.turn(p, q, sites_.ends[other][0]);
    return first != 0 && triangulation_.turn(p, q, sites_.ends[other][1]) == -first;
  }

  /// Adds the points where two cuts cross inside both.
  void add_crossings() {
    const auto has_first_source = [&](const Cut& cut) {
      return cut.source == cuts_.front().source;
    };
    if (std::ranges::all_of(cuts_, has_first_source)) return;

    const auto add_if_crossing = [&](Index i, Index j) {
      if (cuts_[i].source >= cuts_[j].source || !separates(i, j) || !separates(j, i)) return;
      triangulation_.add(
          {pieces_.factory.make(exact::Meeting{{plane_, *cuts_[i].cutter, *cuts_[j].cutter}}),
           {sites_.line_of_cut(i), sites_.line_of_cut(j), no_index, no_index}});
    };
    std::pmr::vector<Bounds> boxes(cuts_.size(), &memory_);
    for (Index i = 0; i < cuts_.size(); ++i) {
      for (const Index end : sites_.ends[i]) boxes[i].include(sites_.all[end].point.bounds());
    }
    constexpr std::size_t most_without_tree = 40;
    if (cuts_.size() > most_without_tree) return for_each_close_pair(cuts_, boxes, add_if_crossing);
    for (Index i = 0; i < cuts_.size(); ++i) {
      for (Index j = 0; j < cuts_.size(); ++j) {
        if (cuts_[i].source < cuts_[j].source && boxes[i].meets(boxes[j])) add_if_crossing(i, j);
      }
    }
  }

  void insert_sites() {
    const std::size_t given = sites_.all.size();
    const std::size_t count = triangulation_.site_count();
    // Sites come along their curves. A few from all over go first, or each would flip many edges.
    for (std::size_t stride = std::bit_floor(given) / 8; stride > 1; stride /= 4) {
      for (std::size_t i = 0; i < given; i += stride) triangulation_.insert(static_cast<Index>(i));
    }
    sites_.vertices.resize(count, no_index);
    for (Index i = 0; i < count; ++i) {
      stop_if_asked();
      // Several pairs of cuts may cross at one point, of which the first is kept.
      if (!triangulation_.insert(i) || i < given) continue;
      sites_.vertices[i] = static_cast<Index>(pieces_.vertices.size());
      pieces_.vertices.push_back(triangulation_.site(i).point);
    }
  }

  void add_pieces() {
    const Index count = triangulation_.edge_count() / 3;
    std::pmr::vector<char> is_reached(count, &memory_);
    std::pmr::vector<Index> pending(&memory_);
    pending.reserve(count);
    const auto reach = [&](Index triangle) {
      if (std::exchange(is_reached[triangle], 1) == 0) pending.push_back(triangle);
    };
    for (Index start = 0; start < count; ++start) {
      if (is_reached[start] != 0) continue;
      const Index piece = pieces_.piece_count++;
      for (reach(start); !pending.empty();) {
        const Index first = 3 * pending.back();
        pending.pop_back();
        const auto vertex = [&](Index i) {
          return sites_.vertices[triangulation_.start(first + i)];
        };
        const Triangle corners{vertex(0), vertex(1), vertex(2)};
        pieces_.triangles.push_back(corners);
        pieces_.piece_of_triangle.push_back(piece);
        for (Index i = 0; i < 3; ++i) {
          if (triangulation_.is_fixed(first + i)) continue;
          if (const Index twin = triangulation_.twin(first + i); twin != no_index) {
            reach(twin / 3);
          } else {
            const auto [low, high] = std::minmax(corners[i], corners[next_in(i, 3)]);
            pieces_.seams.push_back({{low, high}, piece});
          }
        }
      }
    }
  }

  const exact::Plane& plane_;
  std::span<const Cut> cuts_;
  Pieces& pieces_;
  std::pmr::memory_resource& memory_;
  Sites sites_;
  FaceTriangulation triangulation_;
};

}  // namespace

void cut_face(const exact::Plane& plane, std::span<const Corner> corners, std::span<const Cut> cuts,
              Pieces& pieces) {
  if (cut_simple_face(corners, cuts, pieces)) return;
  // Most faces have a few cuts, and need no more than this.
  std::array<std::byte, 16384> room;
  std::pmr::monotonic_buffer_resource memory(room.data(), room.size());
  FaceCutter(plane, corners, cuts, pieces, memory).run();
}

}  // namespace deckmesh
