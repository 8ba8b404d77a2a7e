#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <Geom_Plane.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Solid.hxx>
#include <algorithm>
#include <span>

#include "formats/writers/step/opencascade/module.h"

namespace deckmesh::step {
namespace {

TopoDS_Solid solid_within(const TopoDS_Shape& shell) {
  TopoDS_Solid solid;
  BRep_Builder().MakeSolid(solid);
  BRep_Builder().Add(solid, shell);
  return solid;
}

/// Calls `test(point, normal)` for points within a face, until one passes. It is false only if
/// there were some and none did.
template <class Test>
bool passes_within(const TopoDS_Face& face, const Test& test) {
  constexpr int tries = 8;
  std::array<double, 4> box{};
  BRepTools::UVBounds(face, box[0], box[1], box[2], box[3]);
  bool has_failed = false;
  for (int i = 1; i <= tries; ++i) {
    const gp_Pnt2d at(std::lerp(box[0], box[1], std::fmod(0.754878 * i + 0.7, 1)),
                      std::lerp(box[2], box[3], std::fmod(0.569840 * i + 0.9, 1)));
    if (BRepClass_FaceClassifier(face, at, Precision::PConfusion()).State() != TopAbs_IN) continue;
    gp_Pnt point;
    gp_Vec normal;
    BRepGProp_Face(face).Normal(at.X(), at.Y(), point, normal);
    if (test(Vec3{point.X(), point.Y(), point.Z()},
             normalized({normal.X(), normal.Y(), normal.Z()})))
      return true;
    has_failed = true;
  }
  return !has_failed;
}

bool has_true_faces(const TopoDS_Shape& shape, const Demands& demands) {
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face& face = TopoDS::Face(faces.Current());
    if (!BRep_Tool::Surface(face)->IsKind(STANDARD_TYPE(Geom_Plane)) &&
        !passes_within(face, demands.ends_at))
      return false;
  }
  return true;
}

double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties);
  return properties.Mass();
}

struct Shell {
  explicit Shell(const TopoDS_Shape& own) : shape(own), volume(volume_of(own)) {
    BRepBndLib::Add(shape, box);
  }

  TopoDS_Shape shape;
  double volume = 0;
  Bnd_Box box;
};

/// The smallest of the outer shells around a cavity, which are in order of size. Null if none is.
const Shell* shell_around(const Shell& cavity, std::span<const Shell> outer) {
  std::vector<const Shell*> choices;
  for (const Shell& shell : outer) {
    if (shell.volume > -cavity.volume && !shell.box.IsOut(cavity.box)) choices.push_back(&shell);
  }
  if (choices.size() < 2) return choices.empty() ? nullptr : choices[0];
  for (const Shell* shell : choices) {
    BRepClass3d_SolidClassifier classifier(solid_within(shell->shape));
    TopAbs_State state = TopAbs_ON;
    for (TopExp_Explorer faces(cavity.shape, TopAbs_FACE); faces.More() && state == TopAbs_ON;
         faces.Next()) {
      passes_within(TopoDS::Face(faces.Current()), [&](const Vec3& point, const Vec3& /*normal*/) {
        classifier.Perform({point.x, point.y, point.z}, Precision::Confusion());
        state = classifier.State();
        return state != TopAbs_ON;
      });
    }
    if (state == TopAbs_IN) return shell;
  }
  return nullptr;
}

/// Gives each outer shell its cavities. Nothing comes of it if one is open or lies in none.
std::vector<TopoDS_Shape> solids_of(const std::vector<TopoDS_Shape>& shapes, double& volume) {
  if (!std::ranges::all_of(shapes, [](const TopoDS_Shape& shape) { return shape.Closed(); }))
    return {};
  std::vector<Shell> shells(shapes.begin(), shapes.end());
  std::ranges::stable_sort(shells, {}, &Shell::volume);
  const std::span<const Shell> outer(std::ranges::upper_bound(shells, 0, {}, &Shell::volume),
                                     shells.end());
  std::vector<TopoDS_Shape> solids;
  for (const Shell& shell : outer) solids.push_back(solid_within(shell.shape));
  for (const Shell& shell : shells) {
    volume += shell.volume;
    if (shell.volume > 0) continue;
    const Shell* around = shell_around(shell, outer);
    if (around == nullptr) return {};
    BRep_Builder().Add(solids[around - outer.data()], shell.shape);
  }
  std::ranges::reverse(solids);
  return solids;
}

/// OpenCASCADE's checks and repairs of a shell take time by the square of its faces.
constexpr int most_faces_at_once = 3000;

/// The check of a whole solid would compare each two of its cavities.
bool has_valid_shells(const TopoDS_Shape& shape) {
  for (TopExp_Explorer shells(shape, TopAbs_SHELL); shells.More(); shells.Next()) {
    const TopoDS_Shape& shell = shells.Current();
    for (TopExp_Explorer pieces(
             shell, shell.NbChildren() > most_faces_at_once ? TopAbs_FACE : TopAbs_SHELL);
         pieces.More(); pieces.Next()) {
      if (!BRepCheck_Analyzer(pieces.Current()).IsValid()) return false;
    }
  }
  return true;
}

/// Readers repair what they take for faults, and can break a solid in doing so. Reading back is
/// slow and takes turns, so it is spared for plain polyhedra, rods and balls, and for huge solids.
bool is_delicate(const brep::Brep& brep, double gap) {
  if (std::ssize(brep.faces) > most_faces_at_once) return false;
  constexpr double tiny = 1e-3;
  const auto is_odd = [&](const brep::Edge& edge) {
    const auto [from, to] = edge.vertices;
    return (from != to && length(brep.vertices[from] - brep.vertices[to]) < tiny) ||
           (edge.curve && std::holds_alternative<brep::Spline>(*edge.curve));
  };
  const auto is_on_torus = [](const brep::Face& face) {
    return std::holds_alternative<brep::Torus>(face.surface);
  };
  return gap > tiny / 4 || std::ranges::any_of(brep.edges, is_odd) ||
         std::ranges::any_of(brep.faces, is_on_torus);
}

}  // namespace

std::shared_ptr<const CadShape> sound_shape(const brep::Brep& brep, const Demands& demands) try {
  std::vector<TopoDS_Shape> pieces = shells_of(brep);
  if (!std::ranges::all_of(pieces, has_valid_shells)) return nullptr;
  double volume = 0;
  if (demands.volume) pieces = solids_of(pieces, volume);
  const auto whole = std::make_shared<TopoDS_Compound>();
  BRep_Builder().MakeCompound(*whole);
  for (const TopoDS_Shape& piece : pieces) BRep_Builder().Add(*whole, piece);

  const auto is_right = [&](double found) {
    return !demands.volume || (found >= (*demands.volume)[0] && found <= (*demands.volume)[1]);
  };
  const double gap = BRep_Tool::MaxTolerance(*whole, TopAbs_VERTEX);
  if (pieces.empty() || gap > demands.gap || !is_right(volume) || !has_true_faces(*whole, demands))
    return nullptr;
  if (is_delicate(brep, gap)) {
    const TopoDS_Shape read = read_back(*whole);
    if (read.IsNull() || !has_valid_shells(read) || !is_right(volume_of(read))) return nullptr;
  }
  return std::make_shared<CadShape>(CadShape{whole});
} catch (const Standard_Failure&) {
  return nullptr;
}

}  // namespace deckmesh::step
