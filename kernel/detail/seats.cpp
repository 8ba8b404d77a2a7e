#include "kernel/detail/seats.h"

namespace deckmesh {

Seat seat_among(std::span<const TrueFace* const> faces, const Vec3& point, std::size_t most) {
  if (std::ranges::count(faces, faces[0]) == std::ssize(faces)) return {faces[0]};
  Seat seat{};
  Basis normals;
  for (const auto& [is_curved, least_sine] : {std::pair{false, 1e-6}, {true, 0.05}, {true, 1e-7}}) {
    for (const TrueFace* face : faces) {
      if (face->is_curved() != is_curved || normals.size() == most ||
          std::ranges::count(seat, face) != 0)
        continue;
      if (normals.add(face->surface.level_at(face->surface.foot_of(point)).normal, least_sine))
        seat[normals.size() - 1] = face;
    }
  }
  return seat;
}

Vec3 laid_on(const Seat& seat, const Vec3& point) {
  std::array<const TrueSurface*, 3> surfaces{};
  std::size_t count = 0;
  for (; count < 3 && seat[count] != nullptr; ++count) surfaces[count] = &seat[count]->surface;
  // Straight out from an axis is the way back from a chord, and so leads to the right one of two
  // curves that lie close together.
  const auto* const ruled = std::ranges::find_if(seat, [](const TrueFace* face) {
    return face != nullptr && face->layout == TrueFace::Layout::ruled;
  });
  const Vec3 start = count > 1 && ruled != seat.end() ? (*ruled)->surface.foot_of(point) : point;
  for (; count > 1; --count) {
    const std::optional<Vec3> meeting = meeting_near({surfaces.data(), count}, start);
    const auto is_near = [&](const TrueFace* face) {
      return !face->is_curved() || (length(*meeting - point) <= face->box.diagonal() &&
                                    dot(face->surface.level_at(point).normal,
                                        face->surface.level_at(*meeting).normal) > 0.85);
    };
    if (meeting && std::all_of(seat.begin(), seat.begin() + count, is_near)) return *meeting;
  }
  return count == 0 ? point : surfaces[0]->foot_of(point);
}

}  // namespace deckmesh
