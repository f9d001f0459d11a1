file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(lumr_program ${sources})
set_target_properties(lumr_program PROPERTIES OUTPUT_NAME lumr RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(lumr_program PRIVATE lumr lumr_bench CLI11::CLI11 fmt::fmt)
lumr_expose_headers(lumr_program cli)
lumr_warnings(lumr_program)
target_compile_options(lumr_program PRIVATE -O1) # Commands spend their time in the library; this builds faster.

# CLI11 runs for a millisecond, and takes several times longer to compile with optimisation.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
