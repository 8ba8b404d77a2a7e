"""Reads a file with the program that its users would use, and prints what that found as JSON.

read_back.py lib3mf|meshio|trimesh|gmsh|itk FILE
"""

import json
import sys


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


def by_itk(path):
    import numpy as np
    import SimpleITK

    image = SimpleITK.ReadImage(path)
    total = SimpleITK.GetArrayFromImage(image).sum(dtype=float)
    return {"volume": float(total * np.prod(image.GetSpacing()))}


if __name__ == "__main__":
    print(json.dumps(globals()["by_" + sys.argv[1]](sys.argv[2])))
