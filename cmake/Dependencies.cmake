# The libraries that lumr stands on.
find_package(OpenMP REQUIRED COMPONENTS CXX)
# Where Debian has both flavours of OpenBLAS it prefers the one with its own threads, which fight OpenMP's for the cores.
list(APPEND CMAKE_LIBRARY_PATH /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp)
find_package(LAPACK REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET GLOBAL cairo>=1.16)
set(HDF5_PREFER_PARALLEL OFF)
find_package(HDF5 REQUIRED COMPONENTS C)

# lumr_find_plain(name HEADER file [SUFFIXES folders...] LIBRARIES names...): the imported target lumr::name, for a
# library that brings no CMake package.
function(lumr_find_plain name)
    cmake_parse_arguments(ARG "" "HEADER" "SUFFIXES;LIBRARIES" ${ARGN})
    add_library(lumr::${name} INTERFACE IMPORTED)
    find_path(LUMR_${name}_INCLUDE ${ARG_HEADER} PATH_SUFFIXES ${ARG_SUFFIXES} REQUIRED)
    target_include_directories(lumr::${name} INTERFACE ${LUMR_${name}_INCLUDE})
    foreach(library IN LISTS ARG_LIBRARIES)
        find_library(LUMR_${library}_LIBRARY ${library} REQUIRED)
        target_link_libraries(lumr::${name} INTERFACE ${LUMR_${library}_LIBRARY})
    endforeach()
endfunction()

lumr_find_plain(superlu HEADER slu_ddefs.h SUFFIXES superlu LIBRARIES superlu)
