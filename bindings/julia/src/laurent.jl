"""
    LaurentPoly(base, text)
    LaurentPoly(base, coefficients, low)
    LaurentPoly(f::Poly, low=0)

A polynomial in x and 1/x, or equally a bi-infinite Toeplitz matrix: from text such as `"2x^-1 + 1 + 2x"`, or as
x^low times a polynomial. It has `+`, `-`, `*`, `^`, `inv(f[, options])` and [`isunit`](@ref).
"""
struct LaurentPoly <: Value
    # Its constant term is nonzero, or both fields are zero.
    poly::Poly
    low::Int64

    function LaurentPoly(f::Poly, low::Integer=0)::LaurentPoly
        words = words_of(f)
        start = findfirst(!iszero, words)
        start === nothing && return new(f, 0)
        skipped = (start - 1) ÷ f.base.words
        typemin(Int64) <= BigInt(low) + skipped && BigInt(low) + degree(f) <= typemax(Int64) ||
            throw(LimitExceededError("an exponent does not fit an Int64"))
        trimmed = skipped == 0 ? f : poly_from_words(f.base, words[skipped*f.base.words+1:end])
        return new(trimmed, BigInt(low) + skipped)
    end
end

LaurentPoly(base::CoefficientRing, values::AbstractVector, low::Integer)::LaurentPoly =
    LaurentPoly(Poly(base, values), low)

function LaurentPoly(base::CoefficientRing, text::AbstractString)::LaurentPoly
    out = @handle poly
    low = @get Int64 ringinv_laurent_from_str(base, as_text(text)::Cstring, out::Out)
    return LaurentPoly(Poly(base, out), low)
end

"""
    lowest_exponent(f::LaurentPoly) -> Int64

The exponent of the lowest nonzero term, and 0 for zero.
"""
lowest_exponent(f::LaurentPoly)::Int64 = f.low

base_ring(f::LaurentPoly)::CoefficientRing = f.poly.base
coefficients(f::LaurentPoly)::Vector{Residue} = coefficients(f.poly)

function coefficients(::Type{T}, f::LaurentPoly)::Vector{T} where {T<:Integer}
    return coefficients(T, f.poly)
end

function Base.inv(f::LaurentPoly, options::MaybeOptions=nothing)::LaurentPoly
    out = @handle poly
    low = @get Int64 ringinv_laurent_invert(f.poly, f.low::Int64, options, out::Out)
    return LaurentPoly(Poly(base_ring(f), out), low)
end

isunit(f::LaurentPoly, options::MaybeOptions=nothing)::Bool = @get Bool ringinv_laurent_is_unit(f.poly, options)

function Base.:+(f::LaurentPoly, g::LaurentPoly)::LaurentPoly
    require_same(base_ring(f), base_ring(g))
    iszero(f) && return g
    iszero(g) && return f
    f.low > g.low && return g + f
    base = base_ring(f)
    gap = as_count(BigInt(g.low) - f.low, "the span of the exponents", MAX_DEGREE)
    shifted = poly_from_words(base, [zeros(UInt64, gap * base.words); words_of(g.poly)])
    return LaurentPoly(f.poly + shifted, f.low)
end

Base.:-(f::LaurentPoly)::LaurentPoly = LaurentPoly(-f.poly, f.low)
Base.:-(f::LaurentPoly, g::LaurentPoly)::LaurentPoly = f + -g
Base.:*(f::LaurentPoly, g::LaurentPoly)::LaurentPoly = LaurentPoly(f.poly * g.poly, BigInt(f.low) + g.low)
Base.:^(f::LaurentPoly, k::Integer)::LaurentPoly =
    k < 0 ? inv(f)^-BigInt(k) : LaurentPoly(f.poly^k, BigInt(f.low) * k)

for op in (:+, :-, :*)
    @eval Base.$op(f::LaurentPoly, c::Scalar)::LaurentPoly = $op(f, constant_like(f, c))
    @eval Base.$op(c::Scalar, f::LaurentPoly)::LaurentPoly = $op(constant_like(f, c), f)
end

constant_like(f::LaurentPoly, c::Scalar)::LaurentPoly = LaurentPoly(Poly(base_ring(f), c))

Base.zero(f::LaurentPoly)::LaurentPoly = constant_like(f, 0)
Base.one(f::LaurentPoly)::LaurentPoly = constant_like(f, 1)

Base.:(==)(f::LaurentPoly, g::LaurentPoly)::Bool = f.low == g.low && f.poly == g.poly
Base.hash(f::LaurentPoly, h::UInt)::UInt = hash(f.poly, hash(f.low, h))

Base.show(io::IO, f::LaurentPoly)::Nothing = show_terms(io, @text ringinv_laurent_to_str(f.poly, f.low::Int64))
Base.show(io::IO, ::MIME"text/plain", f::LaurentPoly)::Nothing = print(io, f, " over ", base_ring(f))
