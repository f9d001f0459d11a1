add_library(lumr_bench STATIC machine.cpp vector_benchmark.cpp)
target_link_libraries(lumr_bench PUBLIC lumr)
lumr_expose_headers(lumr_bench bench)
lumr_warnings(lumr_bench)

lumr_for_each_isa(lumr_bench bench_scalar SOURCES kernels/scalar.cpp USES lumr_core
                  FLAGS -fno-tree-vectorize -fno-tree-slp-vectorize)
lumr_for_each_isa(lumr_bench bench_vector SOURCES kernels/within_tile.cpp kernels/peak.cpp USES lumr_core)

add_subdirectory(peers)
