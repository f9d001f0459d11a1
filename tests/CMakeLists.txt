find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Properties are tried on 100 cases, but on fewer under the sanitizers, where each takes some 25 times as long.
set(property_settings "seed=1989")
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
    string(APPEND property_settings " max_success=12")
endif()

# lumr_tests(folder [libraries...]): one test program from the sources in tests/<folder> and its rooms.
function(lumr_tests folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${folder}_tests ${sources})
    target_include_directories(${folder}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(${folder}_tests PRIVATE -O0) # Tests spend their time in the library; this builds faster.
    target_link_libraries(${folder}_tests PRIVATE lumr GTest::gtest_main GTest::gmock rapidcheck fmt::fmt ${ARGN})
    gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST
                         PROPERTIES LABELS ${folder} TIMEOUT 300 ENVIRONMENT "RC_PARAMS=${property_settings}")
endfunction()

lumr_tests(io HDF5::HDF5 PkgConfig::cairo TIFF::TIFF)

lumr_tests(cli nlohmann_json::nlohmann_json)
add_dependencies(cli_tests lumr_program)
target_include_directories(cli_tests PRIVATE ${PROJECT_BINARY_DIR}/include/cli)
target_compile_definitions(cli_tests PRIVATE LUMR_PROGRAM="$<TARGET_FILE:lumr_program>"
                           LUMR_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

# Written files, as other programs read them. Debian's VTK serves the system's Python, which may not be first on the PATH.
find_program(LUMR_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(suite ParaView Interruption Text)
    add_test(NAME WrittenFiles.${suite}
             COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/cli/written_files_test.py ${suite})
    set_tests_properties(WrittenFiles.${suite} PROPERTIES TIMEOUT 300
                         ENVIRONMENT LUMR_PROGRAM=$<TARGET_FILE:lumr_program>)
endforeach()

foreach(suite Outputs Stops)
    add_test(NAME Transient.${suite} COMMAND ${LUMR_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/transient_test.py ${suite})
    set_tests_properties(Transient.${suite} PROPERTIES TIMEOUT 300 ENVIRONMENT LUMR_PROGRAM=$<TARGET_FILE:lumr_program>)
endforeach()

add_executable(write_mesh_results written/write_mesh_results.cpp)
target_link_libraries(write_mesh_results PRIVATE lumr)
add_test(NAME WrittenFiles.Meshes COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/written/mesh_results_test.py)
set_tests_properties(WrittenFiles.Meshes PROPERTIES TIMEOUT 300 ENVIRONMENT LUMR_WRITER=$<TARGET_FILE:write_mesh_results>)

# Runs under ulimit, which the sanitizers cannot, and a matrix that takes gigabytes.
lumr_tests(limits nlohmann_json::nlohmann_json)
add_dependencies(limits_tests lumr_program)
target_compile_definitions(limits_tests PRIVATE LUMR_PROGRAM="$<TARGET_FILE:lumr_program>")

add_subdirectory(package)
add_test(NAME Dependencies.PointOneWay COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/dependencies_test.py)

add_test(NAME Fixtures.OldFilesStillOpen COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/cli/fixtures_test.py)
add_test(NAME Manual.CommandsRunAndLinksResolve COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/cli/manual_test.py)
set_tests_properties(Fixtures.OldFilesStillOpen Manual.CommandsRunAndLinksResolve PROPERTIES TIMEOUT 600 ENVIRONMENT
    "LUMR_PROGRAM=$<TARGET_FILE:lumr_program>;MPIEXEC=$<$<BOOL:${LUMR_WITH_MPI}>:${MPIEXEC_EXECUTABLE}>")

lumr_tests(problems)
lumr_tests(core OpenMP::OpenMP_CXX)
set_target_properties(core_tests PROPERTIES ENABLE_EXPORTS ON) # So that dlsym finds its stand-ins for OpenBLAS.
lumr_tests(tiles)
lumr_tests(interface)
lumr_tests(coarse)
lumr_tests(solvers)
lumr_tests(examples mixed_darcy)

if(TARGET lumr-bench)
    lumr_tests(peers nlohmann_json::nlohmann_json)
    add_dependencies(peers_tests lumr-bench)
    target_compile_definitions(peers_tests PRIVATE LUMR_PROGRAM="$<TARGET_FILE:lumr-bench>")
endif()

if(LUMR_WITH_MPI)
    foreach(caller own_communicator lone_rank matrix_on_ranks threaded_caller)
        add_executable(${caller} mpi/${caller}.cpp)
        target_link_libraries(${caller} PRIVATE lumr)
    endforeach()
    foreach(suite SameAnswer Errors Launchers Library)
        add_test(NAME Ranks.${suite} COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/mpi/ranks_test.py ${suite})
        set_tests_properties(Ranks.${suite} PROPERTIES TIMEOUT 600 ENVIRONMENT
            "LUMR_PROGRAM=$<TARGET_FILE:lumr_program>;LUMR_CALLERS=$<TARGET_FILE_DIR:own_communicator>;MPIEXEC=${MPIEXEC_EXECUTABLE}")
    endforeach()
endif()

if(LUMR_BUILD_PYTHON)
    foreach(suite solve matrices host)
        add_test(NAME Python.${suite} COMMAND ${Python_EXECUTABLE} -B -m unittest ${suite}_test
                 WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
        set_tests_properties(Python.${suite} PROPERTIES TIMEOUT 300 ENVIRONMENT
            "PYTHONPATH=${PROJECT_BINARY_DIR}/python;MPLBACKEND=agg;LUMR_PROGRAM=$<TARGET_FILE:lumr_program>;MPIEXEC=$<$<BOOL:${LUMR_WITH_MPI}>:${MPIEXEC_EXECUTABLE}>")
    endforeach()
endif()
