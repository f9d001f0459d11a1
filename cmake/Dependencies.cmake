# The libraries that lumr stands on. Those that are linked are found again in lumrConfig.cmake.in.
find_package(OpenMP REQUIRED COMPONENTS CXX)
# Where Debian has both flavours of OpenBLAS it prefers the one with its own threads, which fight OpenMP's for the cores.
list(APPEND CMAKE_LIBRARY_PATH /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp)
find_package(LAPACK REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus QUIET)
if(NOT tomlplusplus_FOUND)
    message(FATAL_ERROR "lumr needs toml++ 3. Install libtomlplusplus-dev. Where there is no such package, as on "
                        "Ubuntu 22.04, install toml++ from its source and name its prefix in CMAKE_PREFIX_PATH; "
                        "docs/install.md has the steps.")
endif()
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo>=1.16)
find_package(TIFF REQUIRED)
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
lumr_find_plain(metis HEADER metis.h LIBRARIES metis)

set(MPI_CXX_SKIP_MPICXX ON)
if(NOT DEFINED LUMR_WITH_MPI)
    find_package(MPI QUIET COMPONENTS CXX)
    find_library(LUMR_dmumps_LIBRARY dmumps)
    find_library(LUMR_HYPRE_LIBRARY HYPRE)
    if(NOT LUMR_dmumps_LIBRARY OR NOT LUMR_HYPRE_LIBRARY)
        set(MPI_CXX_FOUND OFF)
    endif()
endif()
option(LUMR_WITH_MPI "Run on several ranks; needs MPI, MUMPS and hypre, and is on where they are found"
       ${MPI_CXX_FOUND})
if(LUMR_WITH_MPI)
    find_package(MPI REQUIRED COMPONENTS CXX)
    lumr_find_plain(mumps HEADER dmumps_c.h LIBRARIES dmumps)
    lumr_find_plain(hypre HEADER HYPRE.h SUFFIXES hypre LIBRARIES HYPRE)
endif()
