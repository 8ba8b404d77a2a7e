#include "converters/steps/layout.h"

namespace deckmesh {

const Layout& Layout::of(const Model& model) {
  return model.has_independent_objects ? layout_of_objects() : layout_of_regions();
}

}  // namespace deckmesh
