lumr_layer(io BELOW solvers problems
           USES tomlplusplus::tomlplusplus muparser::muparser HDF5::HDF5 nlohmann_json::nlohmann_json PkgConfig::cairo)
