#pragma once

#include "formats/common/output/colours.h"
#include "formats/common/output/shape_job.h"
#include "formats/writers/ifc/items.h"

namespace deckmesh::ifc {

/// Where the parts lie, if that is so far out that CAD would lose digits. Otherwise zero.
Vec3 site_of(std::span<const Part> parts);

/// The shape of an element.
struct Body {
  /// Where its coordinates have their origin, in those of the parts.
  Vec3 origin;
  Reference shape;
  /// Whether an entity with curved surfaces has had to be written as facets.
  bool is_faceted = false;
};

/// Writes the shapes of elements. A template is written once for each colour.
class Bodies {
 public:
  /// The contexts are those of solids and of lines.
  Bodies(Entities& file, Reference body_context, Reference axis_context)
      : file_(file),
        body_context_(std::move(body_context)),
        axis_context_(std::move(axis_context)) {}

  Body of_mesh(const Part& part);
  /// For a part that is the whole of an independent object.
  Body of_object(const Part& part, const Region& object, const ShapeJob& job);

 private:
  /// Items by the type of their representation.
  struct Items {
    std::map<std::string_view, std::vector<Reference>> by_type;
    bool is_faceted = false;
  };
  struct Maps {
    std::vector<Reference> maps;
    bool is_faceted = false;
  };

  void add(Items& items, const Item& item, const Colour& colour);
  Items items_of(std::span<const Shape> entities, const Colour& colour, const ShapeJob& job);
  Reference representation(std::string_view type, std::span<const Reference> items);
  Maps maps_of(const Items& items);
  Reference shape_of(const Items& items);
  Reference shape_of(const Maps& maps, const Frame& turn);

  Entities& file_;
  Reference body_context_;
  Reference axis_context_;
  std::map<std::pair<Index, Colour>, Maps> templates_;
};

}  // namespace deckmesh::ifc
