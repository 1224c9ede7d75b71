# The programs, the examples and the tests.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
# Warnings in our own headers must show.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)

# A later compiler may find new warnings, so only our own checks make them errors, by CMAKE_COMPILE_WARNING_AS_ERROR.
function(sparsix_strict target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -pedantic)
endfunction()

option(BUILD_TESTING "Build the tests of C, C++ and the program" OFF)
set(MEMORYCHECK_COMMAND_OPTIONS "--quiet --error-exitcode=1 --leak-check=full --fair-sched=try")
include(CTest)

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
else()
  # Look again next time.
  unset(CMAKE_CXX_COMPILER CACHE)
endif()

add_subdirectory(cli tools)
# In that folder, Ninja would give this target the name of the program's file.
add_custom_target(sparsix-mems)
add_dependencies(sparsix-mems sparsix-cli)

set(folders examples-c c-tests)
if(CMAKE_CXX_COMPILER)
  list(APPEND folders examples-cpp cpp-tests)
else()
  message(STATUS "sparsix: skipping the C++ examples and tests, which need a C++ compiler")
endif()
if(NOT BUILD_TESTING)
  list(FILTER folders EXCLUDE REGEX "-tests$")
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
