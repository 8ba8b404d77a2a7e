#pragma once

#include <optional>

#include "kernel/model.h"

// Entities are the shapes that independent objects are made of. Each has a frame. The tubes among
// them are the cylinders, cones, bends and dishes.
namespace deckmesh {

bool is_entity(const Shape& shape);
const Frame& frame_of(const Shape& entity);
/// The same entity, with another frame.
Shape in_frame(Shape entity, const Frame& frame);
/// An entity that is given in `frame`, as seen from outside.
Shape placed(const Shape& entity, const Frame& frame);

/// The entities of an object.
std::vector<Index> entities_of(const Region& object);

/// The same axes, at a point that is given in them.
inline Frame shifted(const Frame& frame, const Vec3& step) {
  return {frame.to_world(step), frame.x, frame.y, frame.z};
}

/// The circle around a flat end. Its z runs along the piece, so it points inward at the start.
struct Rim {
  Frame frame;
  double radius = 0;
};

/// At the centre of a bend, with x toward its start, and z along the axis that it turns around.
inline Frame axis_of(const Bend& bend) {
  return bend.frame.place({{bend.bend_radius, 0, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 1, 0}});
}

/// The circle that a bend has reached after an angle in radians.
Rim section_of(const Bend& bend, double angle);

/// The start and the end of a tube, with no radius at a tip. Other shapes have two with no radius.
std::array<Rim, 2> ends_of(const Shape& shape);
/// The same, but a tip has no rim, nor has any shape that is not a round tube.
std::array<std::optional<Rim>, 2> rims_of(const Shape& shape);

}  // namespace deckmesh
