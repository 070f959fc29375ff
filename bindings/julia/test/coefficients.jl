# Integers, residues, fields and polynomials.

@testset "integers of every type" begin
    for x in (0, -1, typemin(Int64), big(2)^63, big(2)^64, -big(2)^64, big(7)^400)
        @test parse_integer(string(x)) == x == RingInv.integer(RingInv.handle_of(x))
    end
    @test cardinality(integers_mod("2^255-19")) == big(2)^255 - 19
    for m in MODULI, T in (Bool, Int8, Int64, UInt64, Int128, UInt128)
        values = [typemin(T), typemax(T)]
        @test coefficients(BigInt, Poly(integers_mod(m), values), 2) == mod.(big.(values), m)
    end
    @test integers_mod(0x07) == integers_mod(Int128(7)) == integers_mod(big(7)) != integers_mod(8)
    @test_throws InvalidArgumentError integers_mod(1)
    @test_throws InvalidArgumentError integers_mod(-5)
    @test_throws InvalidArgumentError parse_integer("1\0")
    @test_throws InvalidArgumentError Poly(integers_mod(5), [1.5])
end

@testset "residues modulo $m" for m in MODULI
    Z, (a, b) = integers_mod(m), random_vector(m, 2)
    @test (characteristic(Z), degree(Z), base_ring(Z(a))) == (m, 1, Z)
    @test plain([Z(a) + Z(b), a - Z(b), Z(a) * b, -Z(a)]) == mod.([a + b, a - b, a * b, -a], m)
    @test BigInt(Z(a)^1000) == powermod(a, 1000, m)
    @test BigInt(1 / Z(5)) == invmod(big(5), m) == BigInt(Z(5)^-1)
    @test Z(m - 1) == -1 && !isequal(Z(1), 1) && Z(1) != integers_mod(m + 1)(1)
    @test_throws NotInvertibleError inv(Z(0))
    @test_throws InvalidArgumentError Z(1) + integers_mod(m + 1)(1)
end

@testset "finite fields" begin
    F = finite_field(2, 8)
    @test plain(defining_polynomial(F)) == digits(0x11b; base=2)
    @test F == finite_field(Poly(integers_mod(2), "x^8 + x^4 + x^3 + x + 1")) != integers_mod(256)
    @test (characteristic(F), cardinality(F), degree(F)) == (2, 256, 8)
    @test all(aes_product(a, Int(inv(F(a)))) == 1 for a in 1:255)
    @test all(Int(F(a) * 0x53 + 7) == xor(aes_product(a, 0x53), 7) for a in 0:255)
    @test Int(finite_field(3, 2)(-5)) == 7
    @test Poly(finite_field(3, 2), [-5]) == Poly(finite_field(3, 2), [big(-5)])
    @test F(1) != 257
    @test string(finite_field(3, 2)) == "Z_3[t]/(t^2 + 1)"
    @test_throws InvalidArgumentError F(256)
    @test_throws InvalidArgumentError finite_field(4, 2)
    @test_throws UnsupportedError defining_polynomial(integers_mod(2))
end

@testset "polynomials modulo $m" for m in MODULI
    Z, a, b = integers_mod(m), [random_vector(m, 90); 1], [1; random_vector(m, 4); 1]
    f, g = Poly(Z, a), Poly(Z, b)
    q, r = @inferred divrem(f, g)
    @test plain(@inferred f * g) == convolve(a, b, m)
    @test plain(coefficients(r, 5)) == remainder(a, b, m)
    @test q * g + r == f && f - r == div(f, g) * g && iszero(-f + f)
    @test plain(g^2) == convolve(b, b, m)
    @test convolve(plain(inv_series(g, 9)), [b; zeros(Int, 9)], m)[1:9] == [1; zeros(Int, 8)]
    @test Poly(Z, string(f)) == f
end

@testset "polynomials" begin
    Z = integers_mod(7)
    x = Poly(Z, "x")
    d, s, t = gcdx(x^2 - 1, x^2 + 2x + 1)
    @test d == x + 1 == s * (x^2 - 1) + t * (x + 1)^2 == gcd(x^2 - 1, 3x + 3)
    @test degree(Poly(Z, [])) == -1
    @test displayed(3x^2 - x + 1) == "3*x^2 + 6*x + 1 over Z_7"
    @test length(displayed(Poly(Z, ones(Int, 1000)))) < 500
    @test poly_from_bytes([0x03, 0x01]) == Poly(integers_mod(2), "x^8 + x + 1")
    @test poly_to_bytes(Poly(integers_mod(2), "x^8 + x + 1"), 3) == [3, 1, 0]
    @test factor(3 * (x + 1)^2 * (x^2 + 1)) == (leading=3, factors=[x + 1 => 2, x^2 + 1 => 1])
    @test_throws InvalidArgumentError coefficients(x, 1)
    @test_throws InvalidArgumentError x^-1
    @test_throws InvalidArgumentError Poly(Z, "1 2")
    @test_throws LimitExceededError x^big(10)^20
end

@testset "periods" begin
    for bits in 17:2:31
        h = digits(bits; base=2)
        f, expected = Poly(integers_mod(2), h), stepped_order([0, 1], h, 2)
        @test (@inferred period(f)) == expected
        @test period_bound(f) == (multiple=expected, cofactor=1)
        @test isprimitive(f) == (expected == 15)
        @test isirreducible(f) == (expected in (5, 15))
    end
    @test period(Poly(integers_mod(10), "x^2 - x - 1")) == stepped_order([0, 1], [-1, -1, 1], 10)
end

@testset "Laurent polynomials" begin
    Z = integers_mod(12)
    f = LaurentPoly(Z, "6x^-1 + 3 + 4x")
    g = @inferred inv(f)
    product = convolve(plain(f), plain(g), 12)
    @test product == (eachindex(product) .== 1 - lowest_exponent(f) - lowest_exponent(g))
    @test f == LaurentPoly(Z, [0, 6, 3, 4], -2) && f * g == 1 && f^-2 == g * g
    @test string(f - 3 + LaurentPoly(Z, "x^-3")) == "4*x + 6*x^-1 + x^-3"
    @test isunit(f) && !isunit(f + 1)
    @test_throws NotInvertibleError inv(f + 1)
    @test_throws LimitExceededError LaurentPoly(Z, [1], big(2)^63)
end
