cmake_minimum_required(VERSION 3.25)
project(first_part LANGUAGES CXX)

if(NOT TARGET deckmesh::deckmesh)
  find_package(deckmesh 0.1 REQUIRED)
endif()
find_package(CGAL REQUIRED)

add_executable(first_part first_part.cpp)
target_link_libraries(first_part PRIVATE deckmesh::deckmesh CGAL::CGAL)
