#pragma once

#include "formats/writers/step/toolkit.h"

class TopoDS_Shape;
class gp_Ax3;

// Within the module. It links to nothing else of ours.
namespace deckmesh::step {

struct CadShape {
  std::shared_ptr<const TopoDS_Shape> shape;
};

gp_Ax3 axes_of(const Frame& frame);

/// One for each of the solid's, with the tolerances that it needs but no check.
std::vector<TopoDS_Shape> shells_of(const brep::Brep& brep);

/// As another program gets it from a STEP file. OpenCASCADE's reader changes what it takes for
/// faults.
TopoDS_Shape read_back(const TopoDS_Shape& shape);

/// As in `Toolkit`.
std::shared_ptr<const CadShape> sound_shape(const brep::Brep& brep, const Demands& demands);
std::string entities_of(const std::vector<Product>& products);

}  // namespace deckmesh::step
