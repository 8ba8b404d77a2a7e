#include "formats/readers/meshes/mending_report.h"

#include <fmt/format.h>

#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

std::string text_of(Remark remark, const Repairs& sum, std::string_view unit, bool was_to_fill) {
  switch (remark) {
    case Remark::joined:
      return "groups that bound a solid only together are joined into";
    case Remark::stitched:
      return "edges that agree within the rounding of the file are joined in";
    case Remark::turned:
      return "faces that looked inward are turned in";
    case Remark::repeats:
      return "faces that are given twice, or lie inside the solid, are dropped from";
    case Remark::mixed:
      return "faces of several colours or materials bound one solid, which keeps only that of its "
             "largest share";
    case Remark::crossing:
      return "faces that cross are cut, and the space that they wind around is the solid, in";
    case Remark::excess:
      return "shells overlap, repeat or nest without a cavity, and the space that they share "
             "counts "
             "once in";
    case Remark::deficit:
      return "space that is inside out, as in a fold, is no part of";
    case Remark::strays:
      return fmt::format("dropped {} of area {:.6g} {}2 from",
                         count_of(sum.strays, "stray triangle"), sum.stray_area, unit);
    case Remark::filled:
      return fmt::format(
          "filled {}{}, which added an area of {:.6g} {}2 to", count_of(sum.holes_filled, "hole"),
          sum.widest_crack > 0
              ? fmt::format(" and shut cracks up to {:.3g} {} wide", sum.widest_crack, unit)
              : "",
          sum.added_area, unit);
    case Remark::no_area:
      return "no face has any area, so nothing is kept of";
    case Remark::holes:
      return was_to_fill ? "too open to be filled, so kept as a surface without volume"
                         : "open at holes, which `check` lists and --fill-holes closes, so kept as "
                           "a surface without volume";
    case Remark::sheet:
      break;
  }
  return "open or flat, so kept as a surface without volume";
}

}  // namespace

void MendingReport::add(const Repairs& repairs, const std::string& name) {
  for (const auto& [remark, applies] :
       {std::pair{Remark::stitched, repairs.was_stitched},
        {Remark::turned, repairs.was_turned},
        {Remark::repeats, repairs.had_repeats},
        {Remark::excess, repairs.had_excess},
        {Remark::deficit, repairs.had_deficit},
        {Remark::strays, repairs.strays > 0},
        {Remark::filled, repairs.holes_filled > 0 || repairs.widest_crack > 0}}) {
    if (applies) add(remark, name);
  }
  sum_.strays += repairs.strays;
  sum_.stray_area += repairs.stray_area;
  sum_.holes_filled += repairs.holes_filled;
  sum_.added_area += repairs.added_area;
  sum_.widest_crack = std::max(sum_.widest_crack, repairs.widest_crack);
}

void MendingReport::tell(const Unit& unit, const SourceLocation& source, bool was_to_fill,
                         Diagnostics& diagnostics) const {
  for (const auto& [remark, names] : names_) {
    diagnostics.push_back(
        {.severity = remark <= Remark::repeats ? Severity::note : Severity::warning,
         .message = fmt::format("{}: {}", text_of(remark, sum_, unit.name, was_to_fill),
                                list_of({names.begin(), names.end()}, "and", 5)),
         .location = source,
         .left_out = remark == Remark::no_area ? names.size() : 0});
  }
}

}  // namespace deckmesh::meshes
