#include <catch2/catch.hpp>
#include <set>

#include "tests/support/mesh_files.h"
#include "tests/support/read_back.h"

namespace deckmesh::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Names = std::vector<std::string>;

TEST_CASE("Each format is read back by the programs of its users") {
  // The volume of a box of 2 by 3 by 4 cm, in the unit of the format.
  const auto [program, file, is_text, volume] =
      GENERATE(table<std::string, std::string, bool, double>({{"trimesh", "a.stl", false, 24},
                                                              {"trimesh", "a.obj", false, 24},
                                                              {"trimesh", "a.ply", false, 24},
                                                              {"trimesh", "a.glb", false, 24e-6},
                                                              {"trimesh", "a.gltf", false, 24e-6},
                                                              {"trimesh", "a.dae", false, 24},
                                                              {"trimesh", "a.3mf", false, 24e3},
                                                              {"lib3mf", "a.3mf", false, 24e3},
                                                              {"meshio", "a.stl", true, 24},
                                                              {"meshio", "a.ply", false, 24},
                                                              {"meshio", "a.ply", true, 24},
                                                              {"meshio", "a.obj", false, 24},
                                                              {"meshio", "a.vtu", false, 24},
                                                              {"meshio", "a.msh", false, 24},
                                                              {"gmsh", "a.msh", false, 24}}));
  const Sandbox box;
  box.write("a.pha", "{\"a <&> b\" [Box: x=5 dx=2 dy=3 dz=4] rho=1}");
  Names command{"convert", "a.pha", "-o", file};
  if (is_text) command.emplace_back("--ascii");
  succeed(box, command);
  CHECK(read_back(box, program, program == "gmsh" ? file + ".geo" : file)["volume"].get<double>() ==
        Approx(volume));
}

TEST_CASE("lib3mf takes names with quotes, and a solid that touched itself") {
  const Sandbox box;
  succeed(box, {"convert", file_case("inch-name.3dd"), "-o", "a.3mf"});
  CHECK(read_back(box, "lib3mf", "a.3mf")["names"] == Json{"2\" pipe"});
  succeed(box, {"convert", file_case("edge.pha"), "-o", "b.3mf"});
  const Json found = read_back(box, "lib3mf", "b.3mf");
  CHECK(found["manifold"] == true);
  CHECK(found["volume"].get<double>() == Approx(2000).epsilon(1e-4));
}

TEST_CASE("Text FBX holds quotes and small things") {
  const Sandbox box;
  succeed(box, {"convert", file_case("inch-name.3dd"), "-o", "a.fbx", "--ascii"});
  CHECK_THAT(read_file(box / "a.fbx"), Contains("2&quot; pipe"));
  succeed(box, {"convert", file_case("pore.lgi"), "-o", "text.fbx", "--ascii"});
  succeed(box, {"convert", file_case("pore.lgi"), "-o", "binary.fbx"});
  const Soup soup = read_with_assimp(box / "text.fbx").at(0);
  CHECK(flat_triangles(soup) == 0);
  CHECK(volume_of(soup) == Approx(volume_of(read_with_assimp(box / "binary.fbx").at(0))));
}

TEST_CASE("Gmsh takes long names, a part named outside, and a quote in the name of the file") {
  const Sandbox box;
  box.write("a.pha", read_file(file_case("long-names.pha")) +
                         "{\"outside\" [Box: x=2 dx=1 dy=1 dz=1] rho=3}");
  succeed(box, {"convert", "a.pha", "-o", "2\" a.msh"});
  const Json found = read_back(box, "gmsh", "2\" a.msh.geo");
  CHECK(found["volume"].get<double>() == Approx(3));
  // Three volumes, their three outsides, and two faces between them.
  CHECK(found["names"].get<std::set<std::string>>().size() == 8);
}

TEST_CASE("ITK reads voxels whatever their file is called") {
  const std::string file = GENERATE("a.mha", "LIST1.mhd", "v 50%.mhd", "a.nii", "a.nii.gz");
  const Sandbox box;
  succeed(box, {"voxelize", file_case("cube.pha"), "--spacing", "0.25", "-o", file});
  CHECK(read_back(box, "itk", file)["volume"].get<double>() == Approx(1000));
}

TEST_CASE("A legend draws Japanese names, and spells out what no font has") {
  const Sandbox box;
  const auto picture_with = [&](const std::string& name) {
    box.write("a.lgi", "surface/a/reflect/box/0 0 0/1 1 1\nregion/" + name + "/le a\n");
    succeed(box, {"slice", "a.lgi", "--z", "0.5", "-o", "a.png"});
    return read_file(box / "a.png");
  };
  CHECK((picture_with("砂岩") != picture_with("泥岩")));
  CHECK((picture_with("𓀀") != picture_with("𓀁")));
}

}  // namespace
}  // namespace deckmesh::test
