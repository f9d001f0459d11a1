# lumr as its users get it: installed, fetched or packaged, and at the shell.
set(suites Shell Fetched Lacking)
if(LUMR_INSTALL)
    list(APPEND suites Installed)
endif()
if(LUMR_INSTALL AND PROJECT_IS_TOP_LEVEL)
    list(APPEND suites Debian)
endif()

# A user's program links to this build's library, so it needs this build's compiler and flags, sanitizers among them.
string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
set(environment
    LUMR_PROGRAM=$<TARGET_FILE:lumr_program> LUMR_BUILD=${PROJECT_BINARY_DIR} LUMR_WITH_MPI=$<BOOL:${LUMR_WITH_MPI}>
    CMAKE=${CMAKE_COMMAND} CPACK=${CMAKE_CPACK_COMMAND} CXX=${CMAKE_CXX_COMPILER}
    "CXXFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}" "LDFLAGS=${CMAKE_EXE_LINKER_FLAGS}")

foreach(suite IN LISTS suites)
    add_test(NAME Package.${suite} COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/package_test.py ${suite})
    set_tests_properties(Package.${suite} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
endforeach()
set_tests_properties(Package.Fetched PROPERTIES COST 100) # It builds the library again, so it should start first.

add_test(NAME Package.Setup COMMAND ${LUMR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/setup_test.py)
