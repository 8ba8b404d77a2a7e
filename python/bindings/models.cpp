#include "python/bindings/call.h"
#include "python/bindings/options.h"

namespace deckmesh::python {
namespace {

namespace fs = std::filesystem;

Loaded loaded(Model model, const Call& call, const Options& options) {
  // They must not be written over even after the current folder has changed.
  for (fs::path& file : model.files) file = fs::absolute(file);
  return {std::move(model), call.diagnostics, {}, options.load.reading.encoding};
}

Loaded load(Call& call, const std::vector<fs::path>& paths, const Options& options) {
  return call.run(
      [&] { return loaded(load_decks(paths, options.load, call.diagnostics), call, options); });
}

Loaded parse(Call& call, const nb::bytes& bytes, const fs::path& name, const Options& options) {
  const std::string_view text(bytes.c_str(), bytes.size());
  return call.run([&] {
    Loaded result = loaded(parse_deck(text, name, options.load, call.diagnostics), call, options);
    result.deck_texts[name] = text;
    return result;
  });
}

/// The name, material and density of each.
nb::list objects_of(const Loaded& loaded) {
  nb::list result;
  for (const Region& region : loaded.model.regions) {
    const Material* material = loaded.model.material_of(region);
    result.append(nb::make_tuple(text_of(region.name),
                                 material != nullptr ? text_of(material->name) : nb::none(),
                                 material != nullptr ? material->density : std::nullopt));
  }
  return result;
}

}  // namespace

void bind_models(nb::module_& module) {
  nb::class_<Loaded>(module, "Model")
      .def_prop_ro("language", [](const Loaded& self) { return self.model.language; })
      .def_prop_ro("unit", [](const Loaded& self) { return text_of(self.model.unit.name); })
      .def_prop_ro("files", [](const Loaded& self) { return self.model.files; })
      .def_prop_ro("object_count", [](const Loaded& self) { return self.model.regions.size(); })
      .def("objects", objects_of)
      .def("bounds_of_mesh",
           [](const Loaded& self) { return tuple_of(bounds_of_deck_mesh(self.model)); });
  module.def("load", load).def("parse", parse);
}

}  // namespace deckmesh::python
