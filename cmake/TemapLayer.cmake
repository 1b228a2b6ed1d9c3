# temap_layer(TARGET [TYPE]) makes a library of the sources in the current folder.
#
# Its headers are included as "FOLDER/name.hpp", through a link that only its dependants have on
# their include path. An include against the direction of the layers therefore fails to compile.
function(temap_layer target)
  set(type STATIC)
  if(ARGV1)
    set(type ${ARGV1})
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(${target} ${type} ${sources})
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()
