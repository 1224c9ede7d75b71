# Finds the Rust toolchain. Sets _sparsix_cargo, _sparsix_rustc, the variables of cross.cmake, and
# system_libraries: the linker flags that a Rust static library needs.

find_program(_sparsix_cargo cargo PATHS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin NO_CACHE
             NO_CMAKE_FIND_ROOT_PATH)
get_filename_component(cargo_folder "${_sparsix_cargo}" DIRECTORY)
find_program(_sparsix_rustc rustc HINTS "${cargo_folder}" NO_CACHE NO_CMAKE_FIND_ROOT_PATH)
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
set(rust_host "${CMAKE_MATCH_1}")

include("${CMAKE_CURRENT_LIST_DIR}/cross.cmake")

# Only the standard library brings in system libraries, so an empty crate needs the same ones.
set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/probe")
file(WRITE "${probe}.rs" "")
execute_process(
  COMMAND "${_sparsix_rustc}" --target "${rust_target}" ${runtime_flags} --crate-type staticlib
          --print "native-static-libs=${probe}.txt" -o "${probe}.a" "${probe}.rs"
  ERROR_VARIABLE complaint RESULT_VARIABLE failed)
if(failed)
  message(FATAL_ERROR "rustc cannot build a static library for ${rust_target}. If that is the right target, "
                      "add it: rustup target add ${rust_target}. If not, set SPARSIX_RUST_TARGET.\n${complaint}")
endif()
file(STRINGS "${probe}.txt" system_libraries)
string(STRIP "${system_libraries}" system_libraries)
file(REMOVE "${probe}.rs" "${probe}.txt" "${probe}.a")
