#include "kernel/arrangement/contacts.h"

#include <memory>
#include <memory_resource>
#include <unordered_map>

#include "kernel/exact/predicates.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

using exact::Plane;
using exact::Point;

/// As a share of the coordinates, this is well over any error and over single precision.
constexpr double nearness = 0x1p-20;

/// Where the outline of a face reaches a plane.
struct ChordEnd {
  Index edge = no_index;
  /// The edge's vertex that is strictly to one side of the plane.
  Index off = no_index;
  /// Its other vertex, which is on the plane or beyond it.
  Index far = no_index;
  bool at_far_vertex = false;
};

/// What a convex face shares with a plane, unless it lies in it.
struct Chord {
  /// In the direction of (face normal) x (plane normal).
  ChordEnd first;
  ChordEnd last;
  /// The side of the plane that both `off` vertices are on.
  int side = 0;
};

enum class Meets { never, along_chord, everywhere };

/// The solid, the ends of its edge, and the face that this crosses.
using PointKey = std::array<Index, 4>;

struct PointKeyHash {
  std::size_t operator()(const PointKey& key) const noexcept {
    return ((std::size_t{key[1]} * 1'000'003 + key[2]) * 1'000'033 + key[3]) * 2 + key[0];
  }
};

class ContactFinder {
 public:
  ContactFinder(std::span<const Solid> solids, Touch& touch)
      : solids_{&solids[touch.solids[0]], &solids[touch.solids[1]]},
        touch_(touch),
        size_(std::max(solids_[0]->bounds.magnitude(), solids_[1]->bounds.magnitude())) {}

  /// Returns whether the faces may come within single precision of each other.
  bool intersect(Index face_a, Index face_b) {
    faces_ = {face_a, face_b};
    std::array<Chord, 2> chords;
    // The smaller polygon is the cheaper one to rule out.
    const int small = corners(0).size() <= corners(1).size() ? 0 : 1;
    if (is_well_clear(small) || is_well_clear(1 - small)) return false;
    const Meets meets = find_chord(small, plane(1 - small), chords[small]);
    if (meets == Meets::everywhere) {
      add_flat_edges(0);
      add_flat_edges(1);
    } else if (meets == Meets::along_chord &&
               find_chord(1 - small, plane(small), chords[1 - small]) == Meets::along_chord) {
      add_overlap(chords[0], chords[1]);
    }
    return true;
  }

 private:
  // `which` picks one of the two faces in hand.
  std::span<const Corner> corners(int which) const {
    return solids_[which]->corners_of(faces_[which]);
  }
  const Plane& plane(int which) const { return solids_[which]->faces[faces_[which]].plane; }
  const Point& vertex(int which, Index number) const { return solids_[which]->vertices[number]; }

  /// Whether a face is all on one side of the other's plane, and nowhere near it.
  bool is_well_clear(int which) const {
    const exact::SideTest test(plane(1 - which));
    const double margin = nearness * size_ * test.weight();
    int sides = 0;
    for (const Corner& corner : corners(which)) {
      const double height = test.height(vertex(which, corner.vertex).at);
      sides |= height > margin ? 1 : (height < -margin ? 2 : 3);
      if (sides == 3) return false;
    }
    return true;
  }

  Meets find_chord(int which, const Plane& cutter, Chord& chord) {
    if (exact::same_definition(plane(which), cutter)) return Meets::everywhere;
    const auto polygon = corners(which);
    const exact::SideTest side_of(cutter);
    sides_.resize(polygon.size());
    std::size_t in_front = 0;
    std::size_t behind = 0;
    for (Index i = 0; i < polygon.size(); ++i) {
      sides_[i] = side_of(vertex(which, polygon[i].vertex));
      in_front += sides_[i] > 0 ? 1 : 0;
      behind += sides_[i] < 0 ? 1 : 0;
    }
    if (in_front == polygon.size() || behind == polygon.size()) return Meets::never;
    if (in_front + behind == 0) return Meets::everywhere;

    chord.side = in_front > 0 ? 1 : -1;
    for (Index i = 0; i < polygon.size(); ++i) {
      const Index j = next_in(i, polygon.size());
      const bool leaves = sides_[i] == chord.side;
      if (leaves == (sides_[j] == chord.side)) continue;
      const Index off = leaves ? i : j;
      const Index far = leaves ? j : i;
      (leaves == (chord.side > 0) ? chord.last : chord.first) = {
          i, polygon[off].vertex, polygon[far].vertex, sides_[far] == 0};
    }
    return Meets::along_chord;
  }

  /// Both chords lie on one line. Their ends are put in order by how their edges pass each other,
  /// so only the two points that are kept need to be constructed.
  void add_overlap(const Chord& a, const Chord& b) {
    const auto order = [&](const ChordEnd& p, const ChordEnd& q) {
      return -a.side * b.side *
             exact::orientation(vertex(0, p.off), vertex(0, p.far), vertex(1, q.off),
                                vertex(1, q.far));
    };
    // The second chord runs against the first.
    const ChordEnd& b_first = b.last;
    const ChordEnd& b_last = b.first;
    if (order(a.first, b_last) > 0 || order(a.last, b_first) < 0) return;
    const ContactEnd from = choose_end({a.first, b_first}, order(a.first, b_first));
    const ContactEnd to = choose_end({a.last, b_last}, -order(a.last, b_last));
    touch_.contacts.push_back({faces_, from, to});
  }

  /// The first end if `preference` is positive, the second if negative; at zero they coincide.
  ContactEnd choose_end(const std::array<ChordEnd, 2>& ends, int preference) {
    const int which = preference > 0 || (preference == 0 && !ends[1].at_far_vertex) ? 0 : 1;
    const ChordEnd& end = ends[which];
    const PointKey key = end.at_far_vertex
                             ? std::array{static_cast<Index>(which), end.far, end.far, no_index}
                             : std::array{static_cast<Index>(which), std::min(end.off, end.far),
                                          std::max(end.off, end.far), faces_[1 - which]};
    const auto [entry, is_new] = known_points_.try_emplace(key);
    if (is_new) entry->second = add_point(point_at(which, end, plane(1 - which)));
    return {entry->second,
            {preference >= 0 ? ends[0].edge : no_index, preference <= 0 ? ends[1].edge : no_index}};
  }

  Point point_at(int which, const ChordEnd& end, const Plane& cutter) {
    if (end.at_far_vertex) return vertex(which, end.far);
    return touch_.factory.make(solids_[which]->crossing(faces_[which], end.edge, cutter));
  }

  Index add_point(const Point& point) {
    touch_.points.push_back(point);
    return static_cast<Index>(touch_.points.size() - 1);
  }

  /// Coplanar faces need little: where an edge is a ridge, the face across it makes the contact.
  /// That leaves the edges between two faces in the same plane, which only meshes have. Within
  /// one solid the neighbours are not known, so every edge counts.
  void add_flat_edges(int which) {
    const auto polygon = corners(which);
    const exact::SideTest side_of(plane(which));
    for (Index edge = 0; edge < polygon.size(); ++edge) {
      const Index from = polygon[edge].vertex;
      const Index to = polygon[next_in(edge, polygon.size())].vertex;
      const auto is_flat = [&] {
        if (polygon[edge].neighbour == no_index) return false;
        const auto beyond = solids_[which]->corners_of(polygon[edge].neighbour);
        const Corner& off_edge = *std::ranges::find_if(beyond, [&](const Corner& corner) {
          return corner.vertex != from && corner.vertex != to;
        });
        return side_of(vertex(which, off_edge.vertex)) == 0;
      };
      if (solids_[0] == solids_[1] || is_flat())
        add_edge_in_plane(which, edge, vertex(which, from), vertex(which, to));
    }
  }

  void add_edge_in_plane(int which, Index edge, const Point& from, const Point& to) {
    const int other = 1 - which;
    const Plane across = exact::plane_along_axis(from.at, to.at, exact::view_of(plane(which)).axis);
    Chord chord;
    if (find_chord(other, across, chord) != Meets::along_chord) return;

    const int axis = dominant_axis(to.at - from.at);
    const auto before = [&](const Point& p, const Point& q) {
      return exact::compare(p, q, axis) < 0;
    };
    const auto on_edge = std::minmax({from, to}, before);
    const auto on_chord = std::minmax(
        {point_at(other, chord.first, across), point_at(other, chord.last, across)}, before);
    const Point& first = std::max(on_edge.first, on_chord.first, before);
    const Point& last = std::min(on_edge.second, on_chord.second, before);
    if (before(last, first)) return;
    std::array<Index, 2> edges{no_index, no_index};
    edges[which] = edge;
    touch_.contacts.push_back({faces_,
                               {add_point(first), edges},
                               {add_point(last), edges},
                               &touch_.planes.emplace_front(across)});
  }

  std::array<const Solid*, 2> solids_;
  Touch& touch_;
  double size_;
  std::array<Index, 2> faces_{};
  std::vector<int> sides_;
  std::pmr::monotonic_buffer_resource memory_;
  /// The next face will ask for the same point.
  std::pmr::unordered_map<PointKey, Index, PointKeyHash> known_points_{&memory_};
};

/// Most solids whose boxes meet lie one in the other, and the inner one then needs no tree.
bool may_touch(const Solid& a, const Solid& b) {
  const bool a_is_larger = a.bounds.diagonal() > b.bounds.diagonal();
  const Solid& large = a_is_larger ? a : b;
  const Bounds& box = (a_is_larger ? b : a).bounds;
  if (!large.bounds.holds(box)) return true;
  const double size = large.bounds.magnitude();
  bool result = false;
  large.face_tree().for_each_meeting(box.padded(nearness * size), [&](Index face) {
    if (result) return;
    const exact::SideTest test(large.faces[face].plane);
    result =
        std::abs(test.height(box.centre())) <=
        dot(absolute(test.normal()), 0.5 * (box.high - box.low)) + nearness * size * test.weight();
  });
  return result;
}

}  // namespace

Touch find_own_contacts(const Solid& solid, std::span<const std::array<Index, 2>> pairs) {
  Touch touch;
  ContactFinder finder({&solid, 1}, touch);
  for (const auto& [a, b] : pairs) finder.intersect(a, b);
  return touch;
}

std::vector<Touch> find_touches(std::span<const Solid> solids, const BoxTree& solid_tree,
                                NearFaces& near_faces) {
  near_faces.reserve(solids.size());
  for (const Solid& solid : solids) near_faces.emplace_back(solid.faces.size());
  std::vector<std::array<Index, 2>> pairs;
  solid_tree.for_each_pair(solid_tree, [&](Index a, Index b) {
    if (a < b) pairs.push_back({a, b});
  });

  std::vector<std::unique_ptr<Touch>> found(pairs.size());
  const Stage stage("finding contacts", pairs.size());
  parallel_for(pairs.size(), [&](std::size_t i) {
    stage.advance();
    const std::array<Index, 2>& pair = pairs[i];
    if (!may_touch(solids[pair[0]], solids[pair[1]])) return;
    Touch touch;
    touch.solids = pair;
    ContactFinder finder(solids, touch);
    // Writing a flag that is set already would take its memory from the other cores.
    const auto mark = [](std::atomic<bool>& flag) {
      if (!flag.load(std::memory_order_relaxed)) flag.store(true, std::memory_order_relaxed);
    };
    solids[pair[0]].face_tree().for_each_pair(solids[pair[1]].face_tree(), [&](Index a, Index b) {
      if (!finder.intersect(a, b)) return;
      mark(near_faces[pair[0]][a]);
      mark(near_faces[pair[1]][b]);
    });
    if (touch.contacts.empty()) return;
    touch.points.shrink_to_fit();
    touch.contacts.shrink_to_fit();
    found[i] = std::make_unique<Touch>(std::move(touch));
  });

  std::erase(found, nullptr);
  std::vector<Touch> touches(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) touches[i] = std::move(*found[i]);
  return touches;
}

}  // namespace deckmesh
