//! Each cutoff moves work from one algorithm to another, and no side of it may change a result.

use crate::kernel::cpu::at_each_level;
use crate::kernel::cutoffs;
use crate::testing::Rng;
use crate::{Base, Int, Options, Poly, Ring};

/// Inverses in rings that between them reach every step, checked by multiplying back.
fn inverses() -> Vec<Option<Poly>> {
    let (mut rng, mut results) = (Rng(1), Vec::new());
    let rings = [
        ("2", 640),
        ("2", 1031),
        ("3", 243),
        ("3", 1201),
        ("67", 603),
        ("1009", 63),
        ("2048", 127),
        ("12289", 256),
        ("2^61-1", 151),
        ("2^61-1", 1050),
        ("2^64", 96),
        ("2^89-1", 105),
        ("2^89-1", 89),
    ];
    for (m, n) in rings {
        let ring = Ring::cyclic(&Base::zm(m.parse::<Int>().unwrap()).unwrap(), n).unwrap();
        for _ in 0..3 {
            let f = Poly::from_words(ring.base(), &rng.words(n * ring.base().words())).unwrap();
            let inverse = ring.try_invert(&f, &Options::new()).unwrap();
            assert!(inverse.iter().all(|g| ring.mul(&f, g).unwrap().to_words(1).unwrap()[0] == 1));
            results.push(inverse);
        }
    }
    results
}

#[test]
fn no_cutoff_and_no_cpu_level_changes_a_result() {
    let expected = inverses();
    assert!(expected.iter().flatten().count() > 20);
    at_each_level(|level| assert!(inverses() == expected, "{level:?}"));
    for (cutoff, value) in cutoffs::ALL.iter().flat_map(|cutoff| [(cutoff, 1), (cutoff, 1 << 11)]) {
        assert!(cutoff.with(value, inverses) == expected, "{} = {value}", cutoff.name);
    }
}
