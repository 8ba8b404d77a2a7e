#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRep_Builder.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <STEPConstruct.hxx>
#include <STEPConstruct_Styles.hxx>
#include <STEPControl_Reader.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <StepVisual_Colour.hxx>
#include <StepVisual_MechanicalDesignGeometricPresentationRepresentation.hxx>
#include <StepVisual_PresentationStyleAssignment.hxx>
#include <StepVisual_StyledItem.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_WorkSession.hxx>
#include <mutex>
#include <sstream>
#include <stdexcept>

#include "formats/writers/step/opencascade/module.h"

namespace deckmesh::step {
namespace {

/// OpenCASCADE's settings for STEP are global, and it would chat on standard output.
class Turn {
 public:
  Turn() : lock_(mutex) {
    printers_.Append(Message::DefaultMessenger()->ChangePrinters());
    STEPCAFControl_Controller::Init();
    Interface_Static::SetCVal("write.step.schema", "AP214IS");
    Interface_Static::SetCVal("write.step.unit", "MM");
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { Message::DefaultMessenger()->ChangePrinters().Append(printers_); }

 private:
  static inline std::mutex mutex;
  std::lock_guard<std::mutex> lock_;
  Message_SequenceOfPrinters printers_;
};

/// Edges as their faces see them make up most of a file, and planes have no need of them.
void choose_traces(const TopoDS_Shape& all) {
  TopExp_Explorer faces(all, TopAbs_FACE);
  while (faces.More() &&
         BRepAdaptor_Surface(TopoDS::Face(faces.Current()), false).GetType() == GeomAbs_Plane)
    faces.Next();
  Interface_Static::SetIVal("write.surfacecurve.mode", faces.More() ? 1 : 0);
}

std::string text_of(STEPControl_Writer& writer) {
  StepData_StepWriter text(writer.Model());
  // Its twelve digits would open gaps in a large model. With more, its trimming of zeros loses
  // exponents.
  text.FloatWriter().SetFormat("%.14E");
  text.SendModel(Handle(StepData_Protocol)::DownCast(writer.WS()->Protocol()));
  std::ostringstream stream;
  text.Print(stream);
  return std::move(stream).str();
}

TopoDS_Shape shape_of(const Product& part) {
  TopoDS_Compound whole;
  const BRep_Builder builder;
  builder.MakeCompound(whole);
  for (const auto& held : part.shapes) {
    for (TopoDS_Iterator piece(*held->shape); piece.More(); piece.Next())
      builder.Add(whole, piece.Value());
  }
  for (const Polyline& line : part.lines) {
    BRepBuilderAPI_MakePolygon polygon;
    for (const Vec3& point : line.points) polygon.Add({point.x, point.y, point.z});
    if (polygon.IsDone()) builder.Add(whole, polygon.Wire());
  }
  return whole.NbChildren() == 1 && part.lines.empty() ? TopoDS_Iterator(whole).Value() : whole;
}

/// `parts` gets the shape of each product that is no assembly.
Handle(TDocStd_Document)
    document_of(const std::vector<Product>& products, std::vector<TopoDS_Shape>& parts) {
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  std::vector<TDF_Label> labels;
  for (const Product& product : products) {
    const TDF_Label label = shapes->NewShape();
    TDataStd_Name::Set(label, product.name.c_str());
    for (const auto& [inner, name, frame] : product.occurrences) {
      gp_Trsf placement;
      placement.SetDisplacement(gp_Ax3(), axes_of(frame));
      TDataStd_Name::Set(shapes->AddComponent(label, labels[inner], placement), name.c_str());
    }
    if (product.occurrences.empty())
      shapes->SetShape(label, parts[labels.size()] = shape_of(product));
    labels.push_back(label);
  }
  shapes->UpdateAssemblies();
  choose_traces(XCAFDoc_ShapeTool::GetShape(labels.back()));
  return document;
}

/// The writer would put colours in the order of their addresses, which changes from run to run.
void add_colour(const Handle(XSControl_WorkSession) & session, const TopoDS_Shape& shape,
                const Product& part) {
  STEPConstruct_Styles styles(session);
  const auto [red, green, blue] = part.colour;
  const Handle(StepVisual_Colour) colour =
      STEPConstruct_Styles::EncodeColor(Quantity_Color(red, green, blue, Quantity_TOC_sRGB));
  const bool is_drawing = part.shapes.empty();
  const auto add = [&](const TopoDS_Shape& piece) {
    const auto item = STEPConstruct::FindEntity(styles.FinderProcess(), piece);
    if (item)
      styles.AddStyle(item,
                      styles.MakeColorPSA(item, is_drawing ? nullptr : colour,
                                          is_drawing ? colour : nullptr, nullptr, 0),
                      nullptr);
  };
  if (shape.ShapeType() != TopAbs_COMPOUND || is_drawing) add(shape);
  for (TopoDS_Iterator piece(shape);
       shape.ShapeType() == TopAbs_COMPOUND && !is_drawing && piece.More(); piece.Next())
    add(piece.Value());
  Handle(StepVisual_MechanicalDesignGeometricPresentationRepresentation) presentation;
  if (styles.CreateMDGPR(styles.FindContext(shape), presentation))
    session->Model()->AddWithRefs(presentation);
}

/// The writer would count on from the files that this process has written before.
void number_occurrences(const Interface_InterfaceModel& model) {
  for (int i = 1, count = 0; i <= model.NbEntities(); ++i) {
    if (const auto occurrence =
            Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(model.Value(i)))
      occurrence->SetId(new TCollection_HAsciiString(++count));
  }
}

}  // namespace

TopoDS_Shape read_back(const TopoDS_Shape& shape) {
  const Turn turn;
  choose_traces(shape);
  STEPControl_Writer writer;
  writer.Transfer(shape, STEPControl_AsIs);
  std::istringstream text(text_of(writer));
  STEPControl_Reader reader;
  if (reader.ReadStream("", text) == IFSelect_RetDone) reader.TransferRoots();
  return reader.OneShape();
}

std::string entities_of(const std::vector<Product>& products) try {
  const Turn turn;
  STEPCAFControl_Writer writer;
  std::vector<TopoDS_Shape> parts(products.size());
  if (!writer.Transfer(document_of(products, parts)))
    throw std::runtime_error("OpenCASCADE could not write the solids");
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].IsNull()) add_colour(writer.ChangeWriter().WS(), parts[i], products[i]);
  }
  number_occurrences(*writer.ChangeWriter().WS()->Model());
  std::string all = text_of(writer.ChangeWriter());
  const std::string_view start = "DATA;\n";
  all.resize(all.rfind("ENDSEC;"));
  return all.erase(0, all.find(start) + start.size());
} catch (const Standard_Failure& failure) {
  throw std::runtime_error(std::string("OpenCASCADE could not write the solids: ") +
                           failure.GetMessageString());
}

}  // namespace deckmesh::step
