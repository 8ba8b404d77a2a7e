#include "converters/steps/target.h"

#include <fmt/format.h>

#include <utility>

#include "kernel/geometry/point_text.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/crossings.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/words.h"

namespace deckmesh {

Target::Target(const Capabilities& format, const Unit& from, const Unit& to, double tolerance,
               const Vec3& offset, Strictness strictness)
    : unit_(to),
      offset_(offset),
      scale_(from.in(to)),
      tolerance_(scale_ * tolerance),
      precision_(format.precision),
      narrowest_(format.smallest_millimetres * millimetre.in(to)),
      strictness_(strictness) {
  if (format.forms) forms_.emplace(reach());
}

Mesh Target::fitted(Mesh mesh, const Part& part, bool is_sturdy) const {
  const double size = scale_ * bounds_of(mesh).magnitude();
  for (Vec3& vertex : mesh.vertices) {
    vertex = moved(vertex);
    check_precision(vertex, part);
  }
  Mesh plain = rounded(mesh, size, precision_, reach(), Touches::kept_apart);
  const auto is_thin = [&](const Triangle& triangle) {
    return least_height(mesh.corners(triangle)) < 0x1p-17 * size;
  };
  const bool may_be_tangled = part.is_solid && precision_ == Precision::float32 &&
                              (!is_sturdy || std::ranges::any_of(mesh.triangles, is_thin));
  // What crossed itself before it was rounded is not ours to mend.
  if (may_be_tangled && find_crossing(plain) &&
      !find_crossing(rounded(mesh, size, Precision::float64, 0))) {
    if (const std::optional<Tangle> tangle = round_solid(mesh, size, precision_, reach()))
      refuse_tangle(part, tangle->point);
  } else {
    mesh = std::move(plain);
  }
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

bool Target::finish(Part& part, Diagnostics& diagnostics, bool may_cross) {
  if (!forms_ || part.triangle_count() == 0) return true;
  if (!part.placed.form) part.placed = forms_->place(std::exchange(part.mesh, {}));
  check_shift(rounding_error_of(part.placed), part);
  if (part.is_solid && !may_cross && find_crossing(*part.placed.form)) {
    Mesh mended = *part.placed.form;
    if (const std::optional<Tangle> tangle =
            round_solid(mended, bounds_of(mended).magnitude(), Precision::float32, reach()))
      refuse_tangle(part, part.placed.frame.to_world(tangle->point));
    part.placed.form = std::make_shared<const Mesh>(std::move(mended));
  }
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
                  "{1:.2g} {3}, more than the tolerance of {2:.2g} {3}; write OBJ{4}, or give "
                  "{5}a larger --tolerance",
                  part.name, shift, tolerance_, unit_.name, forms_ ? "" : " or glTF",
                  forms_ || offset_ != Vec3{} ? "" : "--recenter or "),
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
  return {.severity = Severity::warning,
          .message = fmt::format(
              "{}'{}' is left out: {}it is too thin for the precision of this format{}", what,
              part.name,
              thickness > 0 ? fmt::format("at about {:.2g} {}, ", thickness, unit_.name) : "",
              precision_ == Precision::float64 && !forms_
                  ? ""
                  : "; OBJ holds more digits, and --recenter may leave more of them"),
          .location = part.source,
          .left_out = 1};
}

void refuse_as_wrong(const Part& part, std::string_view fault) {
  throw std::logic_error(fmt::format("the mesh of '{}' {}", part.name, fault));
}

Diagnostic left_out(const std::vector<std::string_view>& names, std::string_view reason) {
  return {.severity = Severity::warning,
          .message = fmt::format("{} {} left out: {}", list_of(names, "and", 4),
                                 names.size() == 1 ? "is" : "are", reason),
          .left_out = names.size()};
}

}  // namespace deckmesh
