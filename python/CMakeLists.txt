# The Python module. In a plain build, the package can be imported from the folder `package`.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(_core NOSTRIP NB_SUPPRESS_WARNINGS ${binding_sources})
target_compile_options(nanobind-static PRIVATE -w)
target_compile_definitions(_core PRIVATE DECKMESH_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE deckmesh)
# Other modules bring their own CGAL or fmt, and must never be given ours.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/bindings/exports.map)
target_link_options(_core PRIVATE LINKER:--version-script=${exports})

set(package ${PROJECT_BINARY_DIR}/package/deckmesh)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} DECKMESH_HAS_MODULE_PATH ON
                                       BUILD_RPATH ${PROJECT_BINARY_DIR}/modules INSTALL_RPATH $ORIGIN/lib)
file(MAKE_DIRECTORY ${package})
file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/deckmesh deckmesh/*.*)
foreach(file IN LISTS package_files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/deckmesh/${file} ${package}/${file} SYMBOLIC)
endforeach()

if(SKBUILD)
  set_target_properties(deckmesh_program PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
  install(TARGETS _core LIBRARY DESTINATION deckmesh)
  install(TARGETS deckmesh_step deckmesh_codecs LIBRARY DESTINATION deckmesh/lib)
  install(TARGETS deckmesh_program RUNTIME DESTINATION deckmesh/bin)
  install(FILES deckmesh_command.py DESTINATION .)
  install_embedded_terms(${SKBUILD_METADATA_DIR}/licenses)
endif()
