# The Python package: the compiled module lumr._core, and the Python around it.
if(NOT Python_EXECUTABLE)
    # Debian's NumPy serves the system's Python, which may not be first on the PATH.
    find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
endif()
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
lumr_need(Python_FOUND python3-dev)
lumr_stop_if_lacking()
find_package(pybind11 CONFIG QUIET)
lumr_need(pybind11_FOUND pybind11-dev)
lumr_stop_if_lacking()

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
pybind11_add_module(lumr_python NO_EXTRAS ${sources})
target_link_libraries(lumr_python PRIVATE lumr fmt::fmt)
target_compile_options(lumr_python PRIVATE -O1) # Calls spend their time in the library; this builds faster.
lumr_warnings(lumr_python)
set_target_properties(lumr_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY lumr)

if(SKBUILD)
    # Without the folders they were linked from, both would load whichever flavour of OpenBLAS the system prefers.
    set_target_properties(lumr_python lumr_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS lumr_python LIBRARY DESTINATION lumr)
    install(TARGETS lumr_program RUNTIME DESTINATION lumr_command/bin)
    return()
endif()

# With this folder of the build on PYTHONPATH, the package works in place.
file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} lumr/*.py lumr_command/*.py)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lumr ${CMAKE_CURRENT_BINARY_DIR}/lumr_command)
foreach(part IN LISTS parts)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${part} ${CMAKE_CURRENT_BINARY_DIR}/${part} SYMBOLIC)
endforeach()
