#include "kernel/arrangement/cut_face.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>

#include <bit>

#include "kernel/exact/predicates.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// A point of the face in hand.
struct Site {
  exact::Point point;
  /// Into `Pieces::vertices`.
  Index vertex = no_index;
  /// Some edges and cuts that it lies on. Three sites on one of them are in line without
  /// arithmetic, and that is just the case which floating point cannot decide.
  std::array<Index, 4> lines{no_index, no_index, no_index, no_index};

  bool is_on(Index line) const { return std::ranges::find(lines, line) != lines.end(); }
  void put_on(Index line) {
    const auto vacant = std::ranges::find(lines, no_index);
    if (vacant != lines.end() && !is_on(line)) *vacant = line;
  }
};

int orientation(const Site& p, const Site& q, const Site& r, int axis) {
  for (const Index line : p.lines) {
    if (line != no_index && q.is_on(line) && r.is_on(line)) return 0;
  }
  return exact::orientation(p.point, q.point, r.point, axis);
}

/// Whether s is inside the circle through p, q and r beyond doubt. A doubtful edge need not be
/// flipped: either way the triangles are valid, and about equally well shaped.
bool clearly_in_circle(const Site& p, const Site& q, const Site& r, const Site& s, int axis) {
  const auto lifted = [&](const Site& site) {
    const Vec3 arm = site.point.at - s.point.at;
    const double u = arm[(axis + 1) % 3];
    const double v = arm[(axis + 2) % 3];
    return Vec3{u, v, u * u + v * v};
  };
  const Vec3 a = lifted(p);
  const Vec3 b = lifted(q);
  const Vec3 c = lifted(r);
  const double slack = p.point.slack + q.point.slack + r.point.slack + s.point.slack;
  const double reach_a = std::abs(a.x) + std::abs(a.y) + 2 * slack;
  const double reach_b = std::abs(b.x) + std::abs(b.y) + 2 * slack;
  const double reach_c = std::abs(c.x) + std::abs(c.y) + 2 * slack;
  const double sum = reach_a + reach_b + reach_c;
  const double error =
      exact::rounding_error * reach_a * reach_b * reach_c * sum +
      8 * slack * sum * (reach_a * reach_b + reach_b * reach_c + reach_c * reach_a);
  return dot(cross(a, b), c) > error + exact::smallest_error;
}

// CGAL dictates the names in its traits.
// NOLINTBEGIN(readability-identifier-naming)

/// Shows CGAL the sites as seen along a world axis.
struct Projection {
  using FT = double;
  struct Point_2 {
    const Site* site = nullptr;
  };
  struct Segment_2 {};
  struct Triangle_2 {};

  struct Construct_point_2 {
    const Point_2& operator()(const Point_2& p) const { return p; }
  };
  struct Compare_x_2 {
    int axis;
    CGAL::Comparison_result operator()(const Point_2& p, const Point_2& q) const {
      return CGAL::sign(exact::compare(p.site->point, q.site->point, axis));
    }
  };
  using Compare_y_2 = Compare_x_2;
  struct Orientation_2 {
    int axis;
    CGAL::Orientation operator()(const Point_2& p, const Point_2& q, const Point_2& r) const {
      return CGAL::sign(orientation(*p.site, *q.site, *r.site, axis));
    }
  };
  struct Side_of_oriented_circle_2 {
    int axis;
    CGAL::Oriented_side operator()(const Point_2& p, const Point_2& q, const Point_2& r,
                                   const Point_2& s) const {
      return clearly_in_circle(*p.site, *q.site, *r.site, *s.site, axis) ? CGAL::ON_POSITIVE_SIDE
                                                                         : CGAL::ON_NEGATIVE_SIDE;
    }
  };

  static Construct_point_2 construct_point_2_object() { return {}; }
  Compare_x_2 compare_x_2_object() const { return {(axis + 1) % 3}; }
  Compare_y_2 compare_y_2_object() const { return {(axis + 2) % 3}; }
  Orientation_2 orientation_2_object() const { return {axis}; }
  Side_of_oriented_circle_2 side_of_oriented_circle_2_object() const { return {axis}; }

  int axis = 2;
};

// NOLINTEND(readability-identifier-naming)

struct PieceMark {
  Index piece = no_index;
};

using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Projection,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_2<Projection>,
        CGAL::Triangulation_face_base_with_info_2<
            PieceMark, Projection, CGAL::Constrained_triangulation_face_base_2<Projection>>>,
    CGAL::No_constraint_intersection_requiring_constructions_tag>;

/// The face is convex, so its outline is the hull of the sites and only the cuts are constraints.
class FaceCutter {
 public:
  FaceCutter(const exact::Plane& plane, std::span<const Corner> corners, std::span<const Cut> cuts,
             Pieces& pieces)
      : plane_(plane),
        corners_(corners),
        cuts_(cuts),
        pieces_(pieces),
        view_(exact::view_of(plane_)),
        triangulation_(Projection{view_.axis}) {}

  void run() {
    gather_sites();
    add_crossings();
    triangulate();
    for (const auto start : triangulation_.finite_face_handles()) {
      if (start->info().piece == no_index) add_piece(start);
    }
  }

 private:
  /// Lines are numbered with the edges first.
  Index line_of_cut(Index cut) const { return static_cast<Index>(corners_.size()) + cut; }

  Index site_of(Index vertex) const {
    return static_cast<Index>(std::ranges::lower_bound(vertices_, vertex) - vertices_.begin());
  }

  void gather_sites() {
    for (const Corner& corner : corners_) vertices_.push_back(corner.vertex);
    for (const Cut& cut : cuts_)
      vertices_.insert(vertices_.end(), cut.ends.begin(), cut.ends.end());
    std::ranges::sort(vertices_);
    vertices_.erase(std::unique(vertices_.begin(), vertices_.end()), vertices_.end());
    sites_.reserve(vertices_.size());
    for (const Index vertex : vertices_) sites_.push_back({pieces_.vertices[vertex], vertex});

    for (Index edge = 0; edge < corners_.size(); ++edge) {
      sites_[site_of(corners_[edge].vertex)].put_on(edge);
      sites_[site_of(corners_[next_in(edge, corners_.size())].vertex)].put_on(edge);
    }
    for (Index i = 0; i < cuts_.size(); ++i) {
      for (int end = 0; end < 2; ++end) {
        Site& site = sites_[site_of(cuts_[i].ends[end])];
        site.put_on(cuts_[i].edges[end]);
        site.put_on(line_of_cut(i));
      }
    }
  }

  bool separates(const Cut& cut, const Cut& other) const {
    const Site& p = sites_[site_of(cut.ends[0])];
    const Site& q = sites_[site_of(cut.ends[1])];
    const int first = orientation(p, q, sites_[site_of(other.ends[0])], view_.axis);
    return first != 0 && orientation(p, q, sites_[site_of(other.ends[1])], view_.axis) == -first;
  }

  /// Adds the points where two cuts cross inside both. CGAL splits a cut at any site on it.
  void add_crossings() {
    const auto has_first_source = [&](const Cut& cut) {
      return cut.source == cuts_.front().source;
    };
    if (std::ranges::all_of(cuts_, has_first_source)) return;

    std::vector<Bounds> boxes(cuts_.size());
    for (Index i = 0; i < cuts_.size(); ++i) {
      for (const Index end : cuts_[i].ends) boxes[i].include(pieces_.vertices[end].bounds());
    }
    const BoxTree tree(boxes);
    tree.for_each_pair(tree, [&](Index i, Index j) {
      const Cut& a = cuts_[i];
      const Cut& b = cuts_[j];
      if (a.source >= b.source || !separates(a, b) || !separates(b, a)) return;
      sites_.push_back({pieces_.factory.make(exact::Meeting{{plane_, *a.cutter, *b.cutter}}),
                        no_index,
                        {line_of_cut(i), line_of_cut(j), no_index, no_index}});
    });
  }

  void triangulate() {
    std::vector<Triangulation::Vertex_handle> handles(sites_.size());
    Triangulation::Face_handle hint;
    const auto insert = [&](Index site) {
      if (handles[site] != nullptr) return;
      handles[site] = triangulation_.insert({&sites_[site]}, hint);
      hint = handles[site]->face();
    };
    // Corners on a circle are never flipped, and in this order they need not be.
    for (std::size_t stride = std::bit_floor(corners_.size()); stride > 0; stride /= 2) {
      for (std::size_t i = 0; i < corners_.size(); i += stride) insert(site_of(corners_[i].vertex));
    }
    for (Index i = 0; i < sites_.size(); ++i) {
      stop_if_asked();
      insert(i);
      // Several pairs of cuts may cross at one point, of which CGAL keeps the first.
      if (sites_[i].vertex == no_index && handles[i]->point().site == &sites_[i]) {
        sites_[i].vertex = static_cast<Index>(pieces_.vertices.size());
        pieces_.vertices.push_back(sites_[i].point);
      }
    }
    for (const Cut& cut : cuts_) {
      if (cut.ends[0] == cut.ends[1]) continue;
      triangulation_.insert_constraint(handles[site_of(cut.ends[0])],
                                       handles[site_of(cut.ends[1])]);
    }
  }

  void add_piece(Triangulation::Face_handle start) {
    const Index piece = pieces_.piece_count++;
    start->info().piece = piece;
    std::vector<Triangulation::Face_handle> pending{start};
    while (!pending.empty()) {
      const auto triangle = pending.back();
      pending.pop_back();
      const auto vertex = [&](int i) { return triangle->vertex(i % 3)->point().site->vertex; };
      pieces_.triangles.push_back(view_.facing > 0 ? Triangle{vertex(0), vertex(1), vertex(2)}
                                                   : Triangle{vertex(0), vertex(2), vertex(1)});
      pieces_.piece_of_triangle.push_back(piece);
      for (int i = 0; i < 3; ++i) {
        if (triangle->is_constrained(i)) continue;
        const auto neighbour = triangle->neighbor(i);
        if (triangulation_.is_infinite(neighbour)) {
          const Index a = vertex(i + 1);
          const Index b = vertex(i + 2);
          pieces_.seams.push_back({{std::min(a, b), std::max(a, b)}, piece});
        } else if (neighbour->info().piece == no_index) {
          neighbour->info().piece = piece;
          pending.push_back(neighbour);
        }
      }
    }
  }

  const exact::Plane& plane_;
  std::span<const Corner> corners_;
  std::span<const Cut> cuts_;
  Pieces& pieces_;
  exact::View view_;
  /// Sorted; site i is vertex `vertices_[i]`, and crossings follow.
  std::vector<Index> vertices_;
  std::vector<Site> sites_;
  Triangulation triangulation_;
};

}  // namespace

void cut_face(const exact::Plane& plane, std::span<const Corner> corners, std::span<const Cut> cuts,
              Pieces& pieces) {
  FaceCutter(plane, corners, cuts, pieces).run();
}

}  // namespace deckmesh
