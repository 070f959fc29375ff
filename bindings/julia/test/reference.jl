# Schoolbook arithmetic on plain integers, to test against.

const MODULI = BigInt[2, 12, 998244353, big(2)^64, big(2)^127 - 1, 3 * big(2)^200]

random_vector(m, n) = BigInt[rand(RNG, 0:big(m)-1) for _ in 1:n]
plain(x) = BigInt.(x)
plain(f::Union{Poly,RingElement,LaurentPoly}) = coefficients(BigInt, f)

function convolve(f, g, m)
    product = zeros(BigInt, length(f) + length(g) - 1)
    for i in eachindex(f), j in eachindex(g)
        product[i+j-1] += big(f[i]) * g[j]
    end
    return mod.(product, m)
end

# f modulo m and the monic h, padded to the degree of h.
function remainder(f, h, m)
    n = length(h) - 1
    rest = BigInt[f; zeros(BigInt, n)]
    for top in length(rest):-1:n+1
        rest[top-n:top] -= rest[top] * h
    end
    return mod.(rest[1:n], m)
end

# Row i holds x^(i-1) f.
structured(f, h, m) = BigInt[remainder([zeros(BigInt, i - 1); f], h, m)[j] for i in eachindex(f), j in eachindex(f)]
banded(band, lower, n) = BigInt[get(band, j - i + lower + 1, 0) for i in 1:n, j in 1:n]

# Bareiss's elimination, over the integers.
function determinant(matrix)
    a, previous, n = copy(matrix), big(1), size(matrix, 1)
    for k in 1:n
        pivot = findnext(!iszero, a[:, k], k)
        pivot === nothing && return big(0)
        pivot == k || ((a[k, :], a[pivot, :]) = (-a[pivot, :], a[k, :]))
        for i in k+1:n, j in k+1:n
            a[i, j] = (a[i, j] * a[k, k] - a[i, k] * a[k, j]) ÷ previous
        end
        previous = a[k, k]
    end
    return previous
end

# The least P with f^P = 1, by stepping.
function stepped_order(f, h, m)
    power, count = remainder(f, h, m), 1
    while power != remainder([1], h, m)
        power, count = remainder(convolve(power, f, m), h, m), count + 1
    end
    return count
end

function aes_product(a, b)
    product = 0
    for bit in 7:-1:0
        product = xor(product << 1, product >= 0x80 ? 0x11b : 0, isodd(b >> bit) ? a : 0)
    end
    return product
end

# The exception that `work` throws.
function caught(work)
    try
        work()
    catch e
        return e
    end
    return nothing
end

displayed(x) = sprint(show, MIME"text/plain"(), x; context=:limit => true)
