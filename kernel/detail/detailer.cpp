#include "kernel/detail/detailer.h"

#include "kernel/analytic/analytic.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// Whether neighbouring wires have led to it already.
bool is_repeat(const Approach& approach, std::span<const Approach> seen) {
  const auto last = seen.last(std::min<std::size_t>(seen.size(), 16));
  return std::ranges::any_of(last, [&](const Approach& other) {
    return std::ranges::equal(other.parties(), approach.parties(), {}, &Approach::Party::face,
                              &Approach::Party::face) &&
           magnitude(other.point - approach.point) <= 10 * noise * magnitude(approach.point);
  });
}

/// A corner or a saddle, which unlike a lens or a line of contact has no effect away from its
/// point.
bool is_local(const Approach& approach) {
  const std::span<const Approach::Party> parties = approach.parties();
  if (parties.size() == 4) return true;
  return parties.size() == 2 && approach.sense == 0 &&
         std::min(parties[0].least_ratio, parties[1].least_ratio) > 1e-3 &&
         parties[0].most_ratio > 0;
}

}  // namespace

Detailer::Detailer(std::vector<Subject> subjects, const Fineness& fineness, Rigour rigour,
                   const Bounds& zone, Matters matters)
    : subjects_(std::move(subjects)),
      rigour_(rigour),
      straddles_(fineness.keeps_volume),
      band_(band_of(rigour)),
      matters_(std::move(matters)),
      skeletons_(subjects_.size()),
      face_trees_(subjects_.size()),
      wire_trees_(subjects_.size()),
      plan_(fineness, zone) {
  const Stage stage("comparing shapes");
  make_skeletons(fineness);
  for (Index i = 0; i < subjects_.size(); ++i) {
    for (const TrueFace& face : skeletons_[i].faces) {
      if (face.is_curved()) plan_.add(face, subjects_[i].refinement);
    }
  }
  compare_pairs();
  face_trees_ = std::vector<FaceTree>();
  wire_trees_ = std::vector<Lazy<BoxTree>>();
  for (Skeleton& skeleton : skeletons_) skeleton.wires = std::vector<Wire>();
}

void Detailer::make_skeletons(const Fineness& fineness) {
  const auto make = [&](bool curved, const std::function<bool(const Bounds&)>& wanted) {
    parallel_for(subjects_.size(), [&](std::size_t i) {
      const Subject& subject = subjects_[i];
      if (subject.shape == nullptr || is_curved(*subject.shape) != curved) return;
      const Skeleton& skeleton = skeletons_[i] =
          skeleton_of(*subject.shape, static_cast<Index>(i), subject.extent, fineness, wanted);
      face_trees_[i] = FaceTree(addresses_of(skeleton.faces), band_);
    });
  };
  make(true, {});
  // Of a large mesh, few triangles are near anything curved.
  const auto is_mesh = [](const Subject& subject) {
    return subject.shape != nullptr && holds_one_of<Polyhedron, FaceSet>(*subject.shape);
  };
  const FaceTree curved =
      std::ranges::any_of(subjects_, is_mesh) ? tree_of_all_faces() : FaceTree();
  make(false, [&](const Bounds& box) {
    bool is_near = false;
    curved.for_each_near(box, [&](const TrueFace& face) {
      // Only over a round face is the height a distance.
      is_near =
          is_near || face.radii.x != face.radii.y || face.radii.x != face.radii.z ||
          std::abs(face.surface.level_at(box.centre()).height) <= box.diagonal() + band_ * face.sag;
    });
    return is_near;
  });
}

FaceTree Detailer::tree_of_all_faces() const {
  std::vector<const TrueFace*> faces;
  for (const Skeleton& skeleton : skeletons_) {
    for (const TrueFace& face : skeleton.faces) faces.push_back(&face);
  }
  return {std::move(faces), band_};
}

void Detailer::compare_pairs() {
  std::vector<Bounds> boxes(subjects_.size());
  std::vector<double> sags(subjects_.size());
  for (Index i = 0; i < subjects_.size(); ++i) {
    for (const TrueFace& face : skeletons_[i].faces) sags[i] = std::max(sags[i], face.sag);
    if (!skeletons_[i].faces.empty())
      boxes[i] = subjects_[i].extent.padded(band_ * sags[i] + magnitude(subjects_[i].slack));
  }
  const BoxTree tree(boxes);
  std::vector<std::vector<Needs>> found(subjects_.size());
  // In this order, neighbours are still in the cache.
  std::vector<Index> order;
  tree.for_each_meeting(Bounds::everything(), [&](Index subject) { order.push_back(subject); });
  parallel_for(order.size(), [&](std::size_t place) {
    const Index i = order[place];
    tree.for_each_meeting(boxes[i], [&](Index other) {
      if (other == i || sags[i] + sags[other] == 0 ||
          std::ranges::count(subjects_[i].joined, other) != 0)
        return;
      compare(i, other, boxes[other], found[i]);
    });
  });
  add_all(found);
}

void Detailer::compare(Index own, Index rival, const Bounds& around_rival,
                       std::vector<Needs>& found) const {
  const std::array shapes{own, rival};
  std::vector<Approach> seen;
  Scanner scanner(face_trees_[rival], band_, Scanner::Among::two_shapes,
                  [&](const Approach& approach) {
                    if (is_repeat(approach, seen)) return;
                    seen.push_back(approach);
                    if (is_local(approach) && !matters(approach)) return;
                    assess(approach, shapes, found);
                  });
  const Skeleton& skeleton = skeletons_[own];
  if (is_sphere(skeleton.faces[0])) scanner.scan(skeleton.faces[0]);
  if (skeleton.wires.empty() || !scanner.reaches(skeleton, subjects_[own].extent)) return;
  const BoxTree& wires = wire_trees_[own].get([&] {
    return BoxTree(skeleton.wires.size(), [&](Index wire) {
      return Scanner::surroundings_of(skeleton.wires[wire], band_);
    });
  });
  wires.for_each_meeting(around_rival, [&](Index wire) { scanner.scan(skeleton.wires[wire]); });
}

bool Detailer::look_along(std::span<const Wire> wires, bool with_touches) {
  ignores_touches_ = !with_touches;
  const FaceTree rivals = tree_of_all_faces();
  std::vector<std::vector<Needs>> found(wires.size());
  parallel_for_many(wires.size(), [&](std::size_t i) {
    Scanner(rivals, band_, Scanner::Among::more_shapes, [&](const Approach& approach) {
      // Surfaces that run parallel may matter at another point.
      const bool is_at_a_point = approach.sense != 0 || approach.parties().size() == 4;
      if (!is_at_a_point || matters(approach)) assess(approach, {}, found[i]);
    }).scan(wires[i]);
  });
  return add_all(found);
}

void Detailer::assess(const Approach& approach, std::span<const Index> shapes,
                      std::vector<Needs>& found) const {
  std::vector<Index> all(shapes.begin(), shapes.end());
  for (const Approach::Party& party : approach.parties()) {
    const Index shape = party.face->shape;
    if (shape != no_index && std::ranges::count(all, shape) == 0) all.push_back(shape);
  }
  Circumstances circumstances{rigour_, straddles_, 0, Bounds::infinity, ignores_touches_};
  const Vec3 normal = approach.parties().back().face->surface.level_at(approach.point).normal;
  for (const Index shape : all) {
    circumstances.play += dot(absolute(normal), subjects_[shape].slack);
    circumstances.diagonal = std::min(circumstances.diagonal, subjects_[shape].extent.diagonal());
  }
  Needs needs = needs_of(approach, circumstances);
  const auto asks = [](const Need& need) { return need.focus.sag < need.face->sag; };
  if (needs.match || needs.tangency || std::ranges::any_of(needs.faces, asks))
    found.push_back(std::move(needs));
}

bool Detailer::matters(const Approach& approach) const {
  std::vector<Index> shapes;
  for (const Approach::Party& party : approach.parties()) {
    if (party.face->shape != no_index) shapes.push_back(party.face->shape);
  }
  return matters_(shapes, approach.point, 3 * std::abs(approach.gap));
}

bool Detailer::add_all(const std::vector<std::vector<Needs>>& found) {
  bool is_new = false;
  for (const std::vector<Needs>& some : found) {
    for (const Needs& needs : some) is_new = plan_.add(needs) || is_new;
  }
  return is_new;
}

}  // namespace deckmesh
