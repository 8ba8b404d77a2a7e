# OpenCASCADE takes longer to load than most jobs take. So what uses it is a module, which the library
# opens by name when it first writes STEP. Each program that links to the library is told its folder.
include(GNUInstallDirs)

set(statics ${PROJECT_BINARY_DIR}/embedded/opencascade_statics.cpp)
set(script ${CMAKE_CURRENT_LIST_DIR}/own_statics.cmake)
cmake_path(GET OPENCASCADE_TKernel PARENT_PATH opencascade_folder)
add_custom_command(OUTPUT ${statics} DEPENDS ${script} ${opencascade_libraries} VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DOBJDUMP=${CMAKE_OBJDUMP} -DFOLDER=${opencascade_folder}
                           -DOUTPUT=${statics} -P ${script})

add_library(deckmesh_step MODULE ${cad_sources} ${statics})
set_target_properties(deckmesh_step PROPERTIES OUTPUT_NAME deckmesh-step VISIBILITY_INLINES_HIDDEN ON
                                               LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
target_compile_options(deckmesh_step PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
target_compile_features(deckmesh_step PRIVATE cxx_std_20)
target_include_directories(deckmesh_step PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(deckmesh_step SYSTEM PRIVATE ${OPENCASCADE_HEADERS})
target_link_options(deckmesh_step PRIVATE LINKER:--no-undefined)
target_link_libraries(deckmesh_step PRIVATE ${opencascade_libraries})

set(module_folder ${CMAKE_INSTALL_LIBDIR}/deckmesh)
set(where "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules>$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${module_folder}>")
set(is_untold "$<NOT:$<BOOL:$<TARGET_PROPERTY:DECKMESH_HAS_MODULE_PATH>>>")
add_dependencies(deckmesh deckmesh_step)
target_link_libraries(deckmesh PRIVATE ${CMAKE_DL_LIBS})
target_link_options(deckmesh INTERFACE "$<${is_untold}:LINKER:-rpath,${where}>")

# The program finds it wherever the two are moved together.
file(RELATIVE_PATH to_modules /${CMAKE_INSTALL_BINDIR} /${module_folder})
set_target_properties(deckmesh_program PROPERTIES DECKMESH_HAS_MODULE_PATH ON BUILD_RPATH ${PROJECT_BINARY_DIR}/modules
                                                  INSTALL_RPATH $ORIGIN/${to_modules})
