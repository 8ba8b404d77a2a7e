#pragma once

#include "kernel/brep/chart.h"
#include "kernel/brep/tolerances.h"

namespace deckmesh::brep {

/// An edge, as a chart sees it. Both must outlive it.
class Course {
 public:
  /// Its angles change without jumps, and are between 0 and a full turn at its middle.
  Course(const Edge& edge, const Chart& chart, const Tolerances& tolerances);

  /// As `steps_along`, and the places there.
  const std::vector<double>& steps() const { return steps_; }
  const std::vector<Vec3>& places() const { return places_; }
  /// At a pole, x is the one with which the edge comes in.
  Vec3 place_at(double parameter) const;

  /// The parameters of the chart's surface along it. Throws TopologyError.
  Spline trace() const;

 private:
  Vec3 place_near(double parameter, const Vec3& near) const;

  const Edge* edge_;
  const Chart* chart_;
  const Tolerances* tolerances_;
  std::vector<double> steps_;
  std::vector<Vec3> places_;
};

}  // namespace deckmesh::brep
