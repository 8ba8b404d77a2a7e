"""Reads files with the program that their users would use, and prints what that found as JSON.

read_back.py PROGRAM FILE..., where by_PROGRAM is one of the functions below
"""

import json
import sys
from collections import Counter


def volume_of(points, triangles):
    import numpy as np

    a, b, c = np.asarray(points, dtype=float)[np.asarray(triangles)].transpose(1, 0, 2)
    return float(np.einsum("ij,ij", a, np.cross(b, c)) / 6)


def by_lib3mf(path):
    import lib3mf

    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(path)
    found = {"names": [], "manifold": True, "volume": 0}
    meshes = model.GetMeshObjects()
    while meshes.MoveNext():
        mesh = meshes.GetCurrentMeshObject()
        found["names"].append(mesh.GetName())
        found["manifold"] &= mesh.IsManifoldAndOriented()
        found["volume"] += volume_of(
            [list(vertex.Coordinates) for vertex in mesh.GetVertices()],
            [list(triangle.Indices) for triangle in mesh.GetTriangleIndices()],
        )
    return found


def by_meshio(path):
    import meshio

    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    return {"volume": volume_of(mesh.points, mesh.cells_dict["triangle"])}


def by_trimesh(path):
    import trimesh

    return {"volume": trimesh.load(path, force="mesh").volume}


def by_gmsh(path):
    import gmsh

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(path)
    gmsh.model.mesh.generate(3)
    tetrahedra = gmsh.model.mesh.getElementsByType(4)[0]
    groups = gmsh.model.getPhysicalGroups()
    return {
        "names": [gmsh.model.getPhysicalName(*group) for group in groups],
        "volume": float(sum(gmsh.model.mesh.getElementQualities(tetrahedra, "volume"))),
    }


def by_gmsh_solids(path):
    import gmsh

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(path)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 16)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.model.mesh.generate(3)
    solids = [gmsh.model.mesh.getElementsByType(4, tag)[0] for _, tag in gmsh.model.getEntities(3)]
    return {
        "unmeshed": sum(len(tetrahedra) == 0 for tetrahedra in solids),
        "volume": sum(
            float(sum(gmsh.model.mesh.getElementQualities(tetrahedra, "volume")))
            for tetrahedra in solids
        ),
    }


def by_itk(path):
    import numpy as np
    import SimpleITK

    image = SimpleITK.ReadImage(path)
    total = SimpleITK.GetArrayFromImage(image).sum(dtype=float)
    return {"volume": float(total * np.prod(image.GetSpacing()))}


def by_array(path):
    import numpy as np
    import SimpleITK

    if path.endswith(".npy"):
        values, found = np.load(path), {}
    else:
        image = SimpleITK.ReadImage(path)
        values = SimpleITK.GetArrayFromImage(image)
        found = {"spacing": image.GetSpacing(), "origin": image.GetOrigin()}
    return found | {"type": values.dtype.name, "values": values.tolist()}


def by_pyg4ometry(path):
    import contextlib

    import pyg4ometry

    # It would otherwise make a mesh of every boolean, which takes minutes.
    pyg4ometry.config.doMeshing = False
    with contextlib.redirect_stdout(sys.stderr):
        return {"names": list(pyg4ometry.gdml.Reader(path).getRegistry().logicalVolumeDict)}


def by_geant4_materials(_):
    import os

    # Otherwise the import would download the data sets for physics.
    os.environ["GEANT4_DATA_DIR"] = os.getcwd()
    import geant4_pybind as g4

    def describe(material):
        shares = enumerate(material.GetFractionVector())
        return {
            "density": material.GetDensity() / (g4.g / g4.cm3),
            "excitation": material.GetIonisation().GetMeanExcitationEnergy() / g4.eV,
            "fractions": {str(material.GetElement(i).GetSymbol()): share for i, share in shares},
        }

    tables = g4.G4NistManager.Instance()
    return {
        str(name): describe(tables.FindOrBuildMaterial(name))
        for name in tables.GetNistMaterialNames()
    }


def describe_cad_shape(shape):
    from OCP.Bnd import Bnd_Box
    from OCP.BRepAdaptor import BRepAdaptor_Surface
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopoDS import TopoDS

    def each(kind):
        explorer = TopExp_Explorer(shape, kind)
        while explorer.More():
            yield explorer.Current()
            explorer.Next()

    def volume(solid):
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(solid, properties)
        return properties.Mass()

    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, box, False)
    kinds = (BRepAdaptor_Surface(TopoDS.Face(face)).GetType() for face in each(TopAbs_FACE))
    volumes = [volume(solid) for solid in each(TopAbs_SOLID)]
    # The check of a whole solid tries each cavity against each other, which takes minutes.
    shells = list(each(TopAbs_SHELL))
    pieces = shells if len(shells) > 100 else [shape]
    return {
        "valid": all(BRepCheck_Analyzer(piece).IsValid() for piece in pieces)
        and all(one > 0 for one in volumes),
        "solids": len(volumes),
        "volume": sum(volumes),
        "faces": Counter(kind.name.removeprefix("GeomAbs_") for kind in kinds),
        "bounds": [*box.CornerMin().Coord(), *box.CornerMax().Coord()],
    }


def by_opencascade(path):
    """Each placed product that is no assembly, with the names of all from the root down to it."""
    from OCP import collections
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
    from OCP.STEPCAFControl import STEPCAFControl_Reader
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TDataStd import TDataStd_Name
    from OCP.TDF import TDF_Label
    from OCP.TDocStd import TDocStd_Document
    from OCP.TopLoc import TopLoc_Location
    from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_ColorTool, XCAFDoc_DocumentTool

    document = TDocStd_Document(TCollection_ExtendedString("BinXCAF"))
    reader = STEPCAFControl_Reader()
    assert reader.ReadFile(path) == IFSelect_RetDone and reader.Transfer(document)
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())

    def labels(fill):
        found = collections.Sequence_TDF_Label()
        fill(found)
        return [found.Value(i + 1) for i in range(found.Length())]

    def leaves(label, names, location):
        name = TDataStd_Name()
        label.FindAttribute(TDataStd_Name.GetID_s(), name)
        names = [*names, name.Get().ToExtString()]
        for component in labels(lambda found: tool.GetComponents_s(label, found)):
            inner = TDF_Label()
            tool.GetReferredShape_s(component, inner)
            yield from leaves(inner, names, location * tool.GetLocation_s(component))
        if not tool.IsAssembly_s(label):
            colour = Quantity_Color()
            pieces = [label, *labels(lambda found: tool.GetSubShapes_s(label, found))]
            has_colour = any(
                XCAFDoc_ColorTool.GetColor_s(piece, XCAFDoc_ColorSurf, colour) for piece in pieces
            )
            yield {
                "names": names,
                "colour": colour.Values(Quantity_TOC_sRGB) if has_colour else None,
                **describe_cad_shape(tool.GetShape_s(label).Moved(location)),
            }

    roots = labels(tool.GetFreeShapes)
    return [leaf for root in roots for leaf in leaves(root, [], TopLoc_Location())]


def by_ifcopenshell(path):
    """Lengths are in millimetres. Volumes are of fine facets."""
    import ifcopenshell.geom
    import ifcopenshell.util.element
    import ifcopenshell.validate
    import numpy as np

    model = ifcopenshell.open(path)
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger, express_rules=True)
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", 0.1)
    settings.set("weld-vertices", False)

    def describe(element):
        found = {
            "name": element.Name,
            "class": element.is_a(),
            "id": element.GlobalId,
            "tags": ifcopenshell.util.element.get_psets(element).get("Tags", {}),
            "groups": sorted(link.RelatingGroup.Name for link in element.HasAssignments),
            "type": element.Representation.Representations[0].RepresentationType,
        }
        if found["type"] == "Curve3D":
            return found
        shape = ifcopenshell.geom.create_shape(settings, element)
        points = 1000 * np.reshape(shape.geometry.verts, (-1, 3))
        matrix = np.reshape(shape.transformation.matrix, (4, 4))
        placed = points @ matrix[:3, :3] + 1000 * matrix[3, :3]
        colour = shape.geometry.materials[0].diffuse
        return found | {
            "volume": volume_of(points, np.reshape(shape.geometry.faces, (-1, 3))),
            "bounds": [*placed.min(axis=0), *placed.max(axis=0)],
            "reach": float(abs(points).max()),
            "colour": [colour.r(), colour.g(), colour.b()],
        }

    return {
        "errors": [str(statement["message"]) for statement in logger.statements],
        "elements": [describe(element) for element in model.by_type("IfcElement")],
    }


def by_bcf(path):
    """IfcOpenShell's BCF library, which refuses what the schema has no place for."""
    import bcf.bcfxml

    def xyz(point):
        return [point.x, point.y, point.z]

    def describe(handler):
        [viewpoint] = handler.viewpoints.values()
        view = viewpoint.visualization_info
        camera = view.perspective_camera
        colours = view.components and view.components.coloring
        return {
            "guid": handler.topic.guid,
            "title": handler.topic.title,
            "status": handler.topic.topic_status,
            "description": handler.topic.description,
            "selected": viewpoint.get_selected_guids() or [],
            "colours": [colour.color for colour in colours.color] if colours else [],
            "eye": xyz(camera.camera_view_point),
            "ahead": xyz(camera.camera_direction),
        }

    with bcf.bcfxml.load(path) as archive:
        return [describe(handler) for handler in archive.topics.values()]


def by_manifold(path):
    """Each two objects of an OBJ file that overlap, with twice the volume of that over its area."""
    import manifold3d
    import numpy as np

    points, objects = [], {}
    with open(path) as lines:
        for kind, _, rest in (line.strip().partition(" ") for line in lines):
            if kind == "v":
                points.append([float(word) for word in rest.split()])
            elif kind == "o":
                faces = objects.setdefault(rest, [])
            elif kind == "f":
                faces.append([int(word.split("/")[0]) - 1 for word in rest.split()])
    points = np.array(points)

    def solid_of(faces):
        used, corners = np.unique(faces, return_inverse=True)
        mesh = manifold3d.Mesh64(points[used], corners.reshape(-1, 3).astype(np.uint64))
        shells = manifold3d.Manifold(mesh).decompose()
        return manifold3d.Manifold.batch_boolean(shells, manifold3d.OpType.Add)

    names, solids = list(objects), [solid_of(faces) for faces in objects.values()]
    boxes = np.array([solid.bounding_box() for solid in solids])
    found = []
    for i, box in enumerate(boxes):
        meets = (boxes[:i, :3] <= box[3:]) & (boxes[:i, 3:] >= box[:3])
        for k in np.flatnonzero(meets.all(axis=1)):
            shared = solids[k] ^ solids[i]
            if shared.volume() > 0:
                thickness = 2 * shared.volume() / shared.surface_area()
                found.append({"parts": [names[k], names[i]], "thickness": thickness})
    return found


if __name__ == "__main__":
    print(json.dumps([globals()["by_" + sys.argv[1]](path) for path in sys.argv[2:]]))
