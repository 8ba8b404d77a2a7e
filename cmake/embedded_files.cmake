# Sets embedded_sources to the files that define what formats/common/output/embedded.h declares.
find_file(DECKMESH_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF REQUIRED)
find_path(DECKMESH_THREE build/three.min.js PATHS /usr/share/javascript/three DOC "The folder of three.js r111" REQUIRED)

function(embed name input)
  set(output ${PROJECT_BINARY_DIR}/embedded/${name}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  add_custom_command(OUTPUT ${output} DEPENDS ${input} ${script} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DINPUT=${input} -DOUTPUT=${output} -P ${script})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
  set(embedded_sources ${embedded_sources} ${output} PARENT_SCOPE)
endfunction()

embed(font ${DECKMESH_FONT})
embed(three ${DECKMESH_THREE}/build/three.min.js)
embed(orbit_controls ${DECKMESH_THREE}/examples/js/controls/OrbitControls.js)
foreach(file page.html style.css data.js caps.js colours.js view.js elements.js app.js)
  string(MAKE_C_IDENTIFIER ${file} name)
  embed(${name} ${PROJECT_SOURCE_DIR}/formats/writers/html/page/${file})
endforeach()
