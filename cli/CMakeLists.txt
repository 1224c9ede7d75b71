# The programs sparsix and sparsix-mems, and their black-box tests.

set(programs sparsix sparsix-mems)
list(TRANSFORM programs PREPEND "${cargo_output}/" OUTPUT_VARIABLE built_programs)
list(TRANSFORM programs PREPEND "${CMAKE_CURRENT_BINARY_DIR}/")
set(programs "${programs}" PARENT_SCOPE)

# Cargo finds the library as the target sparsix-cargo left it, and only links it.
add_custom_target(sparsix-cli-cargo
  COMMAND ${cargo_build} -p sparsix-cli
  BYPRODUCTS ${built_programs}
  USES_TERMINAL VERBATIM)
add_dependencies(sparsix-cli-cargo sparsix-cargo)

# A program that is running cannot be overwritten, but it can be removed.
add_custom_command(OUTPUT ${programs}
  COMMAND "${CMAKE_COMMAND}" -E rm -f ${programs}
  COMMAND "${CMAKE_COMMAND}" -E copy ${built_programs} "${CMAKE_CURRENT_BINARY_DIR}"
  DEPENDS ${built_programs}
  VERBATIM)
add_custom_target(sparsix-cli ALL DEPENDS ${programs})
add_dependencies(sparsix-cli sparsix-cli-cargo)

if(BUILD_TESTING)
  # Without Python, these fail rather than vanish.
  find_program(SPARSIX_PYTHON python3)
  foreach(topic command dedup errors forms index matches mummer output plot repeats summary)
    add_test(NAME mems-${topic} COMMAND ${SPARSIX_PYTHON} -B -m unittest test_${topic}
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/tests")
    set_tests_properties(mems-${topic} PROPERTIES TIMEOUT 900
                         ENVIRONMENT "SPARSIX_MEMS=${CMAKE_CURRENT_BINARY_DIR}/sparsix-mems")
  endforeach()
  add_test(NAME bwa-index COMMAND ${SPARSIX_PYTHON} -B -m unittest test_bwa_index
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/tests")
  set_tests_properties(bwa-index PROPERTIES TIMEOUT 900
                       ENVIRONMENT "SPARSIX_MEMS=${CMAKE_CURRENT_BINARY_DIR}/sparsix-mems")
  set_tests_properties(bwa-index mems-mummer PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
endif()
