#include "benchmarks/many_things.h"

#include <fmt/os.h>

#include <array>
#include <cmath>

namespace deckmesh::benchmarks {
namespace {

namespace fs = std::filesystem;

int side_for(int count) {
  return static_cast<int>(std::ceil(std::cbrt(count)));
}

/// On a cubic grid.
std::array<int, 3> place_of(int i, int count, int spacing = 2) {
  const int side = side_for(count);
  return {spacing * (i % side), spacing * (i / side % side), spacing * (i / side / side)};
}

std::string lagrit_cube(int i, int count, int spacing) {
  const auto [x, y, z] = place_of(i, count, spacing);
  return fmt::format("box/{},{},{}/{},{},{}", x, y, z, x + 1, y + 1, z + 1);
}

void print_obj_cube(fmt::ostream& out, int i, int count) {
  const auto [x, y, z] = place_of(i, count);
  out.print("o b{}\n", i);
  for (int k = 0; k < 8; ++k) out.print("v {} {} {}\n", x + k % 2, y + k / 2 % 2, z + k / 4);
  out.print(
      "f -8 -4 -2 -6\nf -7 -5 -1 -3\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -6 -5 -7\nf -4 -3 -1 -2\n");
}

}  // namespace

void write_layers(const fs::path& deck, int count) {
  auto out = fmt::output_file(deck.string());
  out.print("surface/b/reflect/box/0,0,0/1,1,{}\n", count);
  for (int i = 0; i <= count; ++i)
    out.print("surface/p{0}/intrface/plane/0,0,{0}/1,0,{0}/0,1,{0}\n", i);
  for (int i = 0; i < count; ++i) out.print("region/r{0}/le b and gt p{0} and le p{1}\n", i, i + 1);
}

void write_grains(const fs::path& deck, int count) {
  auto out = fmt::output_file(deck.string());
  out.print("surface/b/reflect/box/-1,-1,-1/{0},{0},{0}\n", 2 * side_for(count));
  for (int i = 0; i < count; ++i)
    out.print("surface/s{}/intrface/{}\n", i, lagrit_cube(i, count, 2));
  out.print("region/grains/le s0");
  for (int i = 1; i < count; ++i) out.print(" &\nor le s{}", i);
  out.print("\nregion/rock/le b and not grains\n");
}

void write_cubes(const fs::path& deck, int count) {
  auto out = fmt::output_file(deck.string());
  for (int i = 0; i < count; ++i)
    out.print("surface/s{0}/reflect/{1}\nregion/r{0}/le s{0}\n", i, lagrit_cube(i, count, 1));
}

void write_boxes(const fs::path& mesh, int count) {
  auto out = fmt::output_file(mesh.string());
  for (int i = 0; i < count; ++i) print_obj_cube(out, i, count);
}

void write_box_files(const fs::path& folder, int count) {
  fs::create_directory(folder);
  for (int i = 0; i < count; ++i) {
    auto out = fmt::output_file((folder / fmt::format("b{}.obj", i)).string());
    print_obj_cube(out, i, count);
  }
}

void write_materials(const fs::path& deck, int count) {
  auto out = fmt::output_file(deck.string());
  auto table = fmt::output_file(deck.string() + ".csv");
  table.print("match,density,composition\n");
  for (int i = 0; i < count; ++i) {
    const auto [x, y, z] = place_of(i, count);
    out.print("{{ \"p{}\" [Box: x={} y={} z={} dx=1 dy=1 dz=1] rho={} }}\n", i, x, y, z,
              1 + 1.0 * i / count);
    table.print("p{},{},H2O\n", i, 2 + 1.0 * i / count);
  }
}

void write_tags(const fs::path& dump, int count) {
  auto out = fmt::output_file(dump.string());
  out.print("I\n");
  for (int i = 0; i < count; ++i) out.print("t{0} v{0};", i);
  out.print(";\n1\nbox 1 1 1 0 0 0 1 0 0 0 1 0\n#\n");
}

void write_clashes(const fs::path& dump, int count) {
  auto out = fmt::output_file(dump.string());
  for (int i = 0; i < count; ++i) {
    const auto [x, y, z] = place_of(i, count);
    out.print("I\nobi {0};sid {0};;\n1\nbox 3 1 1 {1} {2} {3} 1 0 0 0 1 0\n#\n", i, x, y, z);
  }
}

void write_templates(const fs::path& dump, int count) {
  auto out = fmt::output_file(dump.string());
  for (int i = 0; i < count; ++i)
    out.print("T t{}\n;\n1\nbox 1 1 {} 0 0 0 1 0 0 0 1 0\n#\n", i, 0.5 + 0.5 * i / count);
  for (int i = 0; i < 2 * count; ++i) {
    const auto [x, y, z] = place_of(i, 2 * count);
    out.print("C t{}\n{} {} {} 1 0 0 0 1 0\nobi {};;\n#\n", i / 2, x, y, z, i);
  }
}

}  // namespace deckmesh::benchmarks
