#include "converters/target.h"

#include <fmt/format.h>

#include <utility>

#include "kernel/analytic.h"
#include "kernel/rounding/rounding.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

double thickness_of(const Mesh& solid) {
  return solid.triangles.empty() ? 0 : 2 * volume(solid) / area(solid);
}

}  // namespace

Target::Target(const Capabilities& format, const Unit& from, const Unit& to, double tolerance,
               Strictness strictness)
    : unit_(to),
      scale_(from.in(to)),
      tolerance_(scale_ * tolerance),
      precision_(format.precision),
      least_size_(format.smallest_millimetres * millimetre.in(to) / noise),
      strictness_(strictness) {
  if (format.forms) forms_.emplace(reach());
}

Mesh Target::fitted(Mesh mesh, const Part& part) const {
  for (Vec3& vertex : mesh.vertices) {
    vertex = scale_ * vertex;
    check_precision(vertex, part);
  }
  mesh = rounded(mesh, std::max(least_size_, bounds_of(mesh).magnitude()), precision_, reach(),
                 Touches::kept_apart);
  if (part.is_solid && !is_closed(mesh)) refuse_as_wrong(part, "is not closed");
  if (part.is_solid && volume(mesh) <= 0) return {};
  return mesh;
}

bool Target::fit(Part& part, Diagnostics& diagnostics) {
  const double thickness = part.is_solid ? scale_ * thickness_of(part.mesh) : 0;
  part.mesh = fitted(std::move(part.mesh), part);
  if (!part.mesh.triangles.empty()) return finish(part, diagnostics);
  diagnostics.push_back(too_thin(part, thickness));
  return false;
}

bool Target::finish(Part& part, Diagnostics& diagnostics) {
  if (!forms_ || part.triangle_count() == 0) return true;
  if (!part.placed.form) part.placed = forms_->place(std::exchange(part.mesh, {}));
  check_shift(rounding_error_of(part.placed), part);
  const Mesh& form = *part.placed.form;
  if (!form.triangles.empty() && (!part.is_solid || volume(form) > 0)) return true;
  diagnostics.push_back(too_thin(part, 0));
  return false;
}

void Target::check_precision(const Vec3& vertex, const Part& part) const {
  if (precision_ != Precision::float64)
    check_shift(length(rounded(vertex, precision_) - vertex), part);
}

void Target::check_shift(double shift, const Part& part) const {
  if (shift <= tolerance_ || strictness_ == Strictness::lenient) return;
  throw InputError(
      fmt::format("this format holds single precision, which would move a corner of '{0}' by "
                  "{1:.2g} {3}, more than the tolerance of {2:.2g} {3}; write OBJ{4}, or give a "
                  "larger --tolerance",
                  part.name, shift, tolerance_, unit_.name, forms_ ? "" : " or glTF"),
      part.source);
}

void Target::refuse_tangle(const Part& part, const Vec3& point) const {
  throw InputError(fmt::format("near {}, '{}' has details too fine for the numbers of this format, "
                               "and they cannot be mended within the "
                               "tolerance of {:.2g} {}; give --recenter or a larger --tolerance{}",
                               point_text(point, tolerance_), part.name, tolerance_, unit_.name,
                               precision_ == Precision::float32 ? ", or write OBJ" : ""),
                   part.source);
}

Diagnostic Target::too_thin(const Part& part, double thickness, std::string_view what) const {
  return {
      Severity::warning,
      fmt::format("{}'{}' is left out: {}it is too thin for the precision of this format{}", what,
                  part.name,
                  thickness > 0 ? fmt::format("at about {:.2g} {}, ", thickness, unit_.name) : "",
                  precision_ == Precision::float64 && !forms_ ? "" : "; OBJ holds more digits"),
      part.source};
}

void refuse_as_wrong(const Part& part, std::string_view fault) {
  throw std::logic_error(fmt::format("the mesh of '{}' {}", part.name, fault));
}

}  // namespace deckmesh
