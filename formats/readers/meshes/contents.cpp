#include "formats/readers/meshes/contents.h"

#include <fmt/format.h>

#include "kernel/geometry/noise.h"
#include "kernel/meshes/spanning.h"
#include "kernel/rounding/rounding.h"

namespace deckmesh::meshes {

void Piece::add_face(std::span<const Index> corners) {
  if (corners.size() == 3) {
    mesh.triangles.push_back({corners[0], corners[1], corners[2]});
    return;
  }
  std::vector<Vec3> loop;
  for (const Index corner : corners) {
    loop.push_back(mesh.vertices[corner]);
    if (!(length(loop.back()) < largest_size))
      refuse("a corner is no number, or beyond all limits");
  }
  if (loop.size() == 2) lines.push_back({loop, {}});
  for (const auto& [a, b, c] : span_loop(loop))
    mesh.triangles.push_back({corners[a], corners[b], corners[c]});
}

void Contents::place_each_form() {
  for (Index form = 0; form < forms.size(); ++form) placements.push_back({form});
}

void Contents::set_slack(const Digits* digits) {
  const auto is_single = [](const Vec3& vertex) {
    return rounded(vertex, Precision::float32) == vertex;
  };
  for (Form& form : forms) {
    for (Piece& piece : form.pieces) {
      const double size = bounds_of(piece.mesh).magnitude();
      Doubt doubt;
      doubt.add_length(size);
      const double printed = digits != nullptr ? digits->slack(doubt).x : 0;
      // Up to nine digits are what a program prints that holds single precision. It may have been
      // off by a step or two of that.
      const bool was_single = is_single_precision || (digits != nullptr && digits->most() <= 9) ||
                              std::ranges::all_of(piece.mesh.vertices, is_single);
      piece.slack = std::max({piece.slack, printed, was_single ? 0x1p-22 * size : 0});
    }
  }
}

void Contents::leave_out(std::string message, const SourceLocation& source) {
  if (std::ranges::count(diagnostics, message, &Diagnostic::message) != 0) return;
  diagnostics.push_back({.severity = Severity::warning,
                         .message = std::move(message),
                         .location = source,
                         .left_out = 1});
}

void VertexPicker::add_face(std::span<Index> corners, Piece& piece, Index key) {
  numbers_.resize(all_.size(), {no_index, no_index});
  for (Index& corner : corners) {
    if (numbers_[corner].first != key) {
      numbers_[corner] = {key, piece.mesh.vertices.size()};
      piece.mesh.vertices.push_back(all_[corner]);
    }
    corner = numbers_[corner].second;
  }
  piece.add_face(corners);
}

void refuse(std::string_view cause, const SourceLocation& source) {
  throw InputError(fmt::format("cannot read this as a mesh: {}", cause), source);
}

}  // namespace deckmesh::meshes
