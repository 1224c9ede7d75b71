add_executable(sparsix-star-sa star_sa.cpp)
target_link_libraries(sparsix-star-sa PRIVATE sparsix::static)
sparsix_strict(sparsix-star-sa)
