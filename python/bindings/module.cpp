// deckmesh._core, which python/deckmesh/_core.pyi describes. The package checks all arguments
// first.

#include "python/bindings/call.h"
#include "python/bindings/options.h"

NB_MODULE(_core, module) {
  using namespace deckmesh;
  using namespace deckmesh::python;

  // Models that are still in use when Python ends are no leak.
  nb::set_leak_warnings(false);
  translate_exceptions();
  module.attr("version") = DECKMESH_VERSION;
  module.def("default_options", default_options);
  nb::class_<Options>(module, "Options").def(nb::init<const nb::dict&>());
  nb::class_<Call>(module, "Call")
      .def(nb::init<unsigned>())
      .def("stop", [](Call& call) { call.job.stop(); })
      .def("progress",
           [](const Call& call) {
             const auto [stage, share] = call.job.progress();
             return nb::make_tuple(stage == nullptr ? "" : stage, share);
           })
      .def("diagnostics", [](const Call& call) {
        Diagnostics fresh(call.diagnostics.begin() + static_cast<std::ptrdiff_t>(call.told),
                          call.diagnostics.end());
        drop_repeats(fresh);
        return list_of(fresh);
      });
  bind_models(module);
  bind_solids(module);
  bind_jobs(module);
}
