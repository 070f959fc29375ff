//! The inputs that the benchmarks share.
#![allow(dead_code, reason = "each benchmark uses a part")]

#[path = "../../src/testing.rs"]
mod testing;

use ringinv::{Base, Int, Options, Poly, Ring};
pub use testing::Rng;

pub const P60: &str = "2^60-93";
pub const DEFAULT: &Options = &Options::new();

/// A name, m, n, and the h1 and h0 of x^n + h1·x + h0.
pub type Row = (&'static str, &'static str, usize, i64, i64);

/// The rows of `make race`.
pub const ROWS: [Row; 15] = [
    ("pow2-ntt", "998244353", 1 << 16, 0, -1),
    ("pow2-word", P60, 1 << 16, 0, -1),
    ("smooth-word", P60, 15 << 12, 0, -1),
    ("prime-word", P60, 65537, 0, -1),
    ("rsfplr-word", P60, 50000, -1, 1),
    ("pow2-big", "2^255-19", 4096, 0, -1),
    ("prime-big", "2^255-19", 4099, 0, -1),
    ("f3-power", "3", 59049, 0, -1),
    ("f2-smooth", "2", 3 << 18, 0, -1),
    ("bike-1", "2", 12323, 0, -1),
    ("bike-3", "2", 24659, 0, -1),
    ("ntru", "2048", 677, 0, -1),
    ("falcon", "12289", 1024, 0, 1),
    ("sntrup", "4591", 761, -1, -1),
    ("tiny", "998244353", 13, 0, -1),
];

pub fn zm(m: &str) -> Base {
    Base::zm(m.parse::<Int>().unwrap()).unwrap()
}

pub fn ring(&(_, m, n, h1, h0): &Row) -> Ring {
    Ring::new(&Poly::parse(&zm(m), &format!("x^{n} {h1:+}*x {h0:+}")).unwrap()).unwrap()
}

/// A uniform element.
pub fn element(ring: &Ring, rng: &mut Rng) -> Poly {
    Poly::from_words(ring.base(), &rng.words(ring.degree() * ring.base().words())).unwrap()
}

/// A uniform unit and its inverse, which is checked.
pub fn unit(ring: &Ring) -> (Poly, Poly) {
    let mut rng = Rng(1);
    loop {
        let f = element(ring, &mut rng);
        if let Some(g) = ring.try_invert(&f, DEFAULT).unwrap() {
            assert_eq!(ring.mul(&f, &g).unwrap().to_text().unwrap(), "1");
            return (f, g);
        }
    }
}
