lumr_layer(io BELOW solvers problems
           USES tomlplusplus::tomlplusplus muparser::muparser HDF5::HDF5 PkgConfig::cairo
                $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>) # Headers only: an installed lumr does without it.
