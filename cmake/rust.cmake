# Finds the Rust toolchain. Sets _sparsix_cargo, rust_target, and system_libraries: the linker flags that a
# Rust static library needs.

find_program(_sparsix_cargo cargo PATHS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin NO_CACHE)
get_filename_component(cargo_folder "${_sparsix_cargo}" DIRECTORY)
find_program(_sparsix_rustc rustc HINTS "${cargo_folder}" NO_CACHE)
execute_process(COMMAND "${_sparsix_rustc}" -vV OUTPUT_VARIABLE about ERROR_VARIABLE complaint)

file(STRINGS "${PROJECT_SOURCE_DIR}/Cargo.toml" least REGEX "^rust-version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" least "${least}")
set(advice "Install Rust ${least} or later (https://rustup.rs), and put cargo and rustc on the PATH.")
if(NOT _sparsix_cargo OR NOT about MATCHES "host: ([^\n]+)\nrelease: ([0-9.]+)")
  message(FATAL_ERROR "sparsix is written in Rust, and no working Rust toolchain was found. ${advice}\n"
                      "${complaint}")
elseif(CMAKE_MATCH_2 VERSION_LESS least)
  message(FATAL_ERROR "Rust ${CMAKE_MATCH_2} is too old for sparsix. ${advice}")
endif()
set(rust_target "${CMAKE_MATCH_1}")

# Only the standard library brings in system libraries, so an empty crate needs the same ones.
set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/probe")
file(WRITE "${probe}.rs" "")
execute_process(
  COMMAND "${_sparsix_rustc}" --crate-type staticlib --print "native-static-libs=${probe}.txt"
          -o "${probe}.a" "${probe}.rs"
  ERROR_VARIABLE complaint RESULT_VARIABLE failed)
if(failed)
  message(FATAL_ERROR "rustc cannot build a static library:\n${complaint}")
endif()
file(STRINGS "${probe}.txt" system_libraries)
string(STRIP "${system_libraries}" system_libraries)
file(REMOVE "${probe}.rs" "${probe}.txt" "${probe}.a")
