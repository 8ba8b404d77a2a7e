add_executable(measure measure.cpp generators.cpp many_things.cpp process.cpp)
target_link_libraries(measure PRIVATE deckmesh fmt::fmt nlohmann_json::nlohmann_json)

add_executable(corefinement peers/corefinement.cpp)
target_compile_features(corefinement PRIVATE cxx_std_20)
target_link_libraries(corefinement PRIVATE CGAL::CGAL)

add_custom_target(benchmarks DEPENDS measure corefinement deckmesh_program)
if(DECKMESH_PYTHON)
  add_dependencies(benchmarks _core)
endif()
