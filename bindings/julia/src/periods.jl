# Periods, orders and factors.

const Bound = NamedTuple{(:multiple, :cofactor),Tuple{BigInt,BigInt}}
const Factored = NamedTuple{(:leading, :factors),Tuple{Residue,Vector{Pair{Poly,Int}}}}

"""
    period(f::Poly[, options]) -> BigInt
    period(A::BandedToeplitz[, options]) -> BigInt

The least P >= 1 for which `f`, or the band of `A`, divides x^P - 1 once any factor x^h is dropped. Over Z_m the
leading and lowest coefficients must be units. If the integer factoring behind it throws
[`BudgetExhaustedError`](@ref), see [`period_bound`](@ref) and [`Options`](@ref).
"""
period(f::Poly, options::MaybeOptions=nothing)::BigInt = integer(@make int ringinv_poly_period(f, options))

"""
    period_bound(f::Poly[, options]) -> (multiple, cofactor)

As [`period`](@ref), but succeeds where the budget runs out. The period divides `multiple`, and
`multiple ÷ cofactor` divides the period. So a `cofactor` of 1 proves that `multiple` is the period.
"""
function period_bound(f::Poly, options::MaybeOptions=nothing)::Bound
    multiple, cofactor = (@handle int), (@handle int)
    @c ringinv_poly_period_bound(f, options, multiple::Out, cofactor::Out)
    return (multiple=integer(multiple), cofactor=integer(cofactor))
end

"""
    multiplicative_order(f::RingElement[, options]) -> BigInt

The least P >= 1 with `f^P == 1`. The budget applies as in [`period`](@ref).
"""
multiplicative_order(f::RingElement, options::MaybeOptions=nothing)::BigInt =
    integer(@make int ringinv_ring_multiplicative_order(f.ring, f.poly, options))

"""
    multiplicative_order_bound(f::RingElement[, options]) -> (multiple, cofactor)

As [`multiplicative_order`](@ref), with the results of [`period_bound`](@ref).
"""
function multiplicative_order_bound(f::RingElement, options::MaybeOptions=nothing)::Bound
    multiple, cofactor = (@handle int), (@handle int)
    @c ringinv_ring_multiplicative_order_bound(f.ring, f.poly, options, multiple::Out, cofactor::Out)
    return (multiple=integer(multiple), cofactor=integer(cofactor))
end

"""
    isirreducible(f::Poly[, options]) -> Bool

Whether `f` is irreducible over its field. A constant is not.
"""
isirreducible(f::Poly, options::MaybeOptions=nothing)::Bool = @get Bool ringinv_poly_is_irreducible(f, options)

"""
    isprimitive(f::Poly[, options]) -> Bool

Whether `f`, of degree n over a field of q elements, is irreducible with period q^n - 1.
"""
isprimitive(f::Poly, options::MaybeOptions=nothing)::Bool = @get Bool ringinv_poly_is_primitive(f, options)

"""
    factor(f::Poly[, options]) -> (leading, factors)

The leading coefficient of a nonzero `f` over a field, and a pair `g => multiplicity` for each of its monic
irreducible factors, by rising degree.
"""
function factor(f::Poly, options::MaybeOptions=nothing)::Factored
    found = @make factorization ringinv_poly_factor(f, options)
    leading = room_for(f.base, 1)
    @c ringinv_factorization_leading(found, leading::Ptr{UInt64})
    factors = Pair{Poly,Int}[]
    for i in 1:(@c ringinv_factorization_len(found)::Csize_t)
        g = @handle poly
        multiplicity = @get Csize_t ringinv_factorization_factor(found, (i - 1)::Csize_t, g::Out)
        push!(factors, Poly(f.base, g) => Int(multiplicity))
    end
    return (leading=Residue(f.base, leading, 0), factors=factors)
end
