add_executable(sparsix-demo demo/bytes.c demo/compare.c demo/genome.c demo/main.c demo/repeats.c demo/support.c)
add_executable(sparsix-minimal minimal.c)
foreach(example demo minimal)
  target_link_libraries(sparsix-${example} PRIVATE sparsix::static)
  sparsix_strict(sparsix-${example})
endforeach()

add_executable(sparsix-sample sample.c)
sparsix_strict(sparsix-sample)
