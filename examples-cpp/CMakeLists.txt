add_executable(sparsix-star-sa star_sa.cpp)
target_link_libraries(sparsix-star-sa PRIVATE sparsix::static)
sparsix_strict(sparsix-star-sa)

add_executable(sparsix-worked-example worked_example.cpp)
target_link_libraries(sparsix-worked-example PRIVATE sparsix::static)
sparsix_strict(sparsix-worked-example)
