#pragma once

#include <span>

#include "kernel/brep/brep.h"

namespace deckmesh::brep {

Vec3 point_at(const Curve& curve, double parameter);

/// For a point on or near a line or an ellipse.
double parameter_of(const Curve& conic, const Vec3& point);
bool lies_on(const Curve& conic, std::span<const Vec3> points, double tolerance);

/// The line, circle or ellipse that the points lie on, if there is one with no radius above
/// `largest`. It takes five to tell an ellipse.
std::optional<Curve> conic_through(std::span<const Vec3> points, double tolerance, double largest);

/// The one with the points `centre + cos(t) first + sin(t) second`, in that direction.
Ellipse ellipse_of(const Vec3& centre, const Vec3& first, const Vec3& second);

/// Parameters that follow an edge closely, from one end to the other. Every second one lies halfway
/// between its neighbours.
std::vector<double> steps_along(const Edge& edge);

}  // namespace deckmesh::brep
