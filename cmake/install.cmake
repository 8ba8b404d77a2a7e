# What `cmake --install` and CPack give.
include(CMakePackageConfigHelpers)

# The jobs, and the headers that they include.
set(public_headers
    converters/assemble converters/build converters/check converters/convert converters/describe
    converters/load converters/probe converters/slice converters/solid converters/summaries
    converters/surface_mesh converters/voxelize formats/options
    kernel/attributes kernel/bounds kernel/diagnostics kernel/expression kernel/finding kernel/job
    kernel/material kernel/mesh kernel/model kernel/part kernel/precision kernel/shapes kernel/units kernel/vec3)
list(TRANSFORM public_headers APPEND .h)
target_sources(deckmesh PUBLIC FILE_SET HEADERS FILES ${public_headers})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/deckmesh)
write_basic_package_version_file(deckmesh-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS deckmesh_program)
install(TARGETS deckmesh_step deckmesh_codecs LIBRARY DESTINATION ${module_folder})
install(TARGETS deckmesh EXPORT deckmesh-targets FILE_SET HEADERS DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/deckmesh)
install(EXPORT deckmesh-targets NAMESPACE deckmesh:: DESTINATION ${package_folder})
install(FILES cmake/deckmesh-config.cmake cmake/dependencies.cmake cmake/missing_packages.cmake
              ${PROJECT_BINARY_DIR}/deckmesh-config-version.cmake DESTINATION ${package_folder})

# The program describes its own options, so these two cannot fall behind.
add_custom_command(TARGET deckmesh_program POST_BUILD BYPRODUCTS deckmesh.1 deckmesh.1.gz deckmesh.bash
                   COMMAND deckmesh_program --man-page > deckmesh.1
                   COMMAND gzip -9 --no-name --keep --force deckmesh.1
                   COMMAND deckmesh_program --bash-completion > deckmesh.bash)
install(FILES ${PROJECT_BINARY_DIR}/deckmesh.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/deckmesh.bash RENAME deckmesh
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY corpus docs examples TYPE DOC)
install_embedded_terms(${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The deckmesh maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Reads FORBILD phantoms, CADMATIC 3D dumps and LaGriT decks, checks them for
overlaps and voids, and writes GDML, STEP, IFC, meshes, voxels, pictures and web pages.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# It is loaded by name, so it is not among the libraries that are found.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libxrl11)
# Only a program that links to the library needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcgal-dev, libfmt-dev, libminizip-dev, libpng-dev, \
libpugixml-dev, libtbb-dev, pkgconf, zlib1g-dev")
include(CPack)
