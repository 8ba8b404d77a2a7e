#pragma once

#include <nanobind/nanobind.h>

#include "formats/options.h"
#include "kernel/job.h"
#include "kernel/model.h"

namespace deckmesh::python {

/// A model, with what later jobs need to know of its loading. It never changes.
struct Loaded {
  Model model;
  /// They count for `strict`.
  Diagnostics remarks{};
  /// As in `WriteOptions`.
  std::map<std::string, std::string> deck_texts{};
  std::string encoding{};

  WriteOptions with_texts(WriteOptions writing) const {
    writing.deck_texts = deck_texts;
    writing.encoding = encoding;
    return writing;
  }
};

/// One call from Python. Its warnings outlast an error.
struct Call {
  explicit Call(unsigned threads) : job(threads) {}

  /// Returns what `work` does, which must leave Python alone: other threads run meanwhile.
  template <class Work>
  auto run(const Work& work) {
    const nanobind::gil_scoped_release released;
    std::optional<decltype(work())> result;
    job.run([&] { result.emplace(work()); });
    return std::move(*result);
  }

  Job job;
  Diagnostics diagnostics;
  /// How many of the first were told by an earlier call.
  std::size_t told = 0;
};

void bind_models(nanobind::module_& module);
void bind_jobs(nanobind::module_& module);
void bind_solids(nanobind::module_& module);

}  // namespace deckmesh::python
