# One libFuzzer program for each source here. Only the readers are compiled, which takes a fraction of the library's time.
set(readers
    core/parallel core/sparse_lu core/sparse_matrix core/transport
    tiles/boundary tiles/coefficient tiles/corner_fitting tiles/gather tiles/grid_function tiles/problem tiles/sampling
    tiles/tessellation
    io/adapt_settings io/atomic_file io/data_field io/formula io/formula_evaluator io/formula_functions
    io/formula_program io/formula_syntax io/hdf5_file io/matrix_market io/number_table io/problem_file
    io/problem_sections io/result_file io/setting io/suggestion io/table io/text_file io/toml_nesting io/vtk_mesh)
list(TRANSFORM readers REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
add_library(lumr_readers STATIC ${readers})
target_include_directories(lumr_readers PUBLIC $<TARGET_PROPERTY:lumr,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(lumr_readers PUBLIC fmt::fmt HDF5::HDF5
                      PRIVATE OpenMP::OpenMP_CXX lumr::superlu muparser::muparser tomlplusplus::tomlplusplus)
target_compile_options(lumr_readers PUBLIC -fsanitize=fuzzer-no-link)
target_link_options(lumr_readers INTERFACE -fsanitize=fuzzer)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM reader)
    add_executable(fuzz_${reader} ${source})
    target_include_directories(fuzz_${reader} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(fuzz_${reader} PRIVATE lumr_readers)
endforeach()
