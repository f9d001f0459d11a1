# What cmake --install gives: the program, its completion, the library, the public headers and the CMake package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# lumr_install_headers(header...): installs these headers, named as layer/file.hpp, and all that they include.
function(lumr_install_headers)
    set(pending ${ARGN})
    set(installed "")
    while(pending)
        list(POP_FRONT pending header)
        if(header IN_LIST installed)
            continue()
        endif()
        list(APPEND installed ${header})
        cmake_path(GET header PARENT_PATH layer)
        install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lumr/${layer})
        lumr_included_headers(${header} included)
        list(APPEND pending ${included})
    endwhile()
endfunction()

# lumr_included_headers(file result): the headers of lumr that `file` names. CMake runs again when the file changes.
function(lumr_included_headers file result)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(STRINGS ${file} lines REGEX "^#include <lumr/")
    list(TRANSFORM lines REPLACE "^#include <lumr/([^>]+)>.*" "\\1")
    set(${result} ${lines} PARENT_SCOPE)
endfunction()

lumr_included_headers(cmake/lumr.hpp.in public_headers)
if(LUMR_WITH_MPI)
    list(APPEND public_headers core/mpi.hpp)
endif()
lumr_install_headers(${public_headers})
install(FILES ${PROJECT_BINARY_DIR}/include/umbrella/lumr/lumr.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lumr)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lumr)
install(TARGETS lumr EXPORT lumrTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT lumrTargets NAMESPACE lumr:: DESTINATION ${package_folder})
configure_file(cmake/lumrConfig.cmake.in exported/lumrConfig.cmake @ONLY)
write_basic_package_version_file(exported/lumrConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/exported/lumrConfig.cmake ${PROJECT_BINARY_DIR}/exported/lumrConfigVersion.cmake
        DESTINATION ${package_folder})

if(TARGET lumr_program)
    # Without the folders it was linked from, the program would load whichever flavour of OpenBLAS the system prefers.
    set_target_properties(lumr_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS lumr_program)
    install(FILES cli/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME lumr)
endif()
