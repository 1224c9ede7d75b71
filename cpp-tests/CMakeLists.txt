find_package(Threads REQUIRED)

# The header has extra rules for C++20's views, so one of the two builds uses that standard.
set(libraries static shared)
set(standards 17 20)
foreach(library standard IN ZIP_LISTS libraries standards)
  set(program cpp-tests-${library})
  add_executable(${program} callbacks.cpp inputs.cpp main.cpp matcher.cpp owners.cpp queries.cpp texts.cpp tree.cpp)
  set_target_properties(${program} PROPERTIES CXX_STANDARD ${standard})
  target_link_libraries(${program} PRIVATE sparsix::${library} Threads::Threads)
  sparsix_strict(${program})
  add_test(NAME cpp-${library} COMMAND ${program} ${CMAKE_CURRENT_BINARY_DIR}/${library}.scratch)
endforeach()
