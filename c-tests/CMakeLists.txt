# Each file is one test program, which is compiled once and linked with each library.

find_package(Threads REQUIRED)
include_directories("${PROJECT_SOURCE_DIR}/include")
add_compile_definitions(_GNU_SOURCE CARGO_VERSION="${PROJECT_VERSION}" SAMPLES="${PROJECT_SOURCE_DIR}/tests/samples")

add_library(c-support OBJECT support/check.c support/sample.c support/structures.c support/system.c
                             support/texts.c)
sparsix_strict(c-support)
set(objects $<TARGET_OBJECTS:c-support>)

set(tests arguments estimates fork guard_pages lce matcher matches names nodes options ownership partition
          progress shared_handles small_stack store store_errors suffixes text)
list(APPEND tests bwt dna genome packed reader records repeats sort sort_arguments sort_stops text_arguments)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  list(APPEND tests atomic_save huge_pages macos_files memory_limit save_targets thread_limit workers)
endif()

# For scripts/quick.
add_custom_target(c-tests-shared)

foreach(test IN LISTS tests)
  add_library(c-${test} OBJECT ${test}.c)
  sparsix_strict(c-${test})
  list(APPEND objects $<TARGET_OBJECTS:c-${test}>)
  foreach(library static shared)
    set(name c-${test}-${library})
    add_executable(${name})
    target_link_libraries(${name} PRIVATE c-${test} c-support sparsix::${library} Threads::Threads ${CMAKE_DL_LIBS})
    add_test(NAME ${name} COMMAND ${name})
    # Valgrind itself needs the address space and the files that these tests take away.
    if(test MATCHES "^(atomic_save|huge_pages|macos_files|memory_limit|save_targets)$")
      set_tests_properties(${name} PROPERTIES LABELS no-valgrind)
    endif()
  endforeach()
  add_dependencies(c-tests-shared c-${test}-shared)
endforeach()

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  include(host.cmake)
endif()

add_test(NAME c-coverage
  COMMAND "${CMAKE_COMMAND}" "-DHEADER=${PROJECT_SOURCE_DIR}/include/sparsix.h" "-DNM=${CMAKE_NM}"
          "-DOBJECTS=${objects}" -P "${CMAKE_CURRENT_SOURCE_DIR}/coverage.cmake")
add_test(NAME c-examples
  COMMAND "${CMAKE_COMMAND}" -DMINIMAL=$<TARGET_FILE:sparsix-minimal> -DREPEATS=$<TARGET_FILE:sparsix-repeats>
          -DSTRUCTURES=$<TARGET_FILE:sparsix-structures> -DSAMPLE=$<TARGET_FILE:sparsix-sample>
          -P "${CMAKE_CURRENT_SOURCE_DIR}/examples.cmake")
set_tests_properties(c-coverage c-examples PROPERTIES LABELS no-valgrind)
