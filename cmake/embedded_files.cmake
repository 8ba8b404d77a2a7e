# Sets embedded_sources to the files that define what formats/common/output/embedded.h declares.
function(embed name input)
  set(output ${PROJECT_BINARY_DIR}/embedded/${name}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  add_custom_command(OUTPUT ${output} DEPENDS ${input} ${script} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DINPUT=${input} -DOUTPUT=${output} -P ${script})
  set(embedded_sources ${embedded_sources} ${output} PARENT_SCOPE)
endfunction()

embed(font ${DECKMESH_FONT})
if(DECKMESH_EAST_ASIAN_FONT)
  embed(east_asian_font ${DECKMESH_EAST_ASIAN_FONT})
else()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/empty CONTENT "" @ONLY)
  embed(east_asian_font ${PROJECT_BINARY_DIR}/embedded/empty)
endif()
embed(three ${DECKMESH_THREE}/build/three.min.js)
embed(orbit_controls ${DECKMESH_THREE}/examples/js/controls/OrbitControls.js)
foreach(file page.html style.css data.js caps.js colours.js view.js elements.js work_list.js app.js)
  string(MAKE_C_IDENTIFIER ${file} name)
  embed(${name} ${PROJECT_SOURCE_DIR}/formats/writers/html/page/${file})
endforeach()

# The library holds copies from these packages, so their terms go wherever it is installed.
function(install_embedded_terms folder)
  foreach(package libjs-three fonts-dejavu-core fonts-wqy-microhei)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION ${folder} RENAME copyright.${package} OPTIONAL)
  endforeach()
endfunction()
