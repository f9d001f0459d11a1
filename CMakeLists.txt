cmake_minimum_required(VERSION 3.22)
project(lumr VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Elliptic PDEs on tiles with locally uniform mesh refinement")

option(LUMR_BUILD_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(LUMR_BUILD_PROGRAM "Build the program and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LUMR_INSTALL "Take part in cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(LUMR_BUILD_PYTHON "Build the Python module; needs pybind11" OFF)
option(LUMR_BUILD_FUZZERS "Build the fuzzers of the readers; needs Clang" OFF)
option(LUMR_WARNINGS_AS_ERRORS "Fail on a compiler warning in the source" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# Reading the headers and instantiating their templates is most of what a source costs, so sources share that work.
if(NOT DEFINED CMAKE_UNITY_BUILD)
    set(CMAKE_UNITY_BUILD ON)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
include(cmake/InstructionSets.cmake)

add_library(lumr STATIC)
add_library(lumr::lumr ALIAS lumr)
target_compile_features(lumr PUBLIC cxx_std_20)

# From the bottom up: a layer can include only the layers it names.
add_subdirectory(core)
add_subdirectory(tiles)
add_subdirectory(interface)
add_subdirectory(coarse)
add_subdirectory(solvers)
add_subdirectory(problems)
add_subdirectory(io)

configure_file(cmake/lumr.hpp.in include/umbrella/lumr/lumr.hpp @ONLY)
target_include_directories(lumr PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/umbrella>)

if(LUMR_BUILD_PROGRAM OR LUMR_BUILD_TESTS)
    add_subdirectory(bench)
    add_subdirectory(cli)
endif()

if(LUMR_BUILD_PYTHON)
    add_subdirectory(python)
endif()

if(LUMR_INSTALL)
    include(cmake/Install.cmake)
    if(PROJECT_IS_TOP_LEVEL)
        include(cmake/DebianPackage.cmake)
    endif()
endif()

if(LUMR_BUILD_TESTS)
    enable_testing()
    add_subdirectory(examples)
    add_subdirectory(tests)
endif()
if(LUMR_BUILD_FUZZERS)
    add_subdirectory(tests/fuzz)
endif()
