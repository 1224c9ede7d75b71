# The target `sparsix` builds both libraries through Cargo, and lays them out in lib/ as they are installed.

include("${CMAKE_CURRENT_LIST_DIR}/rust.cmake")

if(APPLE)
  set(link_name libsparsix.dylib)
  set(soname @rpath/libsparsix.${PROJECT_VERSION_MAJOR}.dylib)
  set(shared_name libsparsix.${PROJECT_VERSION}.dylib)
  set(naming "-Wl,-install_name,${soname},-current_version,${PROJECT_VERSION}")
else()
  set(link_name libsparsix.so)
  set(soname libsparsix.so.${PROJECT_VERSION_MAJOR})
  set(shared_name libsparsix.so.${PROJECT_VERSION})
  set(naming "-Wl,-soname,${soname}")
endif()
get_filename_component(major_name "${soname}" NAME)

set(cargo_output "${PROJECT_BINARY_DIR}/cargo/${rust_target}/release")
set(library_folder "${PROJECT_BINARY_DIR}/lib")
set(static_library "${library_folder}/libsparsix.a")
set(shared_library "${library_folder}/${shared_name}")
file(MAKE_DIRECTORY "${library_folder}")

# The programs are built with the same command, so that the library is compiled once. build.rs reads the variable.
set(cargo_build "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS ${cargo_environment}
                "RUSTC=${_sparsix_rustc}" "SPARSIX_SHARED_LINK_ARG=${naming}"
                "${_sparsix_cargo}" build --release --locked --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml"
                --target "${rust_target}" --target-dir "${PROJECT_BINARY_DIR}/cargo" ${cargo_settings})

# Runs in every build: Cargo knows best what is out of date.
add_custom_target(sparsix-cargo
  COMMAND ${cargo_build} -p sparsix
  BYPRODUCTS "${cargo_output}/libsparsix.a" "${cargo_output}/${link_name}"
  USES_TERMINAL VERBATIM)

add_custom_command(OUTPUT "${shared_library}"
  COMMAND "${CMAKE_COMMAND}" -E rm -f "${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E copy "${cargo_output}/${link_name}" "${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${shared_name}" "${major_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${major_name}" "${link_name}"
  BYPRODUCTS "${library_folder}/${major_name}" "${library_folder}/${link_name}"
  DEPENDS "${cargo_output}/${link_name}"
  WORKING_DIRECTORY "${library_folder}" VERBATIM)

# The C compiler knows the linker for its own target.
if(NOT APPLE)
  execute_process(COMMAND "${CMAKE_C_COMPILER}" ${target_flags} -print-prog-name=ld.bfd
                  OUTPUT_VARIABLE ld_name OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  # A bare name in a cross build would find this machine's own.
  if(IS_ABSOLUTE "${ld_name}")
    set(_sparsix_ld "${ld_name}")
  elseif(rust_target STREQUAL rust_host)
    find_program(_sparsix_ld ld.bfd NO_CACHE)
  endif()
endif()
add_custom_command(OUTPUT "${static_library}"
  COMMAND "${CMAKE_COMMAND}" "-DINPUT=${cargo_output}/libsparsix.a" "-DOUTPUT=${static_library}"
          "-DHEADER=${PROJECT_SOURCE_DIR}/include/sparsix.h" "-DLD=${_sparsix_ld}"
          "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${CMAKE_CURRENT_LIST_DIR}/seal.cmake"
  DEPENDS "${cargo_output}/libsparsix.a" "${CMAKE_CURRENT_LIST_DIR}/seal.cmake"
  VERBATIM)

add_custom_target(sparsix ALL DEPENDS "${shared_library}" "${static_library}")
add_dependencies(sparsix sparsix-cargo)

include("${CMAKE_CURRENT_LIST_DIR}/targets.cmake")
_sparsix_add_targets("${PROJECT_SOURCE_DIR}/include" "${library_folder}" "${shared_name}" "${soname}"
                     "${system_libraries}" GLOBAL)
add_dependencies(sparsix::shared sparsix)
add_dependencies(sparsix::static sparsix)
