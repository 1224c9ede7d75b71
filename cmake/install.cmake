# Install rules. Installed files refer to each other by relative paths, so the prefix can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY "${library_folder}/" TYPE LIB FILES_MATCHING PATTERN "libsparsix.*")
install(FILES LICENSE-APACHE LICENSE-MIT NOTICE TYPE DOC)
install(PROGRAMS ${programs} TYPE BIN OPTIONAL)

file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH lib_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" lib_to_prefix "${lib_to_prefix}")
set(generated "${PROJECT_BINARY_DIR}/generated")

configure_file(cmake/sparsix-config.cmake.in "${generated}/sparsix-config.cmake" @ONLY)
write_basic_package_version_file("${generated}/sparsix-config-version.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${generated}/sparsix-config.cmake" "${generated}/sparsix-config-version.cmake"
              cmake/targets.cmake
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/sparsix")

configure_file(cmake/sparsix.pc.in "${generated}/sparsix.pc" @ONLY)
install(FILES "${generated}/sparsix.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
