# What only the build needs, besides what the library links to.
deckmesh_find_package(libassimp-dev assimp 5.2)
deckmesh_find_module(libdraco-dev draco)
deckmesh_find_package(libcli11-dev CLI11)
deckmesh_find_package(nlohmann-json3-dev nlohmann_json)
deckmesh_find_module(libjemalloc-dev jemalloc)

find_path(XRAYLIB_PARENT xraylib/xraylib.h)
deckmesh_need(libxrl-dev XRAYLIB_PARENT)
find_path(NIFTI_HEADERS nifti1.h PATH_SUFFIXES nifti)
deckmesh_need(libnifti2-dev NIFTI_HEADERS)
find_path(STB_PARENT stb/stb_truetype.h)
deckmesh_need(libstb-dev STB_PARENT)

find_file(DECKMESH_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu TTF)
deckmesh_need(fonts-dejavu-core DECKMESH_FONT)
find_file(DECKMESH_EAST_ASIAN_FONT wqy-microhei.ttc PATHS /usr/share/fonts PATH_SUFFIXES truetype/wqy wqy-microhei)
find_path(DECKMESH_THREE build/three.min.js PATHS /usr/share/javascript/three DOC "The folder of three.js r111")
deckmesh_need(libjs-three DECKMESH_THREE)

# OpenCASCADE's own CMake package would ask for all its other parts too.
find_path(OPENCASCADE_HEADERS Standard_Version.hxx PATH_SUFFIXES opencascade)
deckmesh_need(libocct-data-exchange-dev OPENCASCADE_HEADERS)
foreach(name TKBRep TKCDF TKernel TKG2d TKG3d TKGeomBase TKLCAF TKMath TKShHealing TKSTEP TKSTEPBase TKTopAlgo TKXCAF
             TKXDESTEP TKXSBase)
  find_library(OPENCASCADE_${name} ${name})
  deckmesh_need(libocct-data-exchange-dev OPENCASCADE_${name})
  list(APPEND opencascade_libraries ${OPENCASCADE_${name}})
endforeach()

if(DECKMESH_PYTHON)
  deckmesh_find_package(python3-dev Python 3.11 COMPONENTS Interpreter Development.Module)
endif()
