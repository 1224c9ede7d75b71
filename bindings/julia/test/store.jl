contents(set::Partition) = S.positions(set)
contents(index::LCEIndex) = S.lce(index, fill(21, 400), 1:400)
contents(tree::SuffixTree) = S.suffixes(tree)

@testset "save and load" begin
    mktempdir() do folder
        text_path = joinpath(folder, "text")
        path = joinpath(folder, "saved")
        write(text_path, sample(UInt16))
        text = S.map_text(text_path, UInt16)
        @test text[1:400] == sample(UInt16)
        other = SparsixText(zeros(UInt16, 400))

        for built in (Partition(text; tau=16), LCEIndex(text; tau=16), SuffixTree(text; step=5))
            kind = typeof(built)
            S.save(path, built)
            data = S.to_bytes(built)
            @test data == read(path)
            misaligned = view(vcat(UInt8[0], data), 2:(length(data) + 1))
            for source in (path, data, misaligned)
                loaded = S.load(kind, text, source)
                GC.gc()
                @test contents(loaded) == contents(built)
                close(loaded)
            end
            @test status_of(() -> S.load(kind, other, data)) == S.ERROR_TEXT_MISMATCH
            @test status_of(() -> S.load(kind, other, data; verify=false)) == S.OK
            @test status_of(() -> S.load(kind, text, data[1:(end - 8)])) == S.ERROR_TRUNCATED
        end
        @test status_of(() -> S.load(LCEIndex, text, path)) == S.ERROR_WRONG_KIND
        @test status_of(() -> S.map_text(joinpath(folder, "missing"))) == S.ERROR_NOT_FOUND
    end
end
