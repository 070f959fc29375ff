# The examples check themselves. Each block of the manual stands alone.

function runs(code, name)
    open("/dev/null", "w") do nowhere
        redirect_stdout(() -> include_string(Module(), code, name), nowhere)
    end
    return true
end

@testset "$(basename(path))" for path in readdir(joinpath(PACKAGE, "examples"); join=true)
    @test runs(read(path, String), path)
end

pages = [joinpath(CHECKOUT, "README.md"); filter(endswith(".md"), readdir(joinpath(CHECKOUT, "docs"); join=true))]
blocks = [(path, String(m[1])) for path in pages for m in eachmatch(r"^ *```julia\n(.*?)^ *```"ms, read(path, String))]
@test !isempty(blocks)

@testset "$(basename(path))" for (path, code) in blocks
    @test runs(code, path)
end
