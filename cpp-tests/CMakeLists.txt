find_package(Threads REQUIRED)

# The header has extra rules for C++20's views, so one of the two builds uses that standard.
set(libraries static shared)
set(standards 17 20)
foreach(library standard IN ZIP_LISTS libraries standards)
  set(program cpp-tests-${library})
  add_executable(${program} bwt.cpp callbacks.cpp files.cpp genome.cpp inputs.cpp main.cpp matcher.cpp owners.cpp queries.cpp
                            repeats.cpp sorting.cpp texts.cpp tree.cpp)
  set_target_properties(${program} PROPERTIES CXX_STANDARD ${standard})
  target_link_libraries(${program} PRIVATE sparsix::${library} Threads::Threads)
  target_compile_definitions(${program} PRIVATE SAMPLES="${PROJECT_SOURCE_DIR}/tests/samples")
  sparsix_strict(${program})
  add_test(NAME cpp-${library} COMMAND ${program} ${CMAKE_CURRENT_BINARY_DIR}/${library}.scratch)
endforeach()

# Without Python, this fails rather than vanishes.
find_program(SPARSIX_PYTHON python3)
add_test(NAME star-sa
  COMMAND ${SPARSIX_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_star.py $<TARGET_FILE:sparsix-star-sa>)
set_tests_properties(star-sa PROPERTIES LABELS no-valgrind SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
