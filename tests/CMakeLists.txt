find_package(Catch2 2.13 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(XercesC REQUIRED)
include(Catch)

# scripts/fuzz links this with libFuzzer. Here it is only kept compiling.
add_library(fuzz_entry OBJECT fuzz/readers.cpp)
target_link_libraries(fuzz_entry PRIVATE deckmesh)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER test_sources EXCLUDE REGEX "/tests/(fuzz/|support/crossings.cpp)")
add_library(crossings_judge OBJECT support/crossings.cpp)
target_link_libraries(crossings_judge PRIVATE deckmesh CGAL::CGAL)
add_executable(deckmesh_tests ${test_sources} $<TARGET_OBJECTS:crossings_judge>)
add_dependencies(deckmesh_tests deckmesh_program)
target_link_libraries(deckmesh_tests PRIVATE deckmesh Catch2::Catch2 fmt::fmt
                      nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus TBB::tbb
                      assimp::assimp PNG::PNG pugixml::pugixml XercesC::XercesC ZLIB::ZLIB)
# Catch2's macros make much code that is not worth optimising.
target_compile_options(deckmesh_tests PRIVATE -O1)
set_source_files_properties(support/files.cpp PROPERTIES COMPILE_DEFINITIONS
  "PROJECT_FOLDER=\"${PROJECT_SOURCE_DIR}\";BUILD_FOLDER=\"${PROJECT_BINARY_DIR}\";PROGRAM=\"$<TARGET_FILE:deckmesh_program>\"")
set(skipped_status 77)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS SKIPPED_STATUS=${skipped_status})
catch_discover_tests(deckmesh_tests PROPERTIES SKIP_RETURN_CODE ${skipped_status})

if(DECKMESH_PYTHON)
  add_dependencies(deckmesh_tests _core)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(file IN LISTS python_tests)
    get_filename_component(name ${file} NAME_WE)
    add_test(NAME python/${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -rs ${file})
    set_tests_properties(python/${name} PROPERTIES ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/package;DECKMESH_BUILD=${PROJECT_BINARY_DIR};DECKMESH_WERROR=${DECKMESH_WERROR}")
  endforeach()
endif()
