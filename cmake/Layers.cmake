# Each top-level folder is a layer with an include path of its own, so that an include against the order of the
# layers does not compile.

# Holds a target of the source (not the tests) to the project's warnings.
function(lumr_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                           $<$<BOOL:${LUMR_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Lets `target` and its users include the current folder's headers as <lumr/name/...>.
function(lumr_expose_headers target name)
    set(root ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${root}/lumr)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/lumr/${name} SYMBOLIC)
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# lumr_layer(name [BELOW layers...] [USES libraries...] [EXCEPT regex]): the sources in the current folder and its
# rooms, as a part of the library.
function(lumr_layer name)
    cmake_parse_arguments(LAYER "" "EXCEPT" "BELOW;USES" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    if(LAYER_EXCEPT)
        list(FILTER sources EXCLUDE REGEX ${LAYER_EXCEPT})
    endif()
    add_library(lumr_${name} OBJECT ${sources})
    list(TRANSFORM LAYER_BELOW PREPEND lumr_)
    target_link_libraries(lumr_${name} PUBLIC ${LAYER_BELOW} PRIVATE ${LAYER_USES} fmt::fmt OpenMP::OpenMP_CXX)
    lumr_expose_headers(lumr_${name} ${name})
    lumr_warnings(lumr_${name})

    target_sources(lumr PRIVATE $<TARGET_OBJECTS:lumr_${name}>)
    target_link_libraries(lumr PRIVATE ${LAYER_USES} fmt::fmt OpenMP::OpenMP_CXX)
    lumr_expose_headers(lumr ${name})
endfunction()
