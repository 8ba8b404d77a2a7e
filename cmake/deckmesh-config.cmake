include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
deckmesh_stop_if_missing()
include(${CMAKE_CURRENT_LIST_DIR}/deckmesh-targets.cmake)
