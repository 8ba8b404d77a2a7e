#include "kernel/arrangement/burial.h"

namespace deckmesh {
namespace {

class Trimmer {
 public:
  Trimmer(Touch& touch, std::span<const Solid> solids) : touch_(touch), solids_(solids) {}

  /// Returns whether anything went.
  bool trim_by(const Core& core) {
    kept_.clear();
    bool has_changed = false;
    for (const Contact& contact : touch_.contacts) {
      if (core.walls.empty() ? is_in_ball(contact, core) : add_rest_of(contact, core)) {
        has_changed = true;
      } else {
        kept_.push_back(contact);
      }
    }
    std::swap(kept_, touch_.contacts);
    return has_changed;
  }

  void drop_unused_points() {
    const std::vector<exact::Point> all = std::exchange(touch_.points, {});
    std::vector<Index> numbers(all.size(), no_index);
    for (Contact& contact : touch_.contacts) {
      for (Index* point : {&contact.from.point, &contact.to.point}) {
        if (numbers[*point] == no_index) {
          numbers[*point] = static_cast<Index>(touch_.points.size());
          touch_.points.push_back(all[*point]);
        }
        *point = numbers[*point];
      }
    }
  }

 private:
  const exact::Point& point_at(const ContactEnd& end) const { return touch_.points[end.point]; }

  bool is_in_ball(const Contact& contact, const Core& core) const {
    return length(point_at(contact.from).at - core.centre) < core.radius &&
           length(point_at(contact.to).at - core.centre) < core.radius;
  }

  /// If some of the contact is in the core, this keeps the rest and returns true.
  bool add_rest_of(const Contact& contact, const Core& core) {
    for (const exact::SideTest& side_of : core.tests) {
      if (side_of(point_at(contact.from)) >= 0 && side_of(point_at(contact.to)) >= 0) return false;
    }
    // The stretch that is in the core, and whether each end of it is on a wall.
    std::array ends{contact.from, contact.to};
    std::array<bool, 2> is_on_wall{};
    for (std::size_t wall = 0; wall < core.walls.size(); ++wall) {
      const std::array sides{core.tests[wall](point_at(ends[0])),
                             core.tests[wall](point_at(ends[1]))};
      if (sides[0] >= 0 && sides[1] >= 0) return false;
      for (std::size_t i = 0; i < 2; ++i) {
        if (sides[i] > 0) ends[i] = crossing(contact, core.walls[wall]);
        is_on_wall[i] = is_on_wall[i] || sides[i] >= 0;
      }
    }
    const auto keep = [&](const ContactEnd& from, const ContactEnd& to) {
      kept_.push_back({contact.faces, from, to, contact.across, contact.safe_height});
    };
    if (is_on_wall[0]) keep(contact.from, ends[0]);
    if (is_on_wall[1]) keep(ends[1], contact.to);
    return true;
  }

  ContactEnd crossing(const Contact& contact, const exact::Plane& wall) {
    const auto plane = [&](int side) {
      return solids_[touch_.solids[side]].faces[contact.faces[side]].plane;
    };
    touch_.points.push_back(touch_.factory.make(
        exact::Meeting{{plane(0), contact.across != nullptr ? *contact.across : plane(1), wall}}));
    return {static_cast<Index>(touch_.points.size() - 1)};
  }

  Touch& touch_;
  std::span<const Solid> solids_;
  std::vector<Contact> kept_;
};

}  // namespace

Core::Core(const Solid& solid) : centre(solid.bounds.centre()) {
  constexpr std::size_t most_walls = 60;
  if (solid.faces.size() <= most_walls) {
    for (const Face& face : solid.faces) walls.push_back(face.plane);
    for (const exact::Plane& wall : walls) tests.emplace_back(wall);
    return;
  }
  radius = Bounds::infinity;
  for (const Face& face : solid.faces) {
    const exact::SideTest test(face.plane);
    // The normal of a sliver is not to be trusted.
    const double norm = length(test.normal());
    radius = std::min(radius, 0x1p20 * norm > test.weight() ? -test.height(centre) / norm : 0);
  }
  radius -= nearness * solid.bounds.magnitude();
}

bool drop_buried_contacts(Touch& touch, std::span<const Solid> solids,
                          std::span<const Core* const> cores) {
  Trimmer trimmer(touch, solids);
  bool has_changed = false;
  for (const Core* core : cores) has_changed = trimmer.trim_by(*core) || has_changed;
  if (has_changed) trimmer.drop_unused_points();
  return has_changed;
}

}  // namespace deckmesh
