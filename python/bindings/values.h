#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <memory>

#include "kernel/diagnostics.h"
#include "kernel/mesh.h"

/// A point is a tuple of three numbers.
template <>
struct nanobind::detail::type_caster<deckmesh::Vec3> {
  NB_TYPE_CASTER(deckmesh::Vec3, const_name("tuple[float, float, float]"))

  bool from_python(handle given, auto /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    std::array<double, 3> numbers{};
    if (!try_cast(given, numbers)) return false;
    value = {numbers[0], numbers[1], numbers[2]};
    return true;
  }

  static handle from_cpp(const deckmesh::Vec3& point, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept {
    return Py_BuildValue("ddd", point.x, point.y, point.z);
  }
};

// How the library's values go to Python and back.
namespace deckmesh::python {

namespace nb = nanobind;

/// Bytes that are not UTF-8 are replaced, since Python could not print them.
nb::object text_of(std::string_view bytes);
/// Those bytes are kept here, as `os.fsdecode` keeps them.
nb::object file_name_of(std::string_view bytes);
/// Its six numbers, or None if it is empty.
nb::object tuple_of(const Bounds& bounds);

/// Each is a `deckmesh.Diagnostic`.
nb::list list_of(const Diagnostics& diagnostics);
/// From now on, what the library throws is raised as the package's own exceptions.
void translate_exceptions();

/// A NumPy array that takes over the memory of the vector.
template <class Number, class Item>
nb::object array_from(std::vector<Item> items, std::initializer_list<std::size_t> shape) {
  // With no memory at all, NumPy would take the array for one that it has to allocate.
  items.reserve(1);
  auto owned = std::make_unique<std::vector<Item>>(std::move(items));
  void* const start = owned->data();
  const nb::capsule owner(
      owned.get(), [](void* vector) noexcept { delete static_cast<std::vector<Item>*>(vector); });
  std::ignore = owned.release();
  return nb::ndarray<nb::numpy, Number>(start, shape, owner).cast();
}

/// An array with three columns.
template <class Number, class Row>
nb::object rows_from(std::vector<Row> rows) {
  static_assert(sizeof(Row) == 3 * sizeof(Number));
  const std::size_t count = rows.size();
  return array_from<Number>(std::move(rows), {count, 3});
}

template <class Number>
using Rows = nb::ndarray<const Number, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

/// A copy, since another thread may change the array.
template <class Row, class Number>
std::vector<Row> copy_of(const Rows<Number>& rows) {
  std::vector<Row> result(rows.shape(0));
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = {rows(i, 0), rows(i, 1), rows(i, 2)};
  return result;
}

}  // namespace deckmesh::python
