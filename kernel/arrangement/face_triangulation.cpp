#include "kernel/arrangement/face_triangulation.h"

#include <deque>
#include <stdexcept>

namespace deckmesh {

FaceTriangulation::FaceTriangulation(std::span<const Site> sites, std::span<const Index> corners,
                                     exact::View view, std::pmr::memory_resource& memory)
    : view_(view), nodes_(&memory), edges_(&memory), pending_(&memory) {
  nodes_.reserve(sites.size() + 4);
  edges_.reserve(6 * sites.size());
  pending_.reserve(32);
  Bounds box;
  for (const Site& site : sites) {
    add(site);
    box.include(site.point.at);
  }
  // No site is further from its doubles than their last digit.
  const double slack = 3 * (0x1p-52 * box.magnitude() + exact::smallest_error);
  const double width = magnitude(box.high - box.low) + slack;
  turn_error_ = (4 * exact::rounding_error * width + 12 * slack) * width + exact::smallest_error;
  split_polygon(corners);
}

Index FaceTriangulation::add(const Site& site) {
  const Vec3& at = site.point.at;
  nodes_.push_back(
      {view_.facing * at[(view_.axis + 1) % 3], at[(view_.axis + 2) % 3], no_index, site});
  return static_cast<Index>(nodes_.size() - 1);
}

int FaceTriangulation::turn(Index a, Index b, Index c) const {
  const Node& p = nodes_[a];
  const Node& q = nodes_[b];
  const Node& r = nodes_[c];
  const double value = (q.u - p.u) * (r.v - p.v) - (q.v - p.v) * (r.u - p.u);
  return std::abs(value) > turn_error_ ? (value > 0 ? 1 : -1) : close_turn(a, b, c);
}

int FaceTriangulation::close_turn(Index a, Index b, Index c) const {
  if (a == b || b == c || c == a) return 0;
  for (const Index line : site(a).lines) {
    if (line != no_index && site(b).is_on(line) && site(c).is_on(line)) return 0;
  }
  return view_.facing * exact::orientation(site(a).point, site(b).point, site(c).point, view_.axis);
}

bool FaceTriangulation::is_clearly_in_circle(Index a, Index b, Index c, Index tried) const {
  const auto lifted = [&](Index corner) {
    const double u = nodes_[corner].u - nodes_[tried].u;
    const double v = nodes_[corner].v - nodes_[tried].v;
    return Vec3{u, v, u * u + v * v};
  };
  const std::array arms{lifted(a), lifted(b), lifted(c)};
  const double value = dot(cross(arms[0], arms[1]), arms[2]);
  if (value <= 0) return false;
  const double slack =
      site(a).point.slack + site(b).point.slack + site(c).point.slack + site(tried).point.slack;
  const auto reach = [&](const Vec3& arm) { return std::abs(arm.x) + std::abs(arm.y) + 2 * slack; };
  const double p = reach(arms[0]);
  const double q = reach(arms[1]);
  const double r = reach(arms[2]);
  return value >
         (exact::rounding_error * p * q * r + 8 * slack * (p * q + q * r + r * p)) * (p + q + r) +
             exact::smallest_error;
}

Index FaceTriangulation::new_triangle() {
  edges_.insert(edges_.end(), 3, {});
  return edge_count() - 3;
}

void FaceTriangulation::set_triangle(Index first, const std::array<Edge, 3>& edges) {
  for (Index i = 0; i < 3; ++i) {
    edges_[first + i] = edges[i];
    nodes_[edges[i].start].leaving = first + i;
    if (edges[i].twin != no_index) edges_[edges[i].twin].twin = first + i;
  }
}

void FaceTriangulation::split_polygon(std::span<const Index> corners) {
  // For each corner of what is left, the twin of the side that starts there.
  std::pmr::vector<Index> beyond(corners.size(), no_index, nodes_.get_allocator());
  std::size_t left = corners.size();
  split_convex(corners.size(), [&](std::size_t a, std::size_t b, std::size_t c) {
    const Index first = new_triangle();
    const bool is_last = left-- == 3;
    set_triangle(first, {{{corners[a], beyond[a]},
                          {corners[b], beyond[b]},
                          {corners[c], is_last ? beyond[c] : no_index}}});
    beyond[a] = first + 2;
    if (!is_last) pending_.push_back(first + 2);
  });
  restore_delaunay(true);
}

void FaceTriangulation::split_triangle(Index first, Index site) {
  const std::array sides{edges_[first], edges_[first + 1], edges_[first + 2]};
  const std::array thirds{first, new_triangle(), new_triangle()};
  for (std::size_t i = 0; i < 3; ++i) {
    set_triangle(thirds[i], {sides[i],
                             {sides[(i + 1) % 3].start, thirds[(i + 1) % 3] + 2},
                             {site, thirds[(i + 2) % 3] + 1}});
    pending_.push_back(thirds[i]);
  }
}

void FaceTriangulation::split_edge(Index edge, Index site) {
  // Returns the halves of the edge, which have no twins yet.
  const auto halve = [&](Index side) {
    const Index from = start(side);
    const Edge after = edges_[next(side)];
    const Edge before = edges_[previous(side)];
    const Index first = side - side % 3;
    const Index second = new_triangle();
    set_triangle(first, {before, {from}, {site, second + 1}});
    set_triangle(second, {after, {before.start, first + 2}, {site}});
    pending_.insert(pending_.end(), {first, second});
    return std::array{first + 1, second + 2};
  };
  const Index other = twin(edge);
  const std::array halves = halve(edge);
  if (other == no_index) return;
  const std::array other_halves = halve(other);
  for (std::size_t i = 0; i < 2; ++i) {
    edges_[halves[i]].twin = other_halves[1 - i];
    edges_[other_halves[1 - i]].twin = halves[i];
  }
}

std::array<Index, 2> FaceTriangulation::flip(Index edge) {
  const Index other = twin(edge);
  const std::array sides{edges_[previous(edge)], edges_[next(other)], edges_[previous(other)],
                         edges_[next(edge)]};
  const Index first = edge - edge % 3;
  const Index second = other - other % 3;
  set_triangle(first, {sides[0], sides[1], {sides[2].start, second + 2}});
  set_triangle(second, {sides[2], sides[3], {sides[0].start, first + 2}});
  return {first, second};
}

void FaceTriangulation::restore_delaunay(bool on_all_sides) {
  while (!pending_.empty()) {
    const Index edge = pending_.back();
    pending_.pop_back();
    if (twin(edge) == no_index || is_fixed(edge) ||
        !is_clearly_in_circle(start(edge), end(edge), apex(edge), apex(twin(edge))))
      continue;
    const auto [first, second] = flip(edge);
    pending_.push_back(first + 1);
    pending_.push_back(second);
    if (on_all_sides) pending_.insert(pending_.end(), {first, second + 1});
  }
}

bool FaceTriangulation::insert(Index site) {
  if (nodes_[site].leaving != no_index) return true;
  Index on_edge = no_index;
  int edges_on = 0;
  Index edge = last_edge_;
  // The edge that a triangle was entered by needs no test.
  for (int untried = 3; untried > 0;) {
    const int side = turn(start(edge), end(edge), site);
    if (side >= 0) {
      edges_on += side == 0 ? 1 : 0;
      if (side == 0) on_edge = edge;
      edge = (dice_ >> 16 & 1U) != 0 ? next(edge) : previous(edge);
      --untried;
      continue;
    }
    if (twin(edge) == no_index) throw std::logic_error("a cut lies outside its face");
    dice_ = dice_ * 1103515245U + 12345U;
    edge = (dice_ >> 16 & 1U) != 0 ? next(twin(edge)) : previous(twin(edge));
    untried = 2;
    edges_on = 0;
  }
  if (edges_on > 1) return false;
  if (edges_on == 1) {
    split_edge(on_edge, site);
  } else {
    split_triangle(edge - edge % 3, site);
  }
  restore_delaunay(false);
  last_edge_ = nodes_[site].leaving;
  return true;
}

template <class Test>
Index FaceTriangulation::find_leaving(Index site, const Test& test) const {
  const Index first = nodes_[site].leaving;
  for (Index edge = first; edge != no_index;) {
    if (test(edge)) return edge;
    edge = twin(previous(edge));
    if (edge == first) return no_index;
  }
  // The outline has broken the ring, so the rest lies the other way round.
  for (Index edge = first; twin(edge) != no_index;) {
    edge = next(twin(edge));
    if (test(edge)) return edge;
  }
  return no_index;
}

Index FaceTriangulation::edge_between(Index a, Index b) const {
  const Index edge =
      find_leaving(a, [&](Index leaving) { return end(leaving) == b || apex(leaving) == b; });
  return edge == no_index || end(edge) == b ? edge : previous(edge);
}

void FaceTriangulation::fix(Index edge) {
  edges_[edge].is_fixed = true;
  if (twin(edge) != no_index) edges_[twin(edge)].is_fixed = true;
}

void FaceTriangulation::constrain(Index from, Index to) {
  for (Index at = from; at != to;) {
    if (const Index whole = edge_between(at, to); whole != no_index) return fix(whole);
    int right = 0;
    int left = 0;
    const Index wedge = find_leaving(at, [&](Index edge) {
      right = turn(from, to, end(edge));
      if (right > 0) return false;
      left = turn(from, to, apex(edge));
      return left > right && left >= 0;
    });
    if (wedge == no_index) throw std::logic_error("a cut leaves its face");
    if (right != 0 && left != 0) {
      at = clear_way(from, to, at, next(wedge));
    } else {
      fix(right == 0 ? wedge : previous(wedge));
      at = right == 0 ? end(wedge) : apex(wedge);
    }
  }
}

// By Sloan's method: the edges in the way are flipped in turn, each as soon as it can be.
Index FaceTriangulation::clear_way(Index a, Index b, Index from, Index crossed) {
  // Flips renumber edges, so they go by their ends.
  std::deque<std::array<Index, 2>> in_the_way;
  Index reached = no_index;
  while (reached == no_index) {
    if (is_fixed(crossed)) throw std::logic_error("two cuts cross at no site");
    in_the_way.push_back({start(crossed), end(crossed)});
    const Index entered = twin(crossed);
    const int side = turn(a, b, apex(entered));
    if (side == 0) reached = apex(entered);
    crossed = side < 0 ? previous(entered) : next(entered);
  }
  std::vector<std::array<Index, 2>> made;
  for (; !in_the_way.empty(); in_the_way.pop_front()) {
    const auto [p, q] = in_the_way.front();
    const Index edge = edge_between(p, q);
    const Index c = apex(edge);
    const Index d = apex(twin(edge));
    if (turn(c, d, p) * turn(c, d, q) >= 0) {
      in_the_way.push_back({p, q});
      continue;
    }
    flip(edge);
    if (turn(a, b, c) * turn(a, b, d) < 0) {
      in_the_way.push_back({c, d});
    } else {
      made.push_back({c, d});
    }
  }
  fix(edge_between(from, reached));
  for (const auto& [c, d] : made) pending_.push_back(edge_between(c, d));
  restore_delaunay(true);
  return reached;
}

}  // namespace deckmesh
