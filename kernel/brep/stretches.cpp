#include "kernel/brep/stretches.h"

#include "kernel/geometry/box_tree.h"
#include "kernel/support/buckets.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh::brep {
namespace {

/// Puts a point of the curve between each two that are more than `shortest` apart.
void halve_steps(std::vector<Vec3>& points, const SurfacePair& surfaces, double shortest) {
  std::vector<Vec3> more{points.front()};
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (length(points[i] - points[i - 1]) > shortest) {
      if (const auto meeting = surfaces.meeting_near(0.5 * (points[i - 1] + points[i])))
        more.push_back(meeting->point);
    }
    more.push_back(points[i]);
  }
  points = std::move(more);
}

class StretchFinder {
 public:
  StretchFinder(const Boundary& boundary, const AreaMap& map, const Tolerances& tolerances)
      : boundary_(boundary), map_(map), tolerances_(tolerances) {}

  Stretches find() {
    place_corners();
    for (const Path& path : map_.paths) {
      const std::vector<const TrueSurface*> surfaces = surfaces_of(path.uses);
      if (std::ranges::all_of(surfaces,
                              [](const TrueSurface* surface) { return is_flat(*surface); })) {
        add_straight(path.vertices, path.uses);
      } else {
        add_curved(path, clearest_pair(surfaces, at(path.vertices[path.vertices.size() / 2]),
                                       tolerances_));
      }
    }
    merge_corners();
    return std::move(result_);
  }

 private:
  const Vec3& at(Index vertex) const { return boundary_.mesh.vertices[vertex]; }

  std::vector<const TrueSurface*> surfaces_of(const Uses& uses) const {
    std::vector<const TrueSurface*> surfaces;
    for (const Use& use : uses) {
      const TrueSurface* surface = &boundary_.surfaces[map_.areas[use.area].surface];
      if (std::ranges::count(surfaces, surface) == 0) surfaces.push_back(surface);
    }
    return surfaces;
  }

  Index add_corner(const Vec3& point) {
    result_.corners.push_back(point);
    return static_cast<Index>(result_.corners.size() - 1);
  }

  Index corner_at(Index vertex) {
    if (corner_of_[vertex] == no_index) corner_of_[vertex] = add_corner(at(vertex));
    return corner_of_[vertex];
  }

  void place_corners() {
    const Buckets<Use> uses_at(corner_of_.size(), [&](auto add) {
      for (const Path& path : map_.paths) {
        if (path.is_ring) continue;
        for (const Use& use : path.uses) {
          add(path.vertices.front(), use);
          add(path.vertices.back(), use);
        }
      }
    });
    for (Index vertex = 0; vertex < corner_of_.size(); ++vertex) {
      const Uses uses(uses_at[vertex].begin(), uses_at[vertex].end());
      if (!uses.empty())
        corner_of_[vertex] = add_corner(corner_near(surfaces_of(uses), at(vertex), tolerances_));
    }
  }

  /// Where planes are nearly the same, or a mesh is open, the path may bend.
  void add_straight(std::span<const Index> whole, const Uses& uses) {
    for (std::vector<std::span<const Index>> open{whole}; !open.empty();) {
      const std::span<const Index> path = open.back();
      open.pop_back();
      const auto offset = [&](Index vertex) {
        return length(nearest_on_segment(at(vertex), at(path.front()), at(path.back())) -
                      at(vertex));
      };
      const auto furthest = std::ranges::max_element(path, {}, offset);
      if (offset(*furthest) > tolerances_.merge) {
        open.emplace_back(furthest, path.end());
        open.emplace_back(path.begin(), furthest + 1);
      } else {
        result_.stretches.push_back(
            {{corner_at(path.front()), corner_at(path.back())}, {{}, {}}, uses});
      }
    }
  }

  /// Where surfaces touch at a point, two of their curves may cross, and the path turn from one to
  /// the other. Its facets only pass near that point.
  static void find_touches(std::vector<Meeting>& line, const SurfacePair& surfaces) {
    const auto sine = [&](std::size_t i) { return length(line[i].direction); };
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
      if (line[i].kind != Meeting::Kind::crossing ||
          sine(i) > std::min({0.3, sine(i - 1), sine(i + 1)}))
        continue;
      const std::optional<Meeting> touch = surfaces.touch_near(line[i].point);
      if (touch && touch->kind == Meeting::Kind::touch_at_point &&
          length(touch->point - line[i].point) < length(line[i + 1].point - line[i - 1].point))
        line[i] = *touch;
    }
  }

  void add_curved(const Path& path, const SurfacePair& surfaces) {
    std::vector<Meeting> line;
    for (std::size_t i = 0; i < path.vertices.size(); ++i) {
      const Index vertex = path.vertices[i];
      if (!path.is_ring && (i == 0 || i + 1 == path.vertices.size())) {
        const Vec3 corner = result_.corners[corner_of_[vertex]];
        line.push_back({corner, Meeting::Kind::crossing, {surfaces.sine_at(corner), 0, 0}});
      } else if (const std::optional<Meeting> meeting = surfaces.meeting_near(at(vertex))) {
        line.push_back(*meeting);
      }
    }
    if (line.size() < 2) return;
    if (path.is_ring) {
      start_ring_at(line, std::ranges::max_element(
                              line, {}, [](const Meeting& m) { return length(m.direction); }));
    }
    find_touches(line, surfaces);
    const auto is_touch = [](const Meeting& meeting) {
      return meeting.kind == Meeting::Kind::touch_at_point;
    };
    std::array<Index, 2> ends{corner_of_[path.vertices.front()], corner_of_[path.vertices.back()]};
    if (const auto touch = std::ranges::find_if(line, is_touch);
        path.is_ring && touch != line.end()) {
      start_ring_at(line, touch);
      ends.fill(add_corner(line.front().point));
    } else if (path.is_ring) {
      ends.fill(no_index);
    }
    auto start = line.begin();
    for (auto end = start + 1; end != line.end(); ++end) {
      const bool is_last = end + 1 == line.end();
      if (!is_last && !is_touch(*end)) continue;
      const Index corner = is_last ? ends[1] : add_corner(end->point);
      add_stretch({{ends[0], corner}, {}, path.uses, surfaces}, {start, end + 1});
      ends[0] = corner;
      start = end;
    }
  }

  static void start_ring_at(std::vector<Meeting>& ring, std::vector<Meeting>::iterator start) {
    const bool is_closed = ring.front().point == ring.back().point;
    if (is_closed && (start == ring.begin() || start + 1 == ring.end())) return;
    if (is_closed) ring.pop_back();
    std::rotate(ring.begin(), start, ring.end());
    ring.push_back(ring.front());
  }

  void add_stretch(Stretch stretch, std::span<const Meeting> line) {
    const auto sine = [](const Meeting& meeting) { return length(meeting.direction); };
    const double clearest = sine(*std::ranges::max_element(line, {}, sine));
    // Near a touch, a point may have been laid onto the wrong one of its curves.
    const bool ends_at_touch = std::min(sine(line.front()), sine(line.back())) < 1e-3 * clearest;
    std::vector<Vec3>& points = stretch.points;
    for (const Meeting& meeting : line) {
      if (&meeting == &line.front() || &meeting == &line.back() || !ends_at_touch ||
          sine(meeting) > clearest / 8)
        points.push_back(meeting.point);
    }
    constexpr std::size_t fewest = 9;
    for (int round = 0; round < 3 && points.size() < fewest; ++round)
      halve_steps(points, stretch.surfaces.value(), tolerances_.rounding);
    const std::optional<Meeting> middle = stretch.surfaces->meeting_near(points[points.size() / 2]);
    stretch.is_touch = middle && middle->kind == Meeting::Kind::touch_along_curve;
    result_.stretches.push_back(std::move(stretch));
  }

  void merge_corners() {
    std::vector<Bounds> boxes;
    boxes.reserve(result_.corners.size());
    for (const Vec3& corner : result_.corners) boxes.push_back({corner, corner});
    const BoxTree tree(boxes);
    DisjointSets sets(boxes.size());
    for (Index i = 0; i < boxes.size(); ++i)
      tree.for_each_meeting(boxes[i].padded(tolerances_.merge), [&](Index other) {
        if (length(result_.corners[other] - result_.corners[i]) <= tolerances_.merge)
          sets.join(i, other);
      });
    for (Stretch& stretch : result_.stretches) {
      if (stretch.ends[0] == no_index) continue;
      stretch.points.front() = result_.corners[stretch.ends[0] = sets.find(stretch.ends[0])];
      stretch.points.back() = result_.corners[stretch.ends[1] = sets.find(stretch.ends[1])];
    }
    std::erase_if(result_.stretches, [&](const Stretch& stretch) {
      return stretch.ends[0] == stretch.ends[1] &&
             Bounds::of(stretch.points).diagonal() <= 5 * tolerances_.merge;
    });
  }

  const Boundary& boundary_;
  const AreaMap& map_;
  const Tolerances& tolerances_;
  Stretches result_;
  /// By vertex of the mesh.
  std::vector<Index> corner_of_ = std::vector<Index>(boundary_.mesh.vertices.size(), no_index);
};

}  // namespace

Stretches stretches_of(const Boundary& boundary, const AreaMap& map, const Tolerances& tolerances) {
  return StretchFinder(boundary, map, tolerances).find();
}

}  // namespace deckmesh::brep
