cmake_minimum_required(VERSION 3.22)
project(example CXX)

if(NOT TARGET libte::te)
  find_package(libte REQUIRED)
endif()
add_executable(example example.cpp)
target_link_libraries(example PRIVATE libte::te)
