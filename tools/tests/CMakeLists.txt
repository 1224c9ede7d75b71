add_executable(mems-without-libraries ../decompress.cpp)
target_link_libraries(mems-without-libraries PRIVATE mems-objects)
sparsix_strict(mems-without-libraries)

# scripts/fuzz links the fuzz target. Compiling it here keeps it in step with the reader.
add_library(mems-fuzz-target OBJECT fuzz_reader.cpp)
target_include_directories(mems-fuzz-target PRIVATE ..)
sparsix_strict(mems-fuzz-target)

# Without Python, these fail rather than vanish.
find_program(SPARSIX_PYTHON python3)
set(programs SPARSIX_MEMS=$<TARGET_FILE:sparsix-mems>
             SPARSIX_MEMS_WITHOUT_LIBRARIES=$<TARGET_FILE:mems-without-libraries>)
foreach(topic command errors forms index matches mummer plot)
  add_test(NAME mems-${topic} COMMAND ${SPARSIX_PYTHON} -B -m unittest test_${topic}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(mems-${topic} PROPERTIES TIMEOUT 900 ENVIRONMENT "${programs}")
endforeach()
set_tests_properties(mems-mummer PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
