find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

add_executable(sparsix-mems arguments.cpp fasta.cpp finder.cpp input.cpp main.cpp pipeline.cpp query.cpp
                            reference.cpp)
target_compile_features(sparsix-mems PRIVATE cxx_std_17)
target_link_libraries(sparsix-mems PRIVATE sparsix::static Threads::Threads ZLIB::ZLIB)
sparsix_strict(sparsix-mems)
