#include "python/bindings/values.h"

#include <system_error>

#include "converters/convert.h"

namespace deckmesh::python {
namespace {

nb::object checked(PyObject* made) {
  if (made == nullptr) throw nb::python_error();
  return nb::steal(made);
}

nb::object package_class(const char* name) {
  return nb::module_::import_("deckmesh._diagnostics").attr(name);
}

template <class... Arguments>
void raise_as(const nb::handle& type, const Arguments&... arguments) {
  PyErr_SetObject(type.ptr(), nb::make_tuple(arguments...).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise_as(package_class("InputError"), list_of(error.errors()));
  } catch (const IncompleteError& error) {
    raise_as(package_class("IncompleteError"), text_of(error.what()));
  } catch (const std::system_error& error) {
    raise_as(PyExc_OSError, error.code().value(), text_of(error.what()));
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "out of memory; a larger tolerance or angle needs less");
  } catch (const std::logic_error& error) {
    raise_as(PyExc_RuntimeError, text_of(std::string(error.what()) +
                                         "; this is a fault in deckmesh, and nothing was written"));
  }
}

}  // namespace

nb::object text_of(std::string_view bytes) {
  return checked(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

nb::object file_name_of(std::string_view bytes) {
  return checked(
      PyUnicode_DecodeFSDefaultAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
}

nb::object tuple_of(const Bounds& bounds) {
  if (bounds.empty()) return nb::none();
  const auto& [low, high] = bounds;
  return nb::make_tuple(low.x, low.y, low.z, high.x, high.y, high.z);
}

nb::list list_of(const Diagnostics& diagnostics) {
  const nb::object make = package_class("Diagnostic");
  const auto unless_zero = [](std::size_t number) {
    return number == 0 ? nb::none() : nb::cast(number);
  };
  nb::list result;
  for (const Diagnostic& one : diagnostics) {
    const auto& [file, line, column] = one.location;
    std::string whole = to_string(one);
    whole.pop_back();
    result.append(make(to_string(one.severity), text_of(one.message),
                       file.empty() ? nb::none() : file_name_of(file), unless_zero(line),
                       unless_zero(column), text_of(whole)));
  }
  return result;
}

void translate_exceptions() {
  nb::register_exception_translator(translate);
}

}  // namespace deckmesh::python
