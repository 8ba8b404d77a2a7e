#include "formats/readers/meshes/joining.h"

#include <deque>

#include "kernel/geometry/box_tree.h"
#include "kernel/geometry/noise.h"
#include "kernel/mending/holes.h"
#include "kernel/mending/rims.h"
#include "kernel/meshes/shells.h"
#include "kernel/support/buckets.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/parallel.h"

namespace deckmesh::meshes {
namespace {

double length_of_rims(const Mesh& open) {
  double sum = 0;
  for (const OpenRim& rim : open_rims_of(open)) sum += way_round(rim);
  return sum;
}

bool has_body(Mesh open) {
  return !take_bodies(open).triangles.empty();
}

class Joiner {
 public:
  Joiner(std::vector<Object>& objects, const std::string& otherwise, const ReadOptions& options)
      : objects_(objects), otherwise_(otherwise), options_(options) {}

  void run() {
    std::vector<Index> open;
    for (Index i = 0; i < objects_.size(); ++i) {
      if (!objects_[i].body->closure.open.triangles.empty()) open.push_back(i);
    }
    if (open.size() < 2) return;
    DisjointSets sets = sets_that_meet(open);
    const Buckets<Index> members(objects_.size(), [&](auto add) {
      for (const Index object : open) add(sets.find(object), object);
    });
    parallel_for_in_order(open.size(), [&](std::size_t i) {
      if (members[open[i]].size() > 1) join(members[open[i]]);
    });
    std::erase_if(objects_, [](const Object& object) { return !object.body; });
  }

 private:
  double reach_of(const Object& object) const {
    return welding_reach(object.body->slack + object.slack, options_);
  }

  DisjointSets sets_that_meet(const std::vector<Index>& open) const {
    std::vector<Bounds> boxes;
    std::vector<Index> owners;
    for (const Index number : open) {
      const Object& object = objects_[number];
      const Mesh& mesh = object.body->closure.open;
      const Bounds bounds = bounds_of(mesh);
      const double reach =
          std::max({reach_of(object), noise * (bounds.magnitude() + magnitude(object.frame.origin)),
                    options_.meshes.fill_holes ? bounds.diagonal() / 200 : 0});
      for (const OpenRim& rim : open_rims_of(mesh)) {
        for (const Vec3& point : rim)
          boxes.push_back(Bounds::around(object.frame.to_world(point), {}).padded(reach));
      }
      owners.resize(boxes.size(), number);
    }
    DisjointSets sets(objects_.size());
    const BoxTree tree(boxes);
    tree.for_each_pair(tree, [&](Index a, Index b) {
      if (owners[a] < owners[b] && boxes[a].meets(boxes[b])) sets.join(owners[a], owners[b]);
    });
    return sets;
  }

  void join(std::span<const Index> members) {
    Mesh mesh;
    Body whole{.closure = {}, .had_faces = true};
    double closed_area = 0;
    double rim_length = 0;
    for (const Index member : members) {
      const Object& object = objects_[member];
      const Closure& closure = object.body->closure;
      const std::size_t first = mesh.vertices.size();
      append(mesh, closure.closed);
      append(mesh, closure.open);
      for (Vec3& vertex : std::span(mesh.vertices).subspan(first))
        vertex = object.frame.to_world(vertex);
      for (Polyline line : object.body->lines) {
        for (Vec3& point : line.points) point = object.frame.to_world(point);
        whole.lines.push_back(std::move(line));
      }
      whole.slack = std::max(whole.slack, object.body->slack + object.slack);
      closed_area += area(closure.closed);
      rim_length += length_of_rims(closure.open);
    }
    whole.closure = close_up(mesh, welding_reach(whole.slack, options_));
    const auto is_sheet = [&](Index i) { return !has_body(objects_[i].body->closure.open); };
    const bool is_gain = area(whole.closure.closed) > (1 + 1e-6) * closed_area ||
                         (has_body(whole.closure.open) &&
                          (length_of_rims(whole.closure.open) < (1 - 1e-6) * rim_length ||
                           (options_.meshes.fill_holes && std::ranges::any_of(members, is_sheet))));
    if (!is_gain) return;
    Object result = identity_of(members);
    for (const Index member : members) {
      whole.closure.repairs.add(objects_[member].body->closure.repairs);
      objects_[member].body = nullptr;
    }
    result.body = std::make_shared<Body>(std::move(whole));
    objects_[members[0]] = std::move(result);
  }

  /// With the material of the largest.
  Object identity_of(std::span<const Index> members) const {
    const auto size_of = [&](Index i) {
      return area(objects_[i].body->closure.closed) + area(objects_[i].body->closure.open);
    };
    const Object& largest = objects_[std::ranges::max(members, {}, size_of)];
    Object result{largest.name, largest.placement, largest.material};
    result.is_joined = true;
    const auto group_of = [](const Object& object) {
      const bool has_group = object.placement && !object.placement->attributes.groups.empty();
      return has_group ? object.placement->attributes.groups.back() : "";
    };
    std::string group = group_of(largest);
    for (const Index member : members) {
      const Object& object = objects_[member];
      result.is_mixed = result.is_mixed || object.is_mixed || object.material != largest.material;
      if (object.name != largest.name) result.name.clear();
      if (group_of(object) != group) group.clear();
    }
    if (result.name.empty()) result.name = group.empty() ? otherwise_ : group;
    return result;
  }

  std::vector<Object>& objects_;
  const std::string& otherwise_;
  const ReadOptions& options_;
};

}  // namespace

void join_open(std::vector<Object>& objects, const std::string& otherwise,
               const ReadOptions& options) {
  Joiner(objects, otherwise, options).run();
}

void join_cavities(std::vector<Object>& objects) {
  if (objects.size() < 2) return;
  std::vector<double> volumes;
  volumes.reserve(objects.size());
  for (const Object& object : objects) volumes.push_back(volume(object.body->closure.closed));
  if (std::ranges::min(volumes) >= 0) return;
  std::deque<FaceMesh> shells;
  for (const Object& object : objects) shells.emplace_back(object.body->closure.closed);
  const BoxTree tree(objects.size(),
                     [&](Index i) { return volumes[i] > 0 ? shells[i].bounds() : Bounds{}; });
  for (Index inner = 0; inner < objects.size(); ++inner) {
    const Body& cavity = *objects[inner].body;
    if (volumes[inner] >= 0 || !cavity.closure.open.triangles.empty() || !cavity.lines.empty())
      continue;
    Index smallest = no_index;
    tree.for_each_meeting(shells[inner].bounds(), [&](Index outer) {
      const auto is_outside = [&](const Vec3& vertex) {
        return shells[outer].side_of(vertex) == Side::outside;
      };
      if ((smallest == no_index || volumes[outer] < volumes[smallest]) &&
          volumes[outer] > -volumes[inner] &&
          std::ranges::none_of(shells[inner].mesh().vertices, is_outside))
        smallest = outer;
    });
    if (smallest == no_index) continue;
    Object& housing = objects[smallest];
    append(housing.body->closure.closed, cavity.closure.closed);
    housing.is_joined = true;
    housing.is_mixed = housing.is_mixed || housing.material != objects[inner].material;
    objects[inner].body = nullptr;
  }
  std::erase_if(objects, [](const Object& object) { return !object.body; });
}

}  // namespace deckmesh::meshes
