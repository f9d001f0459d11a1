# The instruction sets that kernels are compiled for, and the flags of each.
set(LUMR_ISAS portable)
set(LUMR_FLAGS_portable "")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND LUMR_ISAS avx2 avx512)
    set(LUMR_FLAGS_avx2 -mavx2 -mfma)
    set(LUMR_FLAGS_avx512 -mavx512f -mavx512vl -mavx512dq -mfma -mprefer-vector-width=512)
endif()

# lumr_for_each_isa(target name SOURCES ... [USES ...] [FLAGS ...]): compiles the sources once for each instruction
# set, with LUMR_ISA defined as its name, and adds the objects to `target`.
function(lumr_for_each_isa target name)
    cmake_parse_arguments(ARG "" "" "SOURCES;USES;FLAGS" ${ARGN})
    foreach(isa IN LISTS LUMR_ISAS)
        set(objects lumr_${name}_${isa})
        add_library(${objects} OBJECT ${ARG_SOURCES})
        target_link_libraries(${objects} PRIVATE ${ARG_USES})
        target_compile_definitions(${objects} PRIVATE LUMR_ISA=${isa})
        target_compile_options(${objects} PRIVATE ${LUMR_FLAGS_${isa}} -ffp-contract=fast -fopenmp-simd ${ARG_FLAGS})
        lumr_warnings(${objects})
        target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
    endforeach()
endfunction()
