foreach(example minimal repeats structures)
  add_executable(sparsix-${example} ${example}.c)
  target_link_libraries(sparsix-${example} PRIVATE sparsix::static)
  sparsix_strict(sparsix-${example})
endforeach()

add_executable(sparsix-sample sample.c)
sparsix_strict(sparsix-sample)
