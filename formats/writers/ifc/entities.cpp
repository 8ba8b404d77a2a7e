#include "formats/writers/ifc/entities.h"

namespace deckmesh::ifc {

std::string list_of(std::span<const std::string> items) {
  return fmt::format("({})", fmt::join(items, ","));
}

std::string coordinates(const Vec3& point, int count) {
  if (count == 2) return fmt::format("({},{})", real(point.x), real(point.y));
  return fmt::format("({},{},{})", real(point.x), real(point.y), real(point.z));
}

Reference Entities::point(const Vec3& at, int count) {
  return share("IFCCARTESIANPOINT({})", coordinates(at, count));
}

Reference Entities::direction(const Vec3& along) {
  return share("IFCDIRECTION({})", coordinates(along));
}

Reference Entities::placement(const Frame& frame) {
  // The order of arguments is not fixed, but that of the file must be.
  const Reference origin = point(frame.origin);
  const Reference z = direction(frame.z);
  return share("IFCAXIS2PLACEMENT3D({},{},{})", origin, z, direction(frame.x));
}

Reference Entities::write(std::string_view entity) {
  Reference reference = fmt::format("#{}", ++count_);
  out_.write(fmt::format("{}={};\n", reference, entity));
  return reference;
}

}  // namespace deckmesh::ifc
