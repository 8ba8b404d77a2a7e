#include "kernel/proximity/enclosures.h"

#include <map>

#include "kernel/geometry/noise.h"
#include "kernel/proximity/lumps.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh::proximity {
namespace {

Lump lump_of(std::span<const Chunk* const> chunks, double padding) {
  double size = Bounds::infinity;
  for (const Chunk* chunk : chunks) size = std::min(size, chunk->box.diagonal());
  return {chunks, Bounds::everything(), size / 100, padding};
}

bool may_share_a_point(const std::array<const Chunk*, 3>& chunks) {
  const double seal = std::max({seal_of(*chunks[0]), seal_of(*chunks[1]), seal_of(*chunks[2])});
  return !lump_of(chunks, seal).polytope.empty();
}

/// What they then enclose is thinner than rounding, and no void. In doubt they do not, which can
/// only leave more to be looked at.
bool nearly_share_a_point(std::array<const Chunk*, 4> chunks, int halvings = 6) {
  double slack = Bounds::infinity;
  for (const Chunk* chunk : chunks)
    slack = std::min(slack, magnitude(chunk->slack) + seal_of(*chunk));
  const std::vector<Vec3> corners = lump_of(chunks, slack).polytope.points();
  if (corners.empty()) return false;
  const auto is_in_all = [&](const Vec3& point) {
    return std::ranges::all_of(
        chunks, [&](const Chunk* chunk) { return chunk->level_at(point).height <= 2 * slack; });
  };
  if (is_in_all(mean_of(corners)) || std::ranges::any_of(corners, is_in_all)) return true;
  const Chunk*& roughest = *std::ranges::max_element(chunks, {}, &Chunk::error);
  if (roughest->error <= slack || halvings == 0) return false;
  return std::ranges::any_of(roughest->halves(), [&](const Chunk& half) {
    roughest = &half;
    return nearly_share_a_point(chunks, halvings - 1);
  });
}

/// The nerve of some nodes that links join.
class Nerve {
 public:
  /// The links are in rising order, and so are the two nodes of each.
  Nerve(std::span<const Chunk* const> nodes, std::span<const Link> links)
      : nodes_(nodes), links_(links), triangles_at_(links.size()), counts_(links.size()) {}

  std::vector<Link> enclosing_links() {
    if (!find_triangles()) return {links_.begin(), links_.end()};
    peel();
    for (Index i = 0; i < triangles_.size(); ++i) {
      const auto [a, b, c] = triangles_[i].nodes;
      if (triangles_[i].is_left && !is_unknown({a, b, c}) &&
          !may_share_a_point(chunks_of(triangles_[i].nodes)))
        remove(i);
    }
    fill_tetrahedra();
    std::vector<Link> result;
    for (Index i = 0; i < links_.size(); ++i) {
      if (counts_[i] > 0 || is_unknown({links_[i][0], links_[i][1]})) result.push_back(links_[i]);
    }
    return result;
  }

 private:
  struct Triple {
    std::array<Index, 3> nodes{};
    std::array<Index, 3> links{};
    bool is_left = true;
  };

  bool is_unknown(std::initializer_list<Index> nodes) const {
    return std::ranges::any_of(nodes, [&](Index node) { return nodes_[node] == nullptr; });
  }

  /// Those to later nodes.
  std::span<const Link> links_from(Index node) const {
    const auto range =
        std::ranges::equal_range(links_, node, {}, [](const Link& link) { return link[0]; });
    return {range.begin(), range.end()};
  }

  /// Fails if they are so many that the exact kernel would be the quicker.
  bool find_triangles() {
    const auto number = [&](const Link& link) { return static_cast<Index>(&link - links_.data()); };
    for (const Link& first : links_) {
      const std::span<const Link> mine = links_from(first[0]);
      const std::span<const Link> theirs = links_from(first[1]);
      const auto [few, many] =
          mine.size() < theirs.size() ? std::pair(mine, theirs) : std::pair(theirs, mine);
      for (const Link& second : few) {
        const auto third = std::ranges::lower_bound(many, Link{many[0][0], second[1]});
        if (third == many.end() || (*third)[1] != second[1]) continue;
        const Triple triple{{first[0], first[1], second[1]},
                            {number(first), number(second), number(*third)}};
        for (const Index link : triple.links) {
          triangles_at_[link].push_back(static_cast<Index>(triangles_.size()));
          ++counts_[link];
        }
        triangles_.push_back(triple);
      }
      if (triangles_.size() > 8 * links_.size()) return false;
    }
    return true;
  }

  /// A closed surface has two triangles at each edge. One that is alone at an edge goes.
  void peel() {
    for (Index link = 0; link < links_.size(); ++link) {
      if (is_loose(link)) remove(last_at(link));
    }
  }

  bool is_loose(Index link) const {
    return counts_[link] == 1 && !is_unknown({links_[link][0], links_[link][1]});
  }
  Index last_at(Index link) const {
    return *std::ranges::find_if(triangles_at_[link],
                                 [&](Index i) { return triangles_[i].is_left; });
  }

  void remove(Index first) {
    for (std::vector<Index> due{first}; !due.empty();) {
      Triple& triple = triangles_[due.back()];
      due.pop_back();
      if (!std::exchange(triple.is_left, false)) continue;
      for (const Index link : triple.links) {
        --counts_[link];
        if (is_loose(link)) due.push_back(last_at(link));
      }
    }
  }

  template <std::size_t count>
  std::array<const Chunk*, count> chunks_of(const std::array<Index, count>& nodes) const {
    std::array<const Chunk*, count> chunks{};
    std::ranges::transform(nodes, chunks.begin(), [&](Index node) { return nodes_[node]; });
    return chunks;
  }

  /// Each surface that tetrahedra fill, and that is no sum of those before it, costs one triangle.
  void fill_tetrahedra() {
    std::map<std::array<Index, 3>, Index> left;
    for (Index i = 0; i < triangles_.size(); ++i) {
      if (triangles_[i].is_left) left.emplace(triangles_[i].nodes, i);
    }
    // By its last triangle.
    std::map<Index, std::vector<Index>> surfaces;
    for (auto one = left.begin(); one != left.end(); ++one) {
      const auto [a, b, c] = one->first;
      for (auto two = std::next(one); two != left.end() && two->first[0] == a && two->first[1] == b;
           ++two) {
        const Index d = two->first[2];
        const auto three = left.find({a, c, d});
        const auto four = left.find({b, c, d});
        if (three == left.end() || four == left.end()) continue;
        std::vector<Index> surface{one->second, two->second, three->second, four->second};
        std::ranges::sort(surface);
        while (!surface.empty() && surfaces.contains(surface.back())) {
          std::vector<Index> sum;
          std::ranges::set_symmetric_difference(surface, surfaces[surface.back()],
                                                std::back_inserter(sum));
          surface = std::move(sum);
        }
        if (!surface.empty() && !is_unknown({a, b, c, d}) &&
            nearly_share_a_point(chunks_of(std::array{a, b, c, d})))
          surfaces.emplace(surface.back(), surface);
      }
    }
    for (const auto& [triangle, surface] : surfaces) remove(triangle);
  }

  std::span<const Chunk* const> nodes_;
  std::span<const Link> links_;
  std::vector<Triple> triangles_;
  /// By link: all its triangles, and how many of them are left.
  std::vector<std::vector<Index>> triangles_at_;
  std::vector<Index> counts_;
};

}  // namespace

double seal_of(const Chunk& chunk) {
  const auto* cell = std::get_if<Polygonal>(&chunk.form);
  return 2 * noise * chunk.box.magnitude() + (cell == nullptr ? 0 : cell->warp);
}

std::vector<Link> enclosing_links(std::span<const Chunk* const> nodes, std::vector<Link> links) {
  DisjointSets sets(nodes.size());
  for (Link& link : links) {
    std::ranges::sort(link);
    sets.join(link[0], link[1]);
  }
  std::ranges::sort(links);
  links.erase(std::unique(links.begin(), links.end()), links.end());
  std::vector<std::vector<Link>> groups(nodes.size());
  for (const Link& link : links) groups[sets.find(link[0])].push_back(link);
  std::erase(groups, std::vector<Link>{});
  parallel_for(groups.size(),
               [&](std::size_t i) { groups[i] = Nerve(nodes, groups[i]).enclosing_links(); });
  links.clear();
  for (const std::vector<Link>& group : groups)
    links.insert(links.end(), group.begin(), group.end());
  return links;
}

}  // namespace deckmesh::proximity
