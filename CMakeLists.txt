cmake_minimum_required(VERSION 3.25)
project(deckmesh VERSION 0.1.0 LANGUAGES NONE DESCRIPTION "Exact, closed solids from geometry decks")

include(cmake/missing_packages.cmake)
deckmesh_stop_without_compiler()
enable_language(CXX)

option(DECKMESH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DECKMESH_PYTHON "Build the Python module" OFF)
option(DECKMESH_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With a base folder, several checkouts share their cached objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

include(cmake/dependencies.cmake)
include(cmake/build_dependencies.cmake)
deckmesh_stop_if_missing()

# Without contraction, equal inputs give equal bits wherever a formula is inlined. Surfaces that
# shapes share depend on that.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(DECKMESH_WERROR)
  add_compile_options(-Werror)
endif()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS kernel/*.cpp formats/*.cpp converters/*.cpp)

# Only these files see CGAL, which is slow to compile and brings flags that slow all arithmetic.
set(cgal_sources kernel/exact/arithmetic.cpp kernel/space/nef_engine.cpp kernel/meshes/crossings.cpp
                 kernel/meshes/filling.cpp kernel/meshes/spanning.cpp)
list(TRANSFORM cgal_sources PREPEND ${PROJECT_SOURCE_DIR}/)
list(REMOVE_ITEM library_sources ${cgal_sources})
add_library(deckmesh_cgal OBJECT ${cgal_sources})
target_compile_features(deckmesh_cgal PRIVATE cxx_std_20)
target_include_directories(deckmesh_cgal PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(deckmesh_cgal PRIVATE CGAL::CGAL TBB::tbb)

file(GLOB cad_sources CONFIGURE_DEPENDS formats/writers/step/opencascade/*.cpp)
file(GLOB codec_sources CONFIGURE_DEPENDS formats/common/codecs/module/*.cpp)
list(REMOVE_ITEM library_sources ${cad_sources} ${codec_sources})

include(cmake/embedded_files.cmake)

add_library(deckmesh STATIC $<TARGET_OBJECTS:deckmesh_cgal> ${library_sources} ${embedded_sources})
add_library(deckmesh::deckmesh ALIAS deckmesh)
target_compile_features(deckmesh PUBLIC cxx_std_20)
target_include_directories(deckmesh PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(deckmesh SYSTEM PRIVATE ${NIFTI_HEADERS} ${STB_PARENT} ${XRAYLIB_PARENT})
target_link_libraries(deckmesh PRIVATE $<LINK_ONLY:CGAL::CGAL> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                                       fmt::fmt PkgConfig::minizip PNG::PNG pugixml::pugixml TBB::tbb ZLIB::ZLIB)
# The same objects go into the Python module. Hidden symbols keep them as fast as a program's own.
set_target_properties(deckmesh deckmesh_cgal PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                                        VISIBILITY_INLINES_HIDDEN ON)
# These change no result. GCC would pack the x and y of a Vec3 through memory, and then wait for it.
target_compile_options(deckmesh PRIVATE -fno-math-errno -fno-trapping-math -fno-tree-slp-vectorize)

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(deckmesh_program ${program_sources})
set_target_properties(deckmesh_program PROPERTIES OUTPUT_NAME deckmesh)
target_compile_definitions(deckmesh_program PRIVATE DECKMESH_VERSION="${PROJECT_VERSION}")
target_link_libraries(deckmesh_program PRIVATE deckmesh CLI11::CLI11 fmt::fmt PkgConfig::jemalloc)

include(cmake/modules.cmake)

if(DECKMESH_PYTHON)
  add_subdirectory(python)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(cmake/install.cmake)
endif()
if(DECKMESH_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
  # A test builds it against the installed package. Here it is only made known to clang-tidy.
  add_subdirectory(examples/first_part EXCLUDE_FROM_ALL)
endif()
