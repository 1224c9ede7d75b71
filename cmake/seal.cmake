# A script that turns Cargo's archive INPUT into OUTPUT, whose only global symbols are the functions of
# HEADER. Its copy of Rust's standard library then cannot clash with that of another static library.
# LD, OBJCOPY and AR name the tools.

cmake_minimum_required(VERSION 3.21...4.0)

file(REMOVE "${OUTPUT}")
if(NOT LD OR NOT OBJCOPY)
  message(STATUS "sparsix: without GNU binutils, libsparsix.a also exports the symbols of Rust's runtime")
  file(COPY_FILE "${INPUT}" "${OUTPUT}")
  return()
endif()

file(READ "${HEADER}" header)
string(REGEX MATCHALL "sparsix_[a-z0-9_]+\\(" roots "${header}")
list(TRANSFORM roots REPLACE "(.+)\\(" "--require-defined=\\1")
get_filename_component(folder "${OUTPUT}" DIRECTORY)
set(object "${folder}/sparsix.o")

# COMDAT groups are dissolved, because a later link could drop one in favour of another library's, and
# leave our references to its local symbols dangling.
execute_process(
  COMMAND "${LD}" -r --gc-sections --force-group-allocation --strip-debug ${roots} "${INPUT}" -o "${object}"
  COMMAND_ERROR_IS_FATAL ANY)
# Embedded bitcode goes, because a linker plugin would read the old symbols from it.
execute_process(
  COMMAND "${OBJCOPY}" --wildcard "--keep-global-symbol=sparsix_*" --remove-section=.llvmbc
          --remove-section=.llvmcmd --remove-section=.llvm_addrsig --strip-unneeded "${object}"
  COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${AR}" rcsD "${OUTPUT}" "${object}" COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE "${object}")
