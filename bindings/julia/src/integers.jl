# Integers of any size, to and from ringinv_int and little-endian words.

# The GMP behind BigInt.
const LIBGMP = isdefined(Base.GMP, :libgmp) ? Base.GMP.libgmp : :libgmp

# Writes the magnitude of `x` to the zeroed `words`, after the first `offset`.
function store_magnitude!(words::Vector{UInt64}, offset::Int, x::BigInt)::Nothing
    checkbounds(words, offset+1:offset+word_count(x))
    GC.@preserve words ccall((:__gmpz_export, LIBGMP), Ptr{Cvoid},
        (Ptr{UInt64}, Ptr{Csize_t}, Cint, Csize_t, Cint, Csize_t, Ref{BigInt}),
        pointer(words, offset + 1), C_NULL, -1, 8, 0, 0, x)
    return nothing
end

function load_magnitude(words::Vector{UInt64}, offset::Int, count::Int)::BigInt
    checkbounds(words, offset+1:offset+count)
    x = BigInt()
    GC.@preserve words ccall((:__gmpz_import, LIBGMP), Cvoid,
        (Ref{BigInt}, Csize_t, Cint, Csize_t, Cint, Csize_t, Ptr{UInt64}),
        x, count, -1, 8, 0, 0, pointer(words, offset + 1))
    return x
end

word_count(x::BigInt)::Int = cld(ndigits(x; base=2), 64)

function handle_of(x::Integer)::Handle
    typemin(Int64) <= x <= typemax(Int64) && return @make int ringinv_int_from_i64(x::Int64)
    0 <= x <= typemax(UInt64) && return @make int ringinv_int_from_u64(x::UInt64)
    words = zeros(UInt64, word_count(BigInt(x)))
    store_magnitude!(words, 0, BigInt(x))
    return @make int ringinv_int_from_words(words::Ptr{UInt64}, length(words)::Csize_t, (x < 0)::Bool)
end

function integer(x::Handle)::BigInt
    words, needed = zeros(UInt64, 1), Ref{Csize_t}(0)
    while !(@c ringinv_int_to_words(x, words::Ptr{UInt64}, length(words)::Csize_t, needed::Ptr{Csize_t})::Fits)
        resize!(words, needed[])
    end
    return (@c ringinv_int_sign(x)::Cint) * load_magnitude(words, 0, Int(needed[]))
end

decimal(x::Handle)::String = @text ringinv_int_to_str(x)

"""
    parse_integer(text) -> BigInt

Read an integer in decimal, in hexadecimal after `0x`, or as a sum of products of powers such as `"2^255-19"`.
Julia's own `2^255` overflows.
"""
parse_integer(text::AbstractString)::BigInt = integer(@make int ringinv_int_from_str(as_text(text)::Cstring))
