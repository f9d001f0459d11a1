lumr_layer(io BELOW solvers problems
           USES tomlplusplus::tomlplusplus HDF5::HDF5 PkgConfig::cairo
                $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>) # Headers only: an installed lumr does without it.

# Formulas look at neither errno nor floating-point traps, and minding them would keep their loops from vectors.
target_compile_options(lumr_io PRIVATE -fno-math-errno -fno-trapping-math)
