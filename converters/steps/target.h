#pragma once

#include "converters/assemble.h"
#include "formats/common/output/capabilities.h"
#include "kernel/rounding/form_table.h"

namespace deckmesh {

Diagnostic left_out(const std::vector<std::string_view>& names, std::string_view reason);

/// The numbers that meshes are to end up in. Any thread may use it.
class Target {
 public:
  /// Whether it is an InputError if the precision cannot keep the tolerance.
  enum class Strictness { strict, lenient };

  /// `tolerance` and `offset` are in the unit `from`.
  Target(const Capabilities& format, const Unit& from, const Unit& to, double tolerance,
         const Vec3& offset, Strictness strictness = Strictness::strict);

  const Unit& unit() const { return unit_; }
  double scale() const { return scale_; }
  /// What is taken off all coordinates, once they are scaled.
  Vec3 offset() const { return scale_ * offset_; }
  Vec3 moved(const Vec3& point) const { return scale_ * (point - offset_); }
  double tolerance() const { return tolerance_; }
  /// How far a repair may move a surface.
  double reach() const { return tolerance_ / 4; }
  Precision precision() const { return precision_; }
  /// The least width of a triangle that the format asks for.
  double narrowest() const { return narrowest_; }
  /// Null unless the format takes forms.
  FormTable* forms() { return forms_ ? &*forms_ : nullptr; }

  /// A mesh in the deck's unit, scaled and rounded. It has no triangles if nothing is left.
  /// `is_sturdy` says that no two parts of it come close, except across thin triangles.
  Mesh fitted(Mesh mesh, const Part& part, bool is_sturdy = false) const;
  /// The same for a part's own mesh, which then becomes a form if the format takes those. Returns
  /// whether anything is left, and warns if not.
  bool fit(Part& part, Diagnostics& diagnostics);
  /// The last step of that, for a part whose mesh is rounded or that has a form already.
  /// `may_cross` says that it may cross itself by right, as entities of one object do.
  bool finish(Part& part, Diagnostics& diagnostics, bool may_cross = true);

  /// Whether `check_precision` would pass every point of the box.
  bool surely_holds(const Bounds& bounds) const {
    return precision_ == Precision::float64 || 0x1p-23 * bounds.magnitude() <= tolerance_;
  }
  /// The vertex is moved already.
  void check_precision(const Vec3& vertex, const Part& part) const;
  /// Throws InputError.
  [[noreturn]] void refuse_tangle(const Part& part, const Vec3& point) const;
  Diagnostic too_thin(const Part& part, double thickness, std::string_view what = "") const;

 private:
  void check_shift(double shift, const Part& part) const;

  Unit unit_;
  Vec3 offset_;
  double scale_;
  double tolerance_;
  Precision precision_;
  double narrowest_;
  Strictness strictness_;
  std::optional<FormTable> forms_;
};

/// Throws std::logic_error.
[[noreturn]] void refuse_as_wrong(const Part& part, std::string_view fault);

}  // namespace deckmesh
