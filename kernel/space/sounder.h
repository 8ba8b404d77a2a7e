#pragma once

#include "kernel/space/survey.h"

namespace deckmesh {

/// Finds points inside the cells of a survey, whose walls must be known.
class Sounder {
 public:
  explicit Sounder(const Survey& survey);

  /// Tries the middles of chords that start on the cell's largest triangles, until the true shapes
  /// confirm some. Any thread may call it.
  void sound(Index number, Cell& cell) const;
  /// Those with a wall within `reach` of the point, in rising order.
  std::vector<Index> cells_near(const Vec3& point, double reach) const;

 private:
  struct Chord {
    Vec3 middle;
    /// The smaller of its half length and the width of the triangle that it starts on.
    double reach = Bounds::infinity;
    /// The triangle that it ends on.
    Index end = no_index;
  };

  std::vector<Index> starts_for(Index cell) const;
  /// Returns whether the true shapes confirm it.
  bool try_chord(Index triangle, const Vec3& start, Index number, Cell& cell) const;
  Chord chord_from(Index triangle, Vec3 point, Index cell) const;
  const Wall& wall_of(Index triangle) const;
  const TrueFace* true_face_of(Index triangle) const;

  const Survey& survey_;
  /// The triangles of all walls, and where those of each start.
  Mesh all_;
  std::vector<Index> starts_;
  BoxTree tree_;
};

}  // namespace deckmesh
