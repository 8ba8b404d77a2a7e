#include "kernel/arrangement/contacts.h"

#include <memory_resource>
#include <unordered_map>

#include "kernel/arrangement/chord.h"

namespace deckmesh {
namespace {

using exact::Plane;
using exact::Point;

/// The solid, the ends of its edge, and the face that this crosses.
using PointKey = std::array<Index, 4>;

struct PointKeyHash {
  std::size_t operator()(const PointKey& key) const noexcept {
    return ((std::size_t{key[1]} * 1'000'003 + key[2]) * 1'000'033 + key[3]) * 2 + key[0];
  }
};

class ContactFinder {
 public:
  ContactFinder(std::span<const Solid> solids, Touch& touch, Foresight foresight = Foresight::none)
      : solids_{&solids[touch.solids[0]], &solids[touch.solids[1]]},
        touch_(touch),
        foresight_(foresight),
        size_(std::max(solids_[0]->bounds.magnitude(), solids_[1]->bounds.magnitude())),
        finders_{{{*solids_[0], nearness * size_}, {*solids_[1], nearness * size_}}} {}

  void intersect(Index face_a, Index face_b) {
    faces_ = {face_a, face_b};
    // The smaller polygon is the cheaper one to rule out.
    const int small = corners(0).size() < corners(1).size() ? 0 : 1;
    for (const int which : {small, 1 - small}) {
      finders_[which].set_cutter(plane(1 - which));
      if (finders_[which].is_well_clear(faces_[which])) return;
    }
    const Meets meets = finders_[small].find(chords_[small]);
    if (meets == Meets::along_chord &&
        finders_[1 - small].find(chords_[1 - small]) == Meets::along_chord)
      return add_overlap(chords_[0], chords_[1]);
    if (meets == Meets::everywhere) {
      add_flat_edges(0);
      add_flat_edges(1);
    }
    if (foresight_ == Foresight::none) return;
    // The outlines of flush faces are ridges, whose other faces make the contacts or close calls.
    if (meets == Meets::everywhere && solids_[0]->is_convex && solids_[1]->is_convex) {
      touch_.flush_faces.push_back(faces_);
      touch_.flush_height = greatest_safe_height() + 2 * rounding_gap * size_;
    } else {
      add_close_call();
    }
  }

  /// Takes a few dozen pairs, whose faces can be on their way to the cache together.
  void intersect_all(std::span<const std::array<Index, 2>> pairs) {
    for (const auto& faces : pairs) {
      for (std::size_t k = 0; k < 2; ++k) {
        const Face& face = solids_[k]->faces[faces[k]];
        __builtin_prefetch(&solids_[k]->corners[face.first_corner]);
        __builtin_prefetch(face.plane.a);
        __builtin_prefetch(face.plane.b);
        __builtin_prefetch(face.plane.c);
      }
    }
    for (const auto& faces : pairs) {
      for (std::size_t k = 0; k < 2; ++k) {
        for (const Corner& corner : solids_[k]->corners_of(faces[k]).first(3))
          __builtin_prefetch(&solids_[k]->vertices[corner.vertex]);
      }
    }
    for (const auto& [a, b] : pairs) intersect(a, b);
  }

  /// What is beside it is well clear of the face's plane.
  BoxTree::Layer layer_of(int which, Index face) const {
    const exact::SideTest test(solids_[which]->faces[face].plane);
    const Vec3 size = absolute(test.normal());
    const double sum = size.x + size.y + size.z;
    if (!(0x1p20 * sum > test.weight() && size_ > 1e-20 && size_ < 1e30)) return {};
    const Vec3 normal = (1 / sum) * test.normal();
    return {
        {static_cast<float>(normal.x), static_cast<float>(normal.y), static_cast<float>(normal.z)},
        static_cast<float>(-test.height({}) / sum),
        static_cast<float>(2 * nearness * size_)};
  }

 private:
  // `which` picks one of the two faces in hand.
  std::span<const Corner> corners(int which) const {
    return solids_[which]->corners_of(faces_[which]);
  }
  const Plane& plane(int which) const { return solids_[which]->faces[faces_[which]].plane; }
  const Point& vertex(int which, Index number) const { return solids_[which]->vertices[number]; }

  /// One shallow crossing must not make all the triangles of a large face count as thin.
  double greatest_safe_height() const { return 100 * rounding_gap * size_; }

  void add_close_call() {
    const double margin = nearness * size_;
    CloseCall call{Bounds::everything()};
    std::vector<Vec3> points;
    for (const int which : {0, 1}) {
      points.clear();
      for (const Corner& corner : corners(which)) points.push_back(vertex(which, corner.vertex).at);
      call.box = call.box.intersection(Bounds::of(points).padded(margin));
      call.slabs[which] = Slab::around(points, exact::SideTest(plane(which)).normal(), margin);
    }
    if (!call.box.empty()) touch_.close_calls.push_back(call);
  }

  /// Roughly.
  Vec3 place_of(int which, const ChordEnd& end) const {
    const Vec3& off = vertex(which, end.off).at;
    return off +
           end.heights[0] / (end.heights[0] - end.heights[1]) * (vertex(which, end.far).at - off);
  }

  /// Two points that rounding could bring together, one of each face, are within this of both
  /// chords. docs/architecture.md says what follows from that.
  double reach_of(const Chord& a, const Chord& b) const {
    return rounding_gap * size_ * (1 + std::max(finders_[0].slant_of(a), finders_[1].slant_of(b)));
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
    const bool is_after = order(a.first, b_last) > 0;
    const bool are_apart = is_after || order(a.last, b_first) < 0;
    double safe_height = foresight_ == Foresight::of_rounding ? 2 * reach_of(a, b) : 0;
    if (are_apart) {
      if (foresight_ == Foresight::none) return;
      const Vec3 gap =
          place_of(0, is_after ? a.first : a.last) - place_of(1, is_after ? b_last : b_first);
      if (!(dot(gap, gap) > safe_height * safe_height)) add_close_call();
      return;
    }
    if (!(safe_height <= greatest_safe_height())) {
      add_close_call();
      safe_height = 0;
    }
    const ContactEnd from = choose_end({a.first, b_first}, order(a.first, b_first));
    const ContactEnd to = choose_end({a.last, b_last}, -order(a.last, b_last));
    touch_.contacts.push_back({faces_, from, to, nullptr, static_cast<float>(safe_height)});
  }

  /// The first end if `preference` is positive, the second if negative; at zero they coincide.
  [[gnu::always_inline]] ContactEnd choose_end(const std::array<ChordEnd, 2>& ends,
                                               int preference) {
    const int which = preference > 0 || (preference == 0 && !ends[1].at_far_vertex) ? 0 : 1;
    const ChordEnd& end = ends[which];
    const PointKey key = end.at_far_vertex
                             ? std::array{static_cast<Index>(which), end.far, end.far, no_index}
                             : std::array{static_cast<Index>(which), std::min(end.off, end.far),
                                          std::max(end.off, end.far), faces_[1 - which]};
    if (touch_.contacts.capacity() == 0) {
      constexpr std::size_t usual_count = 32;
      known_points_.reserve(2 * usual_count);
      touch_.points.reserve(usual_count);
      touch_.contacts.reserve(usual_count);
    }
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
    Plane across = exact::plane_along_axis(from.at, to.at, exact::view_of(plane(which)).axis);
    Chord chord;
    ChordFinder& finder = finders_[other];
    finder.set_cutter(across);
    const bool is_met =
        !finder.is_well_clear(faces_[other]) && finder.find(chord) == Meets::along_chord;
    finder.set_cutter(plane(which));
    if (!is_met) return;
    // What is made on it may outlive the solid's vertices.
    across.a = touch_.anchors.add(from.at);
    across.b = touch_.anchors.add(to.at);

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
  Foresight foresight_;
  double size_;
  /// For a face of each solid, against the plane of the other's.
  std::array<ChordFinder, 2> finders_;
  std::array<Index, 2> faces_{};
  std::array<Chord, 2> chords_;
  std::array<std::byte, 8192> room_;
  std::pmr::monotonic_buffer_resource memory_{room_.data(), room_.size()};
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
  return large.face_tree().any_meeting(box.padded(nearness * size), [&](Index face) {
    const exact::SideTest test(large.faces[face].plane);
    return std::abs(test.height(box.centre())) <=
           dot(absolute(test.normal()), 0.5 * (box.high - box.low)) +
               nearness * size * test.weight();
  });
}

}  // namespace

Touch find_own_contacts(const Solid& solid, std::span<const std::array<Index, 2>> pairs) {
  Touch touch;
  ContactFinder finder({&solid, 1}, touch);
  for (const auto& [a, b] : pairs) finder.intersect(a, b);
  return touch;
}

Touch find_touch(std::span<const Solid> solids, const std::array<Index, 2>& pair,
                 Foresight foresight) {
  Touch touch;
  touch.solids = pair;
  if (!may_touch(solids[pair[0]], solids[pair[1]])) return touch;
  ContactFinder finder(solids, touch, foresight);
  constexpr std::size_t batch = 64;
  std::vector<std::array<Index, 2>> pairs;
  pairs.reserve(batch);
  const Solid& first = solids[pair[0]];
  const Solid& second = solids[pair[1]];
  first.face_tree().for_each_pair(
      second.face_tree(),
      [&](Index a, Index b) {
        __builtin_prefetch(&first.faces[a].first_corner);
        __builtin_prefetch(&second.faces[b].first_corner);
        pairs.push_back({a, b});
        if (pairs.size() < batch) return;
        finder.intersect_all(pairs);
        pairs.clear();
      },
      [&](bool is_second, Index face) { return finder.layer_of(is_second ? 1 : 0, face); });
  finder.intersect_all(pairs);
  return touch;
}

}  // namespace deckmesh
