# What the matrix types share. Each has the fields `base`, `order` and `handle`, and methods for `entry`,
# `apply`, `apply_inverse` and `description`.

"""
    ModularMatrix <: AbstractMatrix{Residue}

The supertype of [`StructuredMatrix`](@ref), [`BandedToeplitz`](@ref) and [`BandedToeplitzInverse`](@ref). They
are square and immutable, with indices from 1. They have `inv(A[, options])`, `Matrix(A[, options])`, and `*` and
`\\` with a vector, a `Matrix` or one another. Their entries are [`Residue`](@ref)s, so a generic routine either
computes in the ring or throws.
"""
abstract type ModularMatrix <: AbstractMatrix{Residue} end

const Span = Union{AbstractUnitRange{<:Integer},Colon}

base_ring(A::ModularMatrix)::CoefficientRing = A.base
Base.size(A::ModularMatrix)::NTuple{2,Integer} = (A.order, A.order)
Base.length(A::ModularMatrix)::Integer = A.order isa Int ? Base.checked_mul(A.order, A.order) : A.order^2
Base.isempty(A::ModularMatrix)::Bool = A.order == 0
Base.copy(A::ModularMatrix)::ModularMatrix = A

function Base.getindex(A::ModularMatrix, i::Integer, j::Integer)::Residue
    1 <= i <= A.order && 1 <= j <= A.order || throw(BoundsError(A, (i, j)))
    words = room_for(A.base, 1)
    entry(A, i - 1, j - 1, words)
    return Residue(A.base, words, 0)
end

Base.getindex(A::ModularMatrix, rows::Span, columns::Span)::Matrix{Residue} =
    window(A, checked_window(A, rows, columns)..., nothing)
Base.getindex(A::ModularMatrix, i::Integer, columns::Span)::Vector{Residue} = vec(A[i:i, columns])
Base.getindex(A::ModularMatrix, rows::Span, j::Integer)::Vector{Residue} = vec(A[rows, j:j])

function checked_window(A::ModularMatrix, rows::Span, columns::Span)::NTuple{2,UnitRange{BigInt}}
    spans = [span isa Colon ? (1:BigInt(A.order)) : UnitRange{BigInt}(span) for span in (rows, columns)]
    all(isempty(span) || 1 <= first(span) && last(span) <= A.order for span in spans) ||
        throw(BoundsError(A, (rows, columns)))
    entries = max(length(spans[1]), 1) * max(length(spans[2]), 1)
    as_count(entries, "the number of entries", MAX_DENSE_ENTRIES)
    return spans[1], spans[2]
end

function window(A::ModularMatrix, rows::UnitRange{BigInt}, columns::UnitRange{BigInt},
                ::MaybeOptions)::Matrix{Residue}
    result = Matrix{Residue}(undef, Int(length(rows)), Int(length(columns)))
    for (c, j) in enumerate(columns), (r, i) in enumerate(rows)
        result[r, c] = A[i, j]
    end
    return result
end

from_rows(entries::Vector{Residue}, rows::Int, columns::Int)::Matrix{Residue} =
    permutedims(reshape(entries, columns, rows))

dense(A::ModularMatrix, ::Int, ::MaybeOptions)::Matrix{Residue} = A[:, :]

function Base.Matrix(A::ModularMatrix, options::MaybeOptions=nothing)::Matrix{Residue}
    checked_window(A, :, :)
    return dense(A, Int(A.order), options)
end

Base.Array(A::ModularMatrix)::Matrix{Residue} = Matrix(A)
Base.collect(A::ModularMatrix)::Matrix{Residue} = Matrix(A)

function column(base::CoefficientRing, order::Integer, v::AbstractVector)::Poly
    length(v) == order || throw(DimensionMismatch("the vector has $(length(v)) entries, not $order"))
    return Poly(base, v)
end

Base.:*(A::ModularMatrix, v::AbstractVector)::Vector{Residue} =
    coefficients(Poly(A.base, apply(A, column(A.base, A.order, v))), A.order)

"""
    solve(A, b[, options]) -> Vector{Residue}

`A \\ b` for a [`ModularMatrix`](@ref) and a vector, with [`Options`](@ref). A singular `A` throws
[`NotInvertibleError`](@ref), whatever `b` is.
"""
solve(A::ModularMatrix, b::AbstractVector, options::MaybeOptions=nothing)::Vector{Residue} =
    coefficients(Poly(A.base, apply_inverse(A, column(A.base, A.order, b), options)), A.order)

Base.:\(A::ModularMatrix, b::AbstractVector)::Vector{Residue} = solve(A, b)

# A wider type than Matrix would be ambiguous with LinearAlgebra's methods for its own special matrices.
function Base.:*(A::ModularMatrix, B::Union{Matrix,ModularMatrix})::Matrix{Residue}
    size(B, 1) == A.order || throw(DimensionMismatch("the matrix has $(size(B, 1)) rows, not $(A.order)"))
    columns = B isa Matrix ? B : Matrix(B)
    product = Matrix{Residue}(undef, size(columns))
    for j in axes(columns, 2)
        product[:, j] = A * columns[:, j]
    end
    return product
end

Base.:\(A::ModularMatrix, B::Union{Matrix,ModularMatrix})::Matrix{Residue} = inv(A) * B

# The generic methods for these write into a copy, or ask the type Residue for its constants.
Base.one(A::ModularMatrix)::Matrix{Residue} = zero(A) + LinearAlgebra.I
Base.zero(A::ModularMatrix)::Matrix{Residue} = zero.(Matrix(A))
Base.:^(A::ModularMatrix, k::Integer)::Matrix{Residue} = k == 0 ? one(A) : Matrix(k < 0 ? inv(A) : A)^abs(big(k))
Base.:+(A::ModularMatrix, J::LinearAlgebra.UniformScaling)::Matrix{Residue} = Matrix(A) + J
Base.:-(J::LinearAlgebra.UniformScaling, A::ModularMatrix)::Matrix{Residue} = -Matrix(A) + J
Base.:\(A::ModularMatrix, J::LinearAlgebra.UniformScaling)::Matrix{Residue} = Matrix(inv(A)) * J

"""
    isinvertible(A::ModularMatrix[, options]) -> Bool

Whether `A` has an inverse over its [`base_ring`](@ref).
"""
function isinvertible(A::ModularMatrix, options::MaybeOptions=nothing)::Bool
    try
        inv(A, options)
        return true
    catch e
        e isa NotInvertibleError || rethrow()
        return false
    end
end

same_entries(A::ModularMatrix, B::ModularMatrix)::Bool = corner(A) == corner(B) && Matrix(A) == Matrix(B)
corner(A::ModularMatrix)::Matrix{Residue} = A[1:min(A.order, 8), 1:min(A.order, 8)]

Base.:(==)(A::ModularMatrix, B::ModularMatrix)::Bool = A.base == B.base && A.order == B.order && same_entries(A, B)

# Base's hash of an array may visit every entry, so these matrices are isequal to no other array.
Base.hash(A::ModularMatrix, h::UInt)::UInt = hash(corner(A), hash(A.order, hash(A.base, h)))
Base.isequal(A::ModularMatrix, B::ModularMatrix)::Bool = A == B
Base.isequal(::ModularMatrix, ::AbstractArray)::Bool = false
Base.isequal(::AbstractArray, ::ModularMatrix)::Bool = false

function Base.summary(io::IO, A::ModularMatrix)::Nothing
    shape = A.order < 10^6 ? "$(A.order)×$(A.order) $(description(A))" : "$(description(A)) of order $(A.order)"
    return print(io, shape, " over ", A.base)
end

const LARGEST_SHOWN_WHOLE = 26

function Base.show(io::IO, A::ModularMatrix)::Nothing
    0 < A.order <= LARGEST_SHOWN_WHOLE || return summary(io, A)
    return print(io, '[', join((join(row, ' ') for row in eachrow(Matrix(A))), "; "), ']')
end

function Base.show(io::IO, ::MIME"text/plain", A::ModularMatrix)::Nothing
    summary(io, A)
    isempty(A) && return nothing
    is_whole = A.order <= LARGEST_SHOWN_WHOLE
    cells = string.(is_whole ? Matrix(A) : corner(A))
    width = maximum(length, cells) + 1
    print(io, ':')
    for row in eachrow(cells)
        print(io, '\n', join(lpad.(row, width), ' '), is_whole ? "" : "  …")
    end
    is_whole || print(io, '\n', join(fill(" "^(width - 1) * "⋮", size(cells, 2)), ' '), "  ⋱")
    return nothing
end
