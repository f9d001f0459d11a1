lumr_layer(core USES LAPACK::LAPACK lumr::superlu ${CMAKE_DL_LIBS})

# The kernels are one source, compiled for each instruction set; simd.cpp chooses among them at run time.
lumr_for_each_isa(lumr kernels SOURCES kernels/table.cpp USES lumr_core)
