# Runs a cellular automaton 10^30 steps forwards, and then backwards to where it began.
using RingInv

draw(state) = println(join(iszero(cell) ? '.' : '#' for cell in state))

# Rule 150 sets each cell to the sum of itself and its two neighbours, modulo 2.
rule150 = Automaton(integers_mod(2), [1, 1, 1], 61)
isreversible(rule150) || error("rule 150 is reversible on any ring whose size is no multiple of 3")

start = [i in (29, 31, 32) for i in 1:61]
steps = big(10)^30
scrambled = evolve(rule150, start, steps)
draw(scrambled)

println("is the state after 10^30 steps. Going back, the last eight steps are")
foreach(remaining -> draw(evolve(rule150, scrambled, remaining - steps)), 7:-1:0)

evolve(rule150, scrambled, -steps) == start || error("running backwards missed the start")
evolve(inv(rule150), scrambled, steps) == start || error("the inverse rule missed the start")
