lumr_layer(core USES LAPACK::LAPACK lumr::superlu lumr::metis ${CMAKE_DL_LIBS} EXCEPT "^mpi/|^kernels/table")

# SuperLU's header declares BLAS in its own way.
set_source_files_properties(algebra/sparse_lu.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The kernels are compiled for each instruction set; simd.cpp chooses among them at run time.
lumr_for_each_isa(lumr kernels SOURCES kernels/table.cpp USES lumr_core)
lumr_for_each_isa(lumr row_kernels SOURCES kernels/table_of_rows.cpp USES lumr_core)

if(LUMR_WITH_MPI)
    add_library(lumr_core_mpi OBJECT mpi/boomer_amg.cpp mpi/lock_on_all.cpp mpi/mpi_transport.cpp mpi/mumps_lu.cpp)
    target_compile_definitions(lumr_core PRIVATE LUMR_WITH_MPI)
    target_link_libraries(lumr_core_mpi PRIVATE lumr_core MPI::MPI_CXX lumr::mumps lumr::hypre fmt::fmt)
    lumr_warnings(lumr_core_mpi)
    target_sources(lumr PRIVATE $<TARGET_OBJECTS:lumr_core_mpi>)
    target_link_libraries(lumr PRIVATE lumr::mumps lumr::hypre PUBLIC MPI::MPI_CXX)
    target_compile_definitions(lumr INTERFACE LUMR_WITH_MPI)
endif()
