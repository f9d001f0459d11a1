# What cpack builds: one Debian package with all that cmake --install gives.
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The lumr maintainers" CACHE STRING "The Maintainer field of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "The program lumr, and the static C++ library with its headers and CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "bash-completion, cmake, g++")

# dpkg-shlibdeps names what the program loads. A user of the static library also needs the development package of
# all that it links to: those of the build, less CLI11, which is only headers.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/debian-packages.txt)
file(STRINGS cmake/debian-packages.txt depends REGEX "^build (lib.*-dev|fonts-.*|pkg-config|openmpi-bin)$")
list(TRANSFORM depends REPLACE "^build " "")
list(REMOVE_ITEM depends libcli11-dev)
if(NOT LUMR_WITH_MPI)
    list(FILTER depends EXCLUDE REGEX "mumps|hypre|openmpi")
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

include(CPack)
