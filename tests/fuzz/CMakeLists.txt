# One libFuzzer program for each source here. They need Clang, and a library compiled for them as `run-tests` does.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM reader)
    add_executable(fuzz_${reader} ${source})
    target_include_directories(fuzz_${reader} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(fuzz_${reader} PRIVATE lumr fmt::fmt HDF5::HDF5)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endforeach()
