#pragma once

#include <optional>
#include <string>

#include "kernel/analytic/sheet_surface.h"

namespace deckmesh {

struct ClosedSheet {
  /// Absent if the sheet cannot be closed.
  std::optional<Mesh> mesh;
  /// Why not, or else how the mesh strays from the sheet's sides, if it does. It follows "sheet
  /// 'NAME'".
  std::string fault;
};

/// The part of `box` that is behind the sheet, as a polyhedron. It is compared with the sheet's
/// true sides within `used`, where they matter, which the box surrounds.
ClosedSheet close_sheet(const SheetSurface& sheet, const Bounds& used, const Bounds& box,
                        double tolerance);

}  // namespace deckmesh
