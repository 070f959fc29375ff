# Finds one entry of the inverse of a tridiagonal matrix of order 10^100.
using LinearAlgebra, RingInv

field = integers_mod(1_000_000_007)
n = big(10)^100
A = BandedToeplitz(field, [-1, 2, -1], 1, n)
X = inv(A)

i, j = n ÷ 3, n ÷ 2
println("det(A) = ", det(A))
println("inv(A)[n ÷ 3, n ÷ 2] = ", X[i, j])

# This band, the second difference, has an inverse in closed form.
det(A) == n + 1 || error("the determinant is not n + 1")
X[i, j] == field(i * (n + 1 - j)) / (n + 1) || error("the entry is not i (n + 1 - j) / (n + 1)")
A[j:j, j-1:j+1] * X[j-1:j+1, j-1:j+1] == [0 1 0] || error("row j of A * X is not that of the identity")
