# The libraries that lumr stands on.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(LAPACK REQUIRED)
find_package(fmt REQUIRED)
