find_package(Catch2 2.13 REQUIRED)
find_package(tomlplusplus REQUIRED)
include(Catch)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(deckmesh_tests ${test_sources})
add_dependencies(deckmesh_tests deckmesh_program)
target_link_libraries(deckmesh_tests PRIVATE deckmesh Catch2::Catch2 fmt::fmt
                      nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus TBB::tbb
                      assimp::assimp)
# Catch2's macros make much code that is not worth optimising.
target_compile_options(deckmesh_tests PRIVATE -O1)
set_source_files_properties(support/files.cpp PROPERTIES COMPILE_DEFINITIONS
  "PROJECT_FOLDER=\"${PROJECT_SOURCE_DIR}\";BUILD_FOLDER=\"${PROJECT_BINARY_DIR}\";PROGRAM=\"$<TARGET_FILE:deckmesh_program>\"")
catch_discover_tests(deckmesh_tests PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: there is no")
