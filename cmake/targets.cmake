# Defines the public targets, for both the build tree and the installed package.

# Further arguments go to add_library.
function(_sparsix_add_targets include_folder library_folder shared_name soname system_libraries)
  add_library(sparsix::shared SHARED IMPORTED ${ARGN})
  set_target_properties(sparsix::shared PROPERTIES
    IMPORTED_LOCATION "${library_folder}/${shared_name}"
    IMPORTED_SONAME "${soname}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_folder}")

  string(REPLACE " -" ";-" system_libraries "${system_libraries}")
  add_library(sparsix::static STATIC IMPORTED ${ARGN})
  set_target_properties(sparsix::static PROPERTIES
    IMPORTED_LOCATION "${library_folder}/libsparsix.a"
    INTERFACE_LINK_LIBRARIES "${system_libraries}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_folder}")

  add_library(sparsix::sparsix INTERFACE IMPORTED ${ARGN})
  if(BUILD_SHARED_LIBS)
    set_target_properties(sparsix::sparsix PROPERTIES INTERFACE_LINK_LIBRARIES sparsix::shared)
  else()
    set_target_properties(sparsix::sparsix PROPERTIES INTERFACE_LINK_LIBRARIES sparsix::static)
  endif()
endfunction()
