# OpenCASCADE, Assimp and Draco take longer to load than most jobs take. So what uses them is in modules, which
# the library opens by name when it first needs one. Each program that links to the library is told their folder.
include(GNUInstallDirs)

set(statics ${PROJECT_BINARY_DIR}/embedded/opencascade_statics.cpp)
set(script ${CMAKE_CURRENT_LIST_DIR}/own_statics.cmake)
cmake_path(GET OPENCASCADE_TKernel PARENT_PATH opencascade_folder)
add_custom_command(OUTPUT ${statics} DEPENDS ${script} ${opencascade_libraries} VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DOBJDUMP=${CMAKE_OBJDUMP} -DFOLDER=${opencascade_folder}
                           -DOUTPUT=${statics} -P ${script})

function(deckmesh_add_module name)
  add_library(deckmesh_${name} MODULE ${ARGN})
  set_target_properties(deckmesh_${name} PROPERTIES OUTPUT_NAME deckmesh-${name} VISIBILITY_INLINES_HIDDEN ON
                                                    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
  target_compile_options(deckmesh_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  target_compile_features(deckmesh_${name} PRIVATE cxx_std_20)
  target_include_directories(deckmesh_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_options(deckmesh_${name} PRIVATE LINKER:--no-undefined)
  add_dependencies(deckmesh deckmesh_${name})
endfunction()

deckmesh_add_module(step ${cad_sources} ${statics})
target_include_directories(deckmesh_step SYSTEM PRIVATE ${OPENCASCADE_HEADERS})
target_link_libraries(deckmesh_step PRIVATE ${opencascade_libraries})

deckmesh_add_module(codecs ${codec_sources})
target_link_libraries(deckmesh_codecs PRIVATE assimp::assimp PkgConfig::draco)

set(module_folder ${CMAKE_INSTALL_LIBDIR}/deckmesh)
set(where "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules>$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${module_folder}>")
set(is_untold "$<NOT:$<BOOL:$<TARGET_PROPERTY:DECKMESH_HAS_MODULE_PATH>>>")
target_link_libraries(deckmesh PRIVATE ${CMAKE_DL_LIBS})
target_link_options(deckmesh INTERFACE "$<${is_untold}:LINKER:-rpath,${where}>")

# The program finds them wherever all are moved together. With one path for building and another for
# installing, CMake would add an empty entry, which makes the loader search the working folder.
file(RELATIVE_PATH to_modules /${CMAKE_INSTALL_BINDIR} /${module_folder})
set_target_properties(deckmesh_program PROPERTIES DECKMESH_HAS_MODULE_PATH ON BUILD_WITH_INSTALL_RPATH ON
                                                  INSTALL_RPATH "$ORIGIN/${to_modules};$ORIGIN/modules")
