//! The calls that depend on each cutoff, at sizes on both sides of it.

use crate::integer::{from_words, is_prime_word};
use crate::testing::Rng;
use crate::{Base, Int, Matrix, Method, Options, Poly, Result, Ring, Secret, Toeplitz};

/// What is done at a size n.
#[derive(Clone, Copy, Debug)]
enum Workload {
    /// By an operand of this many times the length.
    Product(usize),
    /// Of a dividend of this many times the length.
    Division(usize),
    /// A product modulo a dense polynomial.
    DenseProduct,
    /// A product modulo a polynomial with this many low terms.
    SparseProduct(usize),
    /// A product modulo x^n - x^(n-1) - 1.
    CrowdedProduct,
    /// A product modulo x^n - 1, with one operand of this length.
    CyclicProduct(usize),
    /// Reducing 4n coefficients modulo x^n - 1.
    Wrap,
    /// Modulo x^n - x + 1: an element of this length to an exponent of this many bits.
    Power(usize, usize),
    /// An inversion modulo x^n - x + 1, which has no structure to use.
    Euclid,
    /// An inversion modulo x^n - 1.
    Cyclic,
    /// The inversion of a secret modulo x^n - 1.
    SecretCyclic,
    /// The same modulo a polynomial with this many low terms.
    SecretSparse(usize),
    /// An inversion modulo x^n - 1 by the conjugate norm.
    Conjugate,
    /// Modulo x^n - x + 1.
    Determinant,
    /// Modulo x^n - 1.
    CyclicDeterminant,
    /// From n terms with a recurrence of this degree.
    Recurrence(usize),
    Factor,
    /// A Toeplitz system of this bandwidth.
    Solve,
}

#[derive(Debug)]
pub struct Case {
    characteristic: String,
    /// The degree of the field, or 1 for Z_m.
    degree: usize,
    work: Workload,
    n: usize,
}

pub type Call = Box<dyn Fn() -> Result<Poly>>;

const P20: &str = "1000003";
const P60: &str = "2^60-93";
const P64: &str = "2^64-59";
const P255: &str = "2^255-19";
/// An even modulus has no kernels in lanes, on any CPU.
const EVEN_256: &str = "2^256-38";

fn next_prime(n: usize) -> usize {
    (n..).find(|&n| is_prime_word(n as u64)).unwrap_or(n)
}

/// The cases that depend on the cutoff called `name`, for a value near `value`.
pub fn workload(name: &str, value: usize) -> Vec<Case> {
    use Workload::*;
    let around = [45, 60, 85, 120, 165, 220].map(|percent| (value * percent / 100).max(2));
    let primes = around.map(next_prime);
    let twice_primes = around.map(|n| 2 * next_prime(n / 2));
    let far = [11 * value, 17 * value];
    let case =
        |m: &str, degree: usize, work: Workload, n: usize| Case { characteristic: m.into(), degree, work, n };
    let over_field =
        |m: &str, degree, work, sizes: &[usize]| sizes.iter().map(|&n| case(m, degree, work, n)).collect();
    let cases = |m: &str, work, sizes: &[usize]| over_field(m, 1, work, sizes);
    let each = |m: &str, n: usize, work: &dyn Fn(usize) -> Workload| {
        around.map(|size| case(m, 1, work(size), n)).into()
    };
    match name {
        "NARROW_TRANSFORM" => cases(P20, Product(1), &around),
        "SHORT_TRANSFORM" => cases("257", Product(1), &around),
        "TERNARY_TRANSFORM" | "TERNARY_PLANES" => cases("3", Product(1), &around),
        "TERNARY_SUMS" => cases("3", Determinant, &[5000, 20_000]),
        "WORD_TRANSFORM" => cases(P64, Product(1), &around),
        "LIMB_TRANSFORM" => cases(P60, Product(1), &around),
        "MULTIWORD_TRANSFORM" => cases(EVEN_256, Product(1), &around),
        "LANE_TRANSFORM" => cases(P255, Product(1), &around),
        "RESIDUE_BITS" => {
            around.map(|bits| case(&format!("2^{}+1", bits.max(70)), 1, Product(1), 300)).into()
        }
        "ADDITIVE_WORDS" => cases("2", Product(1), &around.map(|words| 64 * words)),
        "BINARY_TRANSFORM" => cases("2", Euclid, &[100_000.max(8 * value), 100_000.max(13 * value)]),
        "PIECE_RATIO" => cases(P20, Product(30), &[600, 900]),
        "LEAST_PIECE" => cases(P20, Product(200), &[50, 90]),

        "SPARSE_TERMS" => each(P20, 1000, &SparseProduct),
        "SPARSE_SPACING" => cases(P255, SparseProduct(8), &around.map(|ratio| 8 * ratio + 1)),
        "BINARY_SPARSE_SPACING" => cases("2", SparseProduct(16), &around.map(|ratio| 16 * ratio + 1)),
        "SPARSE_BLOCK" => cases(P20, CrowdedProduct, &[700, 3000]),
        "BINARY_SPARSE_BLOCK" => cases("2", CrowdedProduct, &[7000, 30000]),
        "HORNER_DEGREE" => cases(P20, Wrap, &around),
        "NARROW_TABLE" => cases(P20, DenseProduct, &around),
        "WORD_TABLE" => cases(P60, DenseProduct, &around),
        "SPARSE_TABLE_RATIO" => cases(P20, SparseProduct(2), &[6, 10, 14, 20, 28]),
        "SHORT_BINARY" => cases("2", DenseProduct, &around),
        "WRAP_EXCESS" => each(P20, 1500, &|ratio| CyclicProduct(1500 / ratio)),
        "POWER_WRAP_EXCESS" => each(P20, 2048, &|ratio| CyclicProduct(2048 / ratio)),
        "WINDOW_EXPONENT" => each(P20, 200, &|bits| Power(200, bits)),
        "WINDOW_DENSITY" => each(P20, 400, &|ratio| Power(400 / ratio, 100)),
        // This one bounds memory, and no time tells where it should be.
        "WINDOW_WORDS" => cases(P20, Power(200, 100), &[200]),
        "BINARY_DIVISION" => cases("2", Division(2), &around),
        "TERNARY_DIVISION" => cases("3", Division(2), &around),
        "VECTOR_DIVISION" => cases(P20, Division(2), &around),
        "WORD_DIVISION" => cases(P64, Division(2), &around),
        "LANE_DIVISION" => cases(P255, Division(2), &around),
        "LANE_DIVISION_WORK" => cases("2^127-1", Division(2), &around.map(|work| work / 4 + 3)),
        "MULTIWORD_DIVISION" => cases(EVEN_256, Division(2), &around),
        "NEWTON_DIVISION" => over_field("2", 13, Division(2), &around),
        "DIVISION_BLOCK" => over_field("2", 13, Division(100), &[20, 70]),

        "GENERIC_EUCLID" => over_field("2", 128, Euclid, &far),
        "STEPS_LANES" => cases(P255, Euclid, &far.map(|n| n.max(200))),
        "FINISH_LANES" => cases(P255, Euclid, &around),
        "BINARY_STEPS" => cases("2", Euclid, &[100_000.max(19 * value), 100_000.max(31 * value)]),
        "STEPS_SHORT" => cases("4591", Euclid, &far.map(|n| n.max(3100))),
        "STEPS_LONG" => cases("998244353", Euclid, &far.map(|n| n.max(800))),
        "STEPS_SCALAR" => cases(P64, Euclid, &far.map(|n| n.max(800))),
        "BINARY_FINISH" | "BOTH_ENDS_DEGREE" => cases("2", Euclid, &around),
        "FINISH_SHORT" => cases("4591", Euclid, &around),
        "FINISH_LONG" => cases("998244353", Euclid, &around),
        "FINISH_SCALAR" => cases(P64, Euclid, &around),

        "WORD_HALVING" => cases(P20, Cyclic, &twice_primes),
        "TERNARY_DIVSTEPS_LEAST" => cases("3", Euclid, &around),
        "TERNARY_DIVSTEPS_MOST" => cases("3", Euclid, &around.map(|n| n.max(50))),
        "BINARY_LIFTING" => cases("2", Cyclic, &twice_primes),
        "NORM" => cases(P60, Cyclic, &around.map(|n| 3 * next_prime(n / 3))),
        "CHIRP" => {
            let prime_with_roots =
                |n: usize| (1 << 30..).map(|k| 2 * k * n + 1).find(|&p| next_prime(p) == p);
            let with_roots = |n: usize| case(&prime_with_roots(n).unwrap_or(3).to_string(), 1, Cyclic, n);
            around.map(next_prime).map(with_roots).into()
        }
        "NEWTON_CHARACTERISTIC" => {
            around.map(next_prime).map(|p| case(&p.to_string(), 1, Cyclic, p * next_prime(8000 / p))).into()
        }
        "WORD_CONJUGATE_DEGREE" => cases(P60, Cyclic, &primes.map(|n| n.max(701))),
        "FIELD_CONJUGATE_DEGREE" => over_field("2", 8, Cyclic, &primes),
        "MULTIWORD_CONJUGATE_DEGREE" => cases(P255, Cyclic, &primes.map(|n| n.max(11))),
        "SYMMETRIC_PRODUCT_DEGREE" => cases(P60, Conjugate, &primes),
        "NEWTON_DEGREE_RATIO" => cases("67", Cyclic, &around.map(|ratio| 67 * next_prime(2 * ratio))),
        "FROBENIUS_FIRST_CHARACTERISTIC" => {
            [2, 3, 5, 7].map(|p| case(&p.to_string(), 1, Cyclic, 44 * p * p * p * p)).into()
        }
        "GENERIC_EUCLID_WEIGHT" => cases(P255, Cyclic, &[6, 9, 15, 21, 55]),
        // These bound the making of a plan, which the tuner does not time.
        "CHIRP_BITS" => cases("2^89-1", Cyclic, &[17]),
        "TRIAL_PRIMES_PER_DEGREE" | "TRIAL_PRIMES_LEAST" | "TRIAL_PRIMES_MOST" => {
            cases("101*1009", Euclid, &[20, 300])
        }

        "NARROW_LIFT" => cases("2048", Cyclic, &primes),
        "BYTE_LEAF" | "SHORT_LEAF" => cases("2048", Cyclic, &[401, 563, 727, 907, 1213]),

        "EVEN_TABLE_KRONECKER" => over_field("2", 8, Product(1), &around),
        "ODD_TABLE_KRONECKER" => over_field("3", 3, Product(1), &around.map(|n| 3 * n)),
        "PACKED_KRONECKER" => over_field("2", 100, Product(1), &around),
        "DIGITS_KRONECKER" => over_field(P20, 3, Product(1), &around),
        "LONG_ELEMENT" => around.map(|degree| case("3", degree, Euclid, 4)).into(),

        "SECRET_NARROW_TRANSFORM" => cases(P20, SecretCyclic, &primes),
        "SECRET_BINARY_HALVING" => cases("2", SecretCyclic, &twice_primes),
        "SECRET_TERNARY_HALVING" => cases("3", SecretCyclic, &twice_primes),
        "SECRET_SHORT_HALVING" => cases("4591", SecretCyclic, &twice_primes),
        "SECRET_NEWTON_CHARACTERISTIC" => around
            .map(|p| next_prime(p.max(5)))
            .map(|p| case(&p.to_string(), 1, SecretCyclic, p * next_prime(2000 / p)))
            .into(),
        "SECRET_BINARY_CONJUGATE" => cases("2", SecretCyclic, &primes),
        "SECRET_TERNARY_CONJUGATE" => cases("3", SecretCyclic, &primes),
        "SECRET_SHORT_CONJUGATE" => cases("4591", SecretCyclic, &primes),
        "SECRET_LONG_CONJUGATE" => cases(P60, SecretCyclic, &primes),
        "SECRET_BINARY_JUMPS" => cases("2", SecretSparse(2), &around),
        "SECRET_TERNARY_JUMPS" => cases("3", SecretSparse(2), &around),
        "SECRET_SHORT_JUMPS" => cases("4591", SecretSparse(2), &around),
        "SERIES_TERMS" => each("4591", 700, &SecretSparse),

        "WORD_DESCENT_DEGREE" => cases(P60, CyclicDeterminant, &twice_primes),
        "LAST_CALL_DEGREE" => cases(P60, Determinant, &around),
        "LEAST_REACH" => cases("101^9", Determinant, &[200, 500]),
        "FEW_COEFFICIENTS" => each(P60, 1000, &|fewer| Recurrence(500 - fewer)),
        "TINY_FACTORING" => cases("3", Factor, &around),
        "ROWS_PER_PRODUCT" => cases(P20, Factor, &[60, 200]),
        "STEPPED_DEGREE" => cases(P60, Solve, &around),
        _ => panic!("{name} has no workload"),
    }
}

impl Case {
    /// Sets the case up, and returns the call.
    pub fn prepare(&self) -> Result<Call> {
        const ORDER: usize = 4000;
        let n = self.n;
        let options = Options::new();
        let m = self.characteristic.parse::<Int>()?;
        let base =
            if self.degree == 1 { Base::zm(m)? } else { Base::fq_of_degree(&m, self.degree, &options)? };
        let mut rng = Rng(n as u64);
        let mut draw = |len: usize| random(&base, len, &mut rng);
        let monic = |low: Poly| low.add(&Poly::new(&base, base.power_of_x(n)?));
        let product = |ring: Ring, f: Poly, g: Poly| -> Call { Box::new(move || ring.mul(&f, &g)) };
        let sparse = |terms: usize| Ring::new(&monic(Poly::from_words(&base, &ones(&base, terms))?)?);
        let mut f = draw(n)?;
        Ok(match self.work {
            Workload::Product(ratio) => {
                let g = draw(ratio * n)?;
                Box::new(move || f.mul(&g))
            }
            Workload::Division(ratio) => {
                let g = draw(ratio * n)?;
                let f = monic(f)?;
                Box::new(move || Ok(g.div_rem(&f, &options)?.1))
            }
            Workload::DenseProduct => product(Ring::new(&monic(draw(n)?)?)?, f, draw(n)?),
            Workload::SparseProduct(terms) => product(sparse(terms)?, f, draw(n)?),
            Workload::CrowdedProduct => {
                product(Ring::new(&Poly::parse(&base, &format!("x^{n} - x^{} - 1", n - 1))?)?, f, draw(n)?)
            }
            Workload::CyclicProduct(len) => product(Ring::cyclic(&base, n)?, f, draw(len)?),
            Workload::Wrap => {
                let ring = Ring::cyclic(&base, n)?;
                let long = draw(4 * n)?;
                Box::new(move || ring.reduce(&long))
            }
            Workload::Power(len, bits) => {
                let ring = Ring::rsfplr(&base, n)?;
                let element = draw(len)?;
                let exponent = Int::from_biguint(from_words(&rng.words(bits / 64 + 1)) >> (64 - bits % 64));
                Box::new(move || ring.pow(&element, &exponent, &options))
            }
            Workload::Conjugate => {
                let ring = Ring::cyclic(&base, n)?;
                let mut forced = options;
                forced.set_method(Method::ConjugateNorm);
                Box::new(move || ring.invert(&f, &forced))
            }
            Workload::Determinant | Workload::CyclicDeterminant => {
                let structured = matches!(self.work, Workload::CyclicDeterminant);
                let ring = if structured { Ring::cyclic(&base, n)? } else { Ring::rsfplr(&base, n)? };
                let matrix = Matrix::new(&ring, &f)?;
                Box::new(move || Poly::from_words(ring.base(), &matrix.det(&options)?))
            }
            Workload::Recurrence(degree) => {
                let terms = Ring::new(&Poly::new(&base, base.power_of_x(n)?))?
                    .invert(&draw(degree + 1)?, &options)?;
                Box::new(move || terms.recurrence(n, &options))
            }
            Workload::Factor => Box::new(move || Ok(f.factor(&options)?.factors()[0].0.clone())),
            Workload::Solve => {
                let matrix = Toeplitz::new(&f, n / 2, &ORDER.into())?;
                let g = draw(ORDER)?;
                Box::new(move || matrix.solve(&g, &options))
            }
            Workload::Euclid | Workload::Cyclic | Workload::SecretCyclic | Workload::SecretSparse(_) => {
                let ring = match self.work {
                    Workload::Euclid => Ring::rsfplr(&base, n)?,
                    Workload::SecretSparse(terms) => sparse(terms)?,
                    _ => Ring::cyclic(&base, n)?,
                };
                while !ring.is_unit(&f, &options)? {
                    f = draw(n)?;
                }
                if matches!(self.work, Workload::Euclid | Workload::Cyclic) {
                    return Ok(Box::new(move || ring.invert(&f, &options)));
                }
                let secret = Secret::from_words(&ring, &f.to_words(n)?)?;
                Box::new(move || {
                    let mut words = vec![0; n];
                    secret.invert()?.0.to_words(&mut words)?;
                    Poly::from_words(ring.base(), &words)
                })
            }
        })
    }
}

/// The words of `len` coefficients 1.
fn ones(base: &Base, len: usize) -> Vec<u64> {
    (0..len * base.words()).map(|i| u64::from(i.is_multiple_of(base.words()))).collect()
}

/// Coefficients with fewer bits than the size of the base, so that they are valid in any.
fn random(base: &Base, len: usize, rng: &mut Rng) -> Result<Poly> {
    let top_bits = (base.size().bits() - 2) % 64 + 1;
    let mut words = rng.words(len * base.words());
    for element in words.chunks_exact_mut(base.words()) {
        element[base.words() - 1] >>= 64 - top_bits;
    }
    Poly::from_words(base, &words)
}
