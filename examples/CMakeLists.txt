file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE lumr::lumr)
    lumr_warnings(${name})
endforeach()

add_library(mixed_darcy OBJECT darcy/mixed_darcy.cpp)
target_include_directories(mixed_darcy INTERFACE .)
target_link_libraries(mixed_darcy PUBLIC lumr::lumr)
lumr_warnings(mixed_darcy)
target_link_libraries(darcy_3d PRIVATE mixed_darcy)

# The exact value is 1, and the grid is fine enough for three decimals.
add_test(NAME Example.FirstSolvePrintsTheExactSolution COMMAND first_solve)
set_tests_properties(Example.FirstSolvePrintsTheExactSolution PROPERTIES
                     PASS_REGULAR_EXPRESSION "^u\\(0\\.5, 0\\.5\\) = 1\\.000\n$")

add_test(NAME Example.Solve3dLosesWhatItMakes COMMAND solve_3d)
set_tests_properties(Example.Solve3dLosesWhatItMakes PROPERTIES PASS_REGULAR_EXPRESSION "outflow = 7\\.000\n$")

add_test(NAME Example.Darcy3dRecoversTheExactVelocity COMMAND darcy_3d)
set_tests_properties(Example.Darcy3dRecoversTheExactVelocity PROPERTIES
                     PASS_REGULAR_EXPRESSION "between 0\\.40000 and 0\\.40000\n$")

# Each of these checks its own answer, and fails if it is wrong.
foreach(name cooling_fin heat_steps own_solvers read_and_store)
    add_test(NAME Example.${name} COMMAND ${name})
endforeach()
