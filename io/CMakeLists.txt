lumr_layer(io BELOW solvers problems
           USES tomlplusplus::tomlplusplus HDF5::HDF5 PkgConfig::cairo TIFF::TIFF
                $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>) # Headers only: an installed lumr does without it.

# Reading and writing gain little from more than -O1, which compiles in half the time. Formulas and fields are evaluated
# at every point. They look at neither errno nor floating-point traps, and minding those would keep loops from vectors.
target_compile_options(lumr_io PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(formula/evaluator.cpp formula/operations.cpp formula/rounding.cpp fields/field_grid.cpp
                            fields/data_field.cpp
                            PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3>;-fno-math-errno;-fno-trapping-math")
