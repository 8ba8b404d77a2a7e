#include "kernel/arrangement/chord.h"

namespace deckmesh {

// A plane crosses a convex outline twice at most, so of a large face few corners need be tried.
bool ChordFinder::is_large_face_clear() {
  const auto size = static_cast<Index>(polygon_.size());
  if (heights_.size() < size) heights_.resize(size);
  std::array<Index, near + 1> corner_with{};
  sides_met_ = 0;
  for (Index part = 0; part < few && (sides_met_ & (front | back)) != (front | back); ++part) {
    const auto i = static_cast<Index>(std::size_t{size} * (5 * part % few) / few);
    const unsigned bit = bit_of(heights_[i] = height_at(i));
    corner_with[bit] = i;
    sides_met_ |= bit;
  }
  crossed_.reset();
  if (sides_met_ == (front | back) && bisect(corner_with[front], corner_with[back])) return false;
  for (Index i = 0; i < size; ++i) sides_met_ |= bit_of(heights_[i] = height_at(i));
  return sides_met_ == front || sides_met_ == back;
}

bool ChordFinder::bisect(Index in_front, Index behind) {
  const auto size = static_cast<Index>(polygon_.size());
  const auto edge_between = [&](Index from, Index to, unsigned side) {
    for (Index steps = to > from ? to - from : to + size - from; steps > 1;) {
      const Index middle = from + steps / 2 - (from + steps / 2 >= size ? size : 0);
      const unsigned bit = bit_of(heights_[middle] = height_at(middle));
      if (bit == near) return no_index;
      if (bit == side) from = middle;
      steps = bit == side ? steps - steps / 2 : steps / 2;
    }
    return from;
  };
  const std::array edges{edge_between(in_front, behind, front),
                         edge_between(behind, in_front, back)};
  if (edges[0] != no_index && edges[1] != no_index) crossed_ = edges;
  return crossed_.has_value();
}

ChordEnd ChordFinder::end_at(Index edge, bool leaves) const {
  const Index next = next_in(edge, polygon_.size());
  const Index off = leaves ? edge : next;
  const Index far = leaves ? next : edge;
  return {edge,
          polygon_[off].vertex,
          polygon_[far].vertex,
          (sides_met_ & near) != 0 && sides_[far] == 0,
          {heights_[off], heights_[far]}};
}

Meets ChordFinder::find(Chord& chord) {
  const auto size = static_cast<Index>(polygon_.size());
  if ((sides_met_ & near) == 0) {
    std::array<Index, 2> edges{};
    if (size > few && crossed_) {
      edges = *crossed_;
    } else {
      for (Index from = size - 1, to = 0; to < size; from = to++) {
        const int fall = static_cast<int>(heights_[from] > 0) - static_cast<int>(heights_[to] > 0);
        edges = {fall > 0 ? from : edges[0], fall < 0 ? from : edges[1]};
      }
    }
    chord = {end_at(edges[1], false), end_at(edges[0], true), 1, true};
    return Meets::along_chord;
  }

  if (exact::same_definition(solid_.faces[face_].plane, *cutter_)) return Meets::everywhere;
  sides_.resize(size);
  std::size_t in_front = 0;
  std::size_t behind = 0;
  for (Index i = 0; i < size; ++i) {
    sides_[i] = bit_of(heights_[i]) == near ? (*test_)(vertex_at(i)) : (heights_[i] > 0 ? 1 : -1);
    in_front += sides_[i] > 0 ? 1 : 0;
    behind += sides_[i] < 0 ? 1 : 0;
  }
  if (in_front == size || behind == size) return Meets::never;
  if (in_front + behind == 0) return Meets::everywhere;

  chord.side = in_front > 0 ? 1 : -1;
  chord.is_plain = false;
  for (Index i = 0; i < size; ++i) {
    const bool leaves = sides_[i] == chord.side;
    if (leaves != (sides_[next_in(i, size)] == chord.side))
      (leaves == (chord.side > 0) ? chord.last : chord.first) = end_at(i, leaves);
  }
  return Meets::along_chord;
}

double ChordFinder::slant_of(const Chord& chord) const {
  const auto square_of = [&](Index from) {
    const Index to = next_in(from, polygon_.size());
    const Vec3 edge = vertex_at(to).at - vertex_at(from).at;
    const double rise = heights_[to] - heights_[from];
    return dot(edge, edge) / (rise * rise);
  };
  double most = std::max(square_of(chord.first.edge), square_of(chord.last.edge));
  for (Index i = 0; !chord.is_plain && i < polygon_.size(); ++i) {
    if (sides_[i] != 0 && bit_of(heights_[i]) == near) return Bounds::infinity;
    if (sides_[i] != sides_[next_in(i, polygon_.size())]) most = std::max(most, square_of(i));
  }
  return std::sqrt(most * dot(test_->normal(), test_->normal()));
}

}  // namespace deckmesh
