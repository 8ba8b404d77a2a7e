# Finds what is needed, and then names all that is missing at once. The first argument of each macro
# is the Debian package that has it.

# deckmesh_need(PACKAGE VARIABLE): it is missing unless the variable is true.
macro(deckmesh_need package variable)
  if(NOT ${variable})
    list(APPEND deckmesh_missing ${package})
  endif()
endmacro()

macro(deckmesh_find_package package name)
  find_package(${name} ${ARGN} QUIET)
  deckmesh_need(${package} ${name}_FOUND)
endmacro()

# For what pkg-config knows.
macro(deckmesh_find_module package name)
  if(PkgConfig_FOUND)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${name})
  endif()
  deckmesh_need(${package} ${name}_FOUND)
endmacro()

function(deckmesh_stop_if_missing)
  if(NOT deckmesh_missing)
    return()
  endif()
  list(REMOVE_DUPLICATES deckmesh_missing)
  list(JOIN deckmesh_missing " " packages)
  # CMake does not wrap a line that starts with a blank.
  message(FATAL_ERROR "deckmesh needs system packages that are missing. On Debian 12, install them with\n"
                      "  sudo apt install ${packages}\n"
                      "Elsewhere, install their equivalents.")
endfunction()

# Without a compiler nothing else can be sought, so all packages are named.
function(deckmesh_stop_without_compiler)
  if(DEFINED CMAKE_CXX_COMPILER)
    return()
  endif()
  include(CheckLanguage)
  check_language(CXX)
  if(NOT CMAKE_CXX_COMPILER)
    file(STRINGS ${PROJECT_SOURCE_DIR}/scripts/packages.txt deckmesh_missing REGEX "^(build|python) ")
    list(TRANSFORM deckmesh_missing REPLACE "^[a-z]+ +" "")
  endif()
  # What the check has found lacks any arguments that $CXX gives.
  unset(CMAKE_CXX_COMPILER CACHE)
  deckmesh_stop_if_missing()
endfunction()
