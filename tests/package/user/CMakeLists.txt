# A user's project, in C++ alone. It fetches lumr if it is given a repository, and otherwise finds an installed one.
cmake_minimum_required(VERSION 3.22)
project(user VERSION 1.0 LANGUAGES CXX)
enable_testing()

function(read_settings result)
    foreach(name BUILD_TYPE CXX_FLAGS CXX_STANDARD CXX_EXTENSIONS EXPORT_COMPILE_COMMANDS INSTALL_PREFIX LIBRARY_PATH
                 MODULE_PATH POSITION_INDEPENDENT_CODE)
        string(APPEND settings "CMAKE_${name}=${CMAKE_${name}}\n")
    endforeach()
    set(${result} "${settings}" PARENT_SCOPE)
endfunction()

read_settings(before)
if(REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(lumr GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
    FetchContent_MakeAvailable(lumr)
else()
    find_package(lumr 0.1 REQUIRED)
    find_package(lumr REQUIRED) # As when two parts of a project both ask.
endif()
read_settings(after)
if(NOT before STREQUAL after)
    message(FATAL_ERROR "lumr changed these settings\n${before}into\n${after}")
endif()

add_executable(user first_solve.cpp)
target_link_libraries(user PRIVATE lumr::lumr)
