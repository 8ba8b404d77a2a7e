#include "converters/build.h"
#include "python/bindings/call.h"
#include "python/bindings/options.h"

namespace deckmesh::python {
namespace {

using build::Solid;
using Pair = std::array<double, 2>;

struct MadeMaterial {
  Material material;
  Diagnostics remarks;
};

struct MadeObject {
  build::Object object;
  /// Those of its material, if they count for `strict`.
  Diagnostics guesses;
};

MadeMaterial make_material(const std::string& name, std::optional<double> density,
                           const std::string& composition,
                           std::optional<double> excitation_energy) {
  MadeMaterial made;
  made.material =
      build::material_from({name, density, composition, excitation_energy}, made.remarks);
  return made;
}

MadeObject make_object(const Solid& solid, const MadeMaterial* material, const std::string& name,
                       const std::vector<std::pair<std::string, std::string>>& tags,
                       const std::filesystem::path& file, std::size_t line) {
  MadeObject made{{solid, std::nullopt, name, {}, {file, line}}, {}};
  for (const auto& [key, value] : tags) made.object.tags.push_back({key, value});
  if (material == nullptr) return made;
  made.object.material = material->material;
  std::ranges::copy_if(material->remarks, std::back_inserter(made.guesses), &Diagnostic::is_guess);
  return made;
}

Loaded with_objects(Call& call, const Loaded& base, std::vector<MadeObject> made) {
  return call.run([&] {
    Loaded result = base;
    std::vector<build::Object> objects;
    objects.reserve(made.size());
    for (auto& [object, guesses] : made) {
      objects.push_back(std::move(object));
      std::ranges::move(guesses, std::back_inserter(result.remarks));
    }
    build::add_objects(result.model, objects);
    return result;
  });
}

Solid polyhedron(Call& call, const Rows<double>& vertices, const Rows<Index>& triangles) {
  const Mesh mesh{copy_of<Vec3>(vertices), copy_of<Triangle>(triangles)};
  return call.run([&] { return build::polyhedron(mesh); });
}

}  // namespace

void bind_solids(nb::module_& module) {
  nb::class_<Solid>(module, "Solid")
      .def("moved", &Solid::moved)
      .def("turned", &Solid::turned)
      .def("union", [](const Solid& a, const Solid& b) { return a | b; })
      .def("intersection", [](const Solid& a, const Solid& b) { return a & b; })
      .def("difference", [](const Solid& a, const Solid& b) { return a - b; });
  module.def("box", build::box)
      .def("ellipsoid", build::ellipsoid)
      .def("cylinder",
           [](const Pair& radii, double length, const Vec3& centre, const Vec3& axis) {
             return build::cylinder(radii, length, {centre, axis});
           })
      .def("cone",
           [](const Pair& radii, double length, const Vec3& centre, const Vec3& axis) {
             return build::cone(radii, length, {centre, axis});
           })
      .def("torus",
           [](double radius, double tube_radius, const Vec3& centre, const Vec3& axis) {
             return build::torus(radius, tube_radius, {centre, axis});
           })
      .def("half_space", build::half_space)
      .def("polyhedron", polyhedron);

  nb::class_<MadeMaterial>(module, "Material")
      .def_prop_ro("density", [](const MadeMaterial& self) { return self.material.density; })
      .def("diagnostics", [](const MadeMaterial& self) { return list_of(self.remarks); });
  [[maybe_unused]] const nb::class_<MadeObject> object_class(module, "Object");
  module
      .def("make_material", make_material, nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none())
      .def("make_object", make_object, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg())
      .def("empty_model",
           [](const std::string& unit) { return Loaded{build::empty_model(unit_named(unit))}; })
      .def("require_open_to_objects",
           [](const Loaded& loaded) { build::require_open_to_objects(loaded.model); })
      .def("with_objects", with_objects);
}

}  // namespace deckmesh::python
