# Quotient rings and automata.

@testset "rings modulo $m" for m in MODULI
    Z, n = integers_mod(m), 6
    general = [random_vector(m, n); 1]
    for (ring, h) in ((cyclic_ring(Z, n), [-1, 0, 0, 0, 0, 0, 1]), (negacyclic_ring(Z, n), [1, 0, 0, 0, 0, 0, 1]),
            (rsfplr_ring(Z, n), [1, -1, 0, 0, 0, 0, 1]), (QuotientRing(Poly(Z, general)), general))
        @test modulus(ring) == Poly(Z, h) && degree(ring) == n
        rows = [[random_vector(m, n) for _ in 1:5]; [zeros(BigInt, n)]]
        elements = ring.(rows)
        for (a, f, batched) in zip(rows, elements, inv_batch(elements))
            @test plain(f * elements[1]) == remainder(convolve(a, rows[1], m), h, m)
            @test isunit(f) == (gcd(determinant(structured(a, h, m)), m) == 1) == (batched !== nothing)
            if isunit(f)
                @test remainder(convolve(a, plain(inv(f)), m), h, m) == [1, 0, 0, 0, 0, 0]
                @test batched == inv(f) == f^-1 == 1 / f
            else
                z = plain(witness(f))
                @test !iszero(z) && iszero(remainder(convolve(a, z, m), h, m))
                @test_throws NotInvertibleError inv(f)
            end
        end
    end
    @test remainder(convolve(inv_circulant(m, [1, 6, 0]), [1, 6], m), [-1, 0, 0, 1], m) == [1, 0, 0]
end

@testset "elements and options" begin
    R = @inferred cyclic_ring(integers_mod(12), 4)
    f = @inferred R("1 + 6x^5")
    order = stepped_order([1, 6], [-1, 0, 0, 0, 1], 12)
    @test displayed(f) == "6*x + 1 in Z_12[x]/(x^4 + 11)"
    @test parent(f) == R && R(Poly(f)) == f && f - 1 + -f == -1
    @test (@inferred coefficients(Int, f)) == [1, 6, 0, 0]
    @test multiplicative_order(f) == order == multiplicative_order_bound(f).multiple
    @test (@inferred f^(order * big(10)^50 + 1)) == f
    for options in (Options(method=:graeffe), Options(method=:unknown_factors), Options(threads=2),
            Options(method=:known_factors, modulus_factors=Dict(2 => 2, 3 => 1), known_primes=[5]))
        @test (@inferred inv(f, options)) * f == 1
        @test !isempty(inversion_plan(R, options))
    end
    @test string(Options(budget=5, modulus_factors=2 => 3)) == "Options(modulus_factors=[2 => 3], budget=5)"
    @test inv_batch(RingElement[]) == []
    @test_throws UnsupportedError inv(f, Options(method=:frobenius))
    @test_throws InvalidArgumentError Options(method=:fastest)
    @test_throws InvalidArgumentError Options(known_primes=[6])
    @test_throws InvalidArgumentError Options(modulus_factors=[2, 3])
    @test_throws InvalidArgumentError f * cyclic_ring(integers_mod(12), 5)(1)
    @test_throws InvalidArgumentError cyclic_ring(integers_mod(12), -1)
    @test_throws LimitExceededError cyclic_ring(integers_mod(12), 2^40)
    @test_throws LimitExceededError cyclic_ring(integers_mod(12), big(10)^100)
    @test_throws BudgetExhaustedError period(Poly(integers_mod(2), "x^137 + x^21 + 1"), Options(budget=0))
end

@testset "$boundary automata" for boundary in (:periodic, :null)
    Z, rule, n = integers_mod(5), [1, 2, 0, 3, 1], 6
    automaton = Automaton(Z, rule, n; boundary=boundary)
    step = banded(rule, 2, n) + (boundary == :periodic) * (banded(rule, 2 + n, n) + banded(rule, 2 - n, n))
    state = random_vector(5, n)
    later = @inferred evolve(automaton, state, 9)
    @test plain(later) == mod.(step^9 * state, 5)
    @test (local_rule(automaton), cell_count(automaton), boundary_kind(automaton)) == (rule, n, boundary)
    @test isreversible(automaton) && determinant(step) % 5 != 0
    @test evolve(automaton, later, -9) == state
    boundary == :periodic && @test evolve(inv(automaton), later, 9) == state
    @test_throws DimensionMismatch evolve(automaton, [1], 1)
end

@testset "automata on the line" begin
    Z = integers_mod(4)
    automaton = Automaton(Z, [2, 1, 0])
    @test convolve(plain(local_rule(inv(automaton))), [2, 1, 0], 4) == [0, 0, 1, 0, 0]
    @test !isreversible(Automaton(Z, [1, 1, 1]))
    @test string(automaton) == "Automaton over Z_4 with rule [2, 1, 0] on the infinite line"
    @test_throws UnsupportedError evolve(automaton, [1], 1)
    @test_throws InvalidArgumentError Automaton(Z, [1, 1])
    @test_throws InvalidArgumentError Automaton(Z, [1], 3; boundary=:mirror)
end
