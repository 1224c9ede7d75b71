# Has Rust build for the platform that the C compiler builds for. Reads rust_host. Sets rust_target,
# cargo_settings, and target_flags: what the C compiler needs to aim at that platform.

set(SPARSIX_RUST_TARGET "" CACHE STRING "Rust's name for the target; by default it follows the C compiler")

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

# Some dependencies are linked too, so the linker is set for the whole target.
set(cargo_settings "")
if(CMAKE_CROSSCOMPILING OR NOT rust_target STREQUAL rust_host)
  separate_arguments(given_flags NATIVE_COMMAND "${CMAKE_C_FLAGS} ${CMAKE_SHARED_LINKER_FLAGS}")
  set(link_flags "")
  foreach(flag IN LISTS target_flags given_flags)
    string(APPEND link_flags "'-Clink-arg=${flag}',")
  endforeach()
  set(cargo_settings --config "target.${rust_target}.linker='${CMAKE_C_COMPILER}'"
                     --config "target.${rust_target}.rustflags=[${link_flags}]")
endif()
