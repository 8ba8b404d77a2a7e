# A project of its own, since all that it links needs Clang and the sanitizers. scripts/fuzz builds it.
cmake_minimum_required(VERSION 3.25)
project(deckmesh_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
find_package(assimp REQUIRED)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
# The floors that the readers stand on.
set(folders formats/readers/forbild formats/readers/forbild/xcist formats/readers/lagrit formats/readers/dump
    formats/readers/tables formats/readers/meshes formats/readers/meshes/assimp formats/readers/meshes/gltf
    formats/common formats/common/codecs formats/common/input formats/common/materials kernel kernel/support kernel/geometry kernel/exact
    kernel/meshes kernel/rounding kernel/mending kernel/analytic kernel/arrangement kernel/detail
    kernel/faceting)
list(TRANSFORM folders REPLACE ".+" "${root}/\\0/*.cpp")
file(GLOB sources CONFIGURE_DEPENDS ${folders})

add_executable(fuzz_readers readers.cpp ${sources} ${root}/formats/common/output/colours.cpp)
target_include_directories(fuzz_readers PRIVATE ${root})
target_compile_definitions(fuzz_readers PRIVATE _GLIBCXX_ASSERTIONS CGAL_NDEBUG)
target_compile_options(fuzz_readers PRIVATE -O1 -gline-tables-only -ffp-contract=off -frounding-math
                       -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzz_readers PRIVATE fmt::fmt pugixml::pugixml TBB::tbb gmp mpfr z ${CMAKE_DL_LIBS})

file(GLOB codec_sources CONFIGURE_DEPENDS ${root}/formats/common/codecs/module/*.cpp)
add_library(deckmesh-codecs MODULE ${codec_sources})
target_include_directories(deckmesh-codecs PRIVATE ${root})
target_link_libraries(deckmesh-codecs PRIVATE assimp::assimp draco)
add_dependencies(fuzz_readers deckmesh-codecs)
set_target_properties(fuzz_readers PROPERTIES BUILD_RPATH ${PROJECT_BINARY_DIR})
