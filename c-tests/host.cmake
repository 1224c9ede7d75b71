# The tests of what the library does to a Linux process that need a build of their own.

# host_test(NAME SOURCES FILE... LIBRARIES LIBRARY... [DEFINITIONS DEFINITION...])
function(host_test name)
  cmake_parse_arguments(test "" "" "SOURCES;LIBRARIES;DEFINITIONS" ${ARGN})
  add_executable(${name} ${test_SOURCES})
  sparsix_strict(${name})
  target_compile_definitions(${name} PRIVATE ${test_DEFINITIONS})
  target_link_libraries(${name} PRIVATE c-support ${test_LIBRARIES} Threads::Threads ${CMAKE_DL_LIBS})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS no-valgrind)
endfunction()

# 1008 KB leave a stack of 1 MiB just large enough to start, and 4 MiB leave it too small.
foreach(kilobytes 1008 4096)
  host_test(c-workers-tls-${kilobytes} SOURCES workers.c LIBRARIES sparsix::shared
            DEFINITIONS TLS_KILOBYTES=${kilobytes})
endforeach()

# A program with no dynamic loader learns the size of its storage in another way.
include(CheckCSourceCompiles)
set(CMAKE_REQUIRED_LINK_OPTIONS -static)
check_c_source_compiles("int main(void) { return 0; }" SPARSIX_CAN_LINK_STATICALLY)
unset(CMAKE_REQUIRED_LINK_OPTIONS)
if(SPARSIX_CAN_LINK_STATICALLY)
  host_test(c-workers-no-loader SOURCES workers.c LIBRARIES "${static_library}" -static -Wl,--wrap=pthread_create
            DEFINITIONS TLS_KILOBYTES=4096 NO_LOADER)
  add_dependencies(c-workers-no-loader sparsix)
endif()

# No test by itself: scripts/check/arm runs builds of it for two platforms.
add_executable(c-exchange exchange.c)
sparsix_strict(c-exchange)
target_link_libraries(c-exchange PRIVATE c-support sparsix::static)

# This test passes its own allocator's requests on to glibc's.
include(CheckFunctionExists)
check_function_exists(__libc_malloc SPARSIX_HAS_GLIBC)
if(SPARSIX_HAS_GLIBC)
  host_test(c-allocations LIBRARIES sparsix::shared DEFINITIONS HEADER="${PROJECT_SOURCE_DIR}/include/sparsix.h"
            SOURCES allocations/calls.c allocations/faults.c allocations/files.c allocations/genomes.c
                    allocations/outputs.c allocations/trials.c)
endif()
