# Has Rust build for the platform that the C compiler builds for. Reads rust_host, and sets:
#   rust_target                        Rust's name for that platform
#   target_flags                       what the C compiler needs to aim at it
#   runtime_flags                      what rustc needs to use its C library as a shared one
#   cargo_settings, cargo_environment  arguments for Cargo, and for the `cmake -E env` around it

set(SPARSIX_RUST_TARGET "" CACHE STRING "Rust's name for the target; by default it follows the C compiler")
set(SPARSIX_RUST_LINKER "" CACHE FILEPATH "A compiler that links the shared library and the program in place of Rust's choice")

set(target_flags "")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  list(APPEND target_flags "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_SYSROOT)
  list(APPEND target_flags "--sysroot=${CMAKE_SYSROOT}")
endif()

set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(APPLE AND CMAKE_OSX_ARCHITECTURES MATCHES "^[^;]+$")
  set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()
string(TOLOWER "${processor}" processor)
string(REGEX REPLACE "^(arm64|armv8.*)$" aarch64 processor "${processor}")
string(REGEX REPLACE "^amd64$" x86_64 processor "${processor}")

if(SPARSIX_RUST_TARGET)
  set(rust_target "${SPARSIX_RUST_TARGET}")
elseif(CMAKE_SYSTEM_NAME STREQUAL Darwin)
  set(rust_target "${processor}-apple-darwin")
elseif(NOT CMAKE_CROSSCOMPILING)
  set(rust_target "${rust_host}")
else()
  # The compiler's own name for its target, such as aarch64-linux-gnu, also tells the C library.
  execute_process(COMMAND "${CMAKE_C_COMPILER}" ${target_flags} -dumpmachine
                  OUTPUT_VARIABLE machine OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(machine MATCHES "^(aarch64|x86_64|powerpc64le)-.*linux(-gnu)?$")
    set(rust_target "${CMAKE_MATCH_1}-unknown-linux-gnu")
  elseif(machine MATCHES "^(aarch64|x86_64)-.*linux-musl$")
    set(rust_target "${CMAKE_MATCH_1}-unknown-linux-musl")
  else()
    message(FATAL_ERROR "sparsix does not know Rust's name for the target \"${machine}\". "
                        "Set SPARSIX_RUST_TARGET to one from: rustc --print target-list")
  endif()
endif()

set(linker "")
set(rust_flags "")
if(SPARSIX_RUST_LINKER)
  set(linker "${SPARSIX_RUST_LINKER}")
elseif(CMAKE_CROSSCOMPILING OR NOT rust_target STREQUAL rust_host)
  set(linker "${CMAKE_C_COMPILER}")
  separate_arguments(given_flags NATIVE_COMMAND "${CMAKE_C_FLAGS} ${CMAKE_SHARED_LINKER_FLAGS}")
  foreach(flag IN LISTS target_flags given_flags)
    list(APPEND rust_flags "-Clink-arg=${flag}")
  endforeach()
endif()

# For musl, Rust links the C library statically by default, and then makes no shared library.
set(runtime_flags "")
if(rust_target MATCHES "-musl")
  set(runtime_flags -Ctarget-feature=-crt-static)
endif()
list(APPEND rust_flags ${runtime_flags})

# Some dependencies are linked too, so these are set for the whole target.
set(cargo_settings "")
set(cargo_environment "")
if(linker)
  list(APPEND cargo_settings --config "target.${rust_target}.linker='${linker}'")
endif()
if(rust_flags)
  # Cargo would take RUSTFLAGS in place of our flags. So that variable is read now, as CFLAGS is, and hidden from it.
  string(REGEX MATCHALL "[^ ]+" users_flags "$ENV{RUSTFLAGS}")
  list(PREPEND rust_flags ${users_flags})
  list(JOIN rust_flags "','" quoted_flags)
  list(APPEND cargo_settings --config "target.${rust_target}.rustflags=['${quoted_flags}']")
  list(APPEND cargo_environment --unset=RUSTFLAGS)
endif()
