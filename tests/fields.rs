//! Finite fields, against digit-by-digit arithmetic and dense elimination.

mod common;

use common::*;
use num_bigint::BigUint;
use ringinv::{Base, ErrorKind, Method, Poly, Ring, limits};

const METHODS: [Method; 6] = [
    Method::Auto,
    Method::UnknownFactors,
    Method::Graeffe,
    Method::Frobenius,
    Method::Transform,
    Method::Norm,
];

fn field(p: &str, degree: usize) -> Base {
    Base::fq_of_degree(&int(p), degree, DEFAULT).unwrap()
}

/// A field with a random dense defining polynomial.
fn dense_field(p: &str, degree: usize, rng: &mut Rng) -> Base {
    let candidates = std::iter::repeat_with(|| random(&zm(p), degree + 1, rng));
    candidates.filter(|f| f.len() > degree).find_map(|f| Base::fq(&f).ok()).unwrap()
}

/// F_q as schoolbook arithmetic on polynomials over Z_p.
struct Model {
    p: BigUint,
    defining: Poly,
}

impl Model {
    fn new(base: &Base) -> Self {
        Self { p: big(&base.characteristic().to_words()), defining: base.defining_polynomial().unwrap() }
    }

    fn digits(&self, mut value: BigUint) -> Poly {
        let mut digits = Vec::new();
        while value != BigUint::ZERO {
            digits.push(&value % &self.p);
            value /= &self.p;
        }
        from_coefficients(self.defining.base(), &digits)
    }

    /// Σ a·b over encoded pairs.
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a BigUint, &'a BigUint)>) -> BigUint {
        let mut sum = vec![BigUint::ZERO; 2 * self.defining.len()];
        for (a, b) in pairs {
            let product = schoolbook_product(&self.digits(a.clone()), &self.digits(b.clone()));
            sum.iter_mut()
                .zip(coefficients(&product, product.len()))
                .for_each(|(sum, c)| *sum = (&*sum + c) % &self.p);
        }
        let rest = schoolbook_remainder(&from_coefficients(self.defining.base(), &sum), &self.defining);
        coefficients(&rest, rest.len()).iter().rfold(BigUint::ZERO, |value, digit| value * &self.p + digit)
    }

    /// Checks some coefficients of `product` = f·g modulo x^n - 1.
    fn check_cyclic(&self, f: &Poly, g: &Poly, product: &Poly, n: usize) {
        let [a, b, c] = [f, g, product].map(|f| coefficients(f, n));
        for k in [0, n / 2, n - 1] {
            let expected = self.dot((0..n).map(|i| (&a[i], &b[(n + k - i) % n])));
            assert_eq!(c[k], expected, "{}, n = {n}, coefficient {k}", f.base());
        }
    }
}

/// A small field as tables of the model's sums and products.
struct Small {
    sums: Vec<Vec<u64>>,
    products: Vec<Vec<u64>>,
}

impl Small {
    fn new(base: &Base, q: u64) -> Self {
        let (model, one) = (Model::new(base), BigUint::from(1u32));
        let table = |entry: &dyn Fn(&BigUint, &BigUint) -> BigUint| {
            (0..q)
                .map(|a| (0..q).map(|b| entry(&a.into(), &b.into()).try_into().unwrap()).collect())
                .collect()
        };
        Self {
            sums: table(&|a, b| model.dot([(a, &one), (b, &one)])),
            products: table(&|a, b| model.dot([(a, b)])),
        }
    }

    /// The factor c with a + c·b = 0, for a nonzero b.
    fn cancelling(&self, a: u64, b: u64) -> u64 {
        self.products[b as usize].iter().position(|&x| self.sums[a as usize][x as usize] == 0).unwrap() as u64
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: u64) {
        a.iter_mut()
            .zip(b)
            .for_each(|(a, &b)| *a = self.sums[*a as usize][self.products[c as usize][b as usize] as usize]);
    }

    /// The rows x^i·f modulo the monic h.
    fn matrix(&self, f: &[u64], h: &[u64]) -> Vec<Vec<u64>> {
        let next = |row: &Vec<u64>| {
            let mut shifted = [&[0], &row[..]].concat();
            self.add_scaled(&mut shifted, h, self.cancelling(row[f.len() - 1], 1));
            Some(shifted[..f.len()].to_vec())
        };
        std::iter::successors(Some(f.to_vec()), next).take(f.len()).collect()
    }

    fn is_regular(&self, mut rows: Vec<Vec<u64>>) -> bool {
        (0..rows.len()).all(|j| {
            let Some(found) = rows.iter().position(|row| row[j] != 0) else { return false };
            let pivot = rows.swap_remove(found);
            for row in &mut rows {
                let factor = self.cancelling(row[j], pivot[j]);
                self.add_scaled(row, &pivot, factor);
            }
            true
        })
    }
}

#[test]
fn every_small_polynomial_agrees_with_dense_elimination() {
    let mut applied = [0; METHODS.len()];
    for (base, q, longest) in [(field("2", 2), 4, 6), (field("2", 3), 8, 4), (field("3", 2), 9, 4)] {
        let small = Small::new(&base, q);
        let makers = [Ring::cyclic, Ring::negacyclic, Ring::rsfplr];
        let twisted = |n: usize| Ring::new(&poly(&base, &[&[3], &vec![0; n - 1][..], &[1]].concat()));
        for ring in (1..=longest)
            .flat_map(|n| makers.map(|make| make(&base, n)).into_iter().chain([twisted(n)]))
            .flatten()
        {
            let n = ring.degree();
            let h = ring.modulus().unwrap().to_words(n + 1).unwrap();
            let methods = (0..METHODS.len()).filter(|&i| ring.plan(&forcing(METHODS[i])).is_ok());
            let methods: Vec<_> =
                methods.inspect(|&i| applied[i] += 1).map(|i| forcing(METHODS[i])).collect();
            for row in all_vectors(q, n) {
                let (f, matrix) = (Poly::from_words(&base, &row).unwrap(), small.matrix(&row, &h));
                let inverse = ring.try_invert(&f, DEFAULT).unwrap();
                if let Some(g) = &inverse {
                    let mut product = vec![0; n];
                    matrix
                        .iter()
                        .zip(g.to_words(n).unwrap())
                        .for_each(|(row, c)| small.add_scaled(&mut product, row, c));
                    assert_eq!(Poly::from_words(&base, &product).unwrap(), poly(&base, &[1]));
                }
                assert_eq!(inverse.is_some(), small.is_regular(matrix), "{base}, h = {h:?}, f = {row:?}");
                methods.iter().for_each(|options| assert_eq!(ring.try_invert(&f, options).unwrap(), inverse));
            }
        }
    }
    assert!(applied.iter().all(|&rings| rings > 0), "{applied:?}");
}

#[test]
fn the_thesis_example_over_f9() {
    let base = field("3", 2);
    let inverses: [&[i64]; 3] = [
        &[0, 2, 2],
        &[1, 2, 0, 2, 2, 1, 0, 1, 1],
        &[0, 2, 2, 1, 0, 1, 1, 2, 0, 2, 2, 1, 0, 1, 1, 2, 0, 2, 2, 1, 0, 1, 1, 2, 0, 2, 2],
    ];
    for (inverse, method) in
        inverses.iter().flat_map(|g| [Method::Auto, Method::Frobenius].map(|method| (g, method)))
    {
        let ring = Ring::cyclic(&base, inverse.len()).unwrap();
        assert_eq!(ring.invert(&poly(&base, &[2, 1, 1]), &forcing(method)).unwrap(), poly(&base, inverse));
    }
}

#[test]
fn published_inverses_over_fields() {
    let cases: Vec<_> =
        known_answers("inverse").into_iter().filter(|case| case["field"].is_array()).collect();
    assert!(cases.iter().any(|case| case["id"] == "aes-mixcolumns"));
    for case in cases {
        let base = Base::fq(&listed(&zm(case["m"].as_str().unwrap()), &case["field"])).unwrap();
        let ring = Ring::new(&listed(&base, &case["h"])).unwrap();
        assert_eq!(ring.invert(&listed(&base, &case["f"]), DEFAULT).unwrap(), listed(&base, &case["expect"]));
    }
}

/// Each form of field, on both sides of each change of form or of width.
fn many_fields(rng: &mut Rng) -> Vec<Base> {
    let binary = [1, 2, 8, 12, 13, 33, 63, 64, 65, 128, 129, 233].map(|degree| ("2", degree));
    let odd =
        [("3", 1), ("3", 7), ("3", 8), ("3", 41), ("61", 2), ("67", 2), ("998244353", 4), ("2^64-59", 3)];
    let wide = [("2^64+13", 1), ("2^127-1", 2), ("2^255-19", 3)];
    let sizes = binary.into_iter().chain(odd).chain(wide);
    sizes.flat_map(|(p, degree)| [field(p, degree), dense_field(p, degree, rng)]).collect()
}

#[test]
fn products_and_inverses_agree_with_the_model() {
    let mut rng = Rng(1);
    for base in many_fields(&mut rng) {
        let model = Model::new(&base);
        let lengths: &[usize] = if base.degree() < 20 { &[1, 2, 7, 45, 128, 211] } else { &[1, 2, 7, 16] };
        for &n in lengths {
            let ring = Ring::cyclic(&base, n).unwrap();
            let (f, largest) =
                (random(&base, n, &mut rng), from_coefficients(&base, &vec![size(&base) - 1u32; n]));
            model.check_cyclic(&f, &largest, &ring.mul(&f, &largest).unwrap(), n);
            model.check_cyclic(&largest, &largest, &ring.mul(&largest, &largest).unwrap(), n);
            for ring in [ring, Ring::negacyclic(&base, n).unwrap()] {
                let mut draw = std::iter::repeat_with(|| random(&base, n, &mut rng));
                let (f, g) =
                    draw.find_map(|f| ring.try_invert(&f, DEFAULT).unwrap().map(|g| (f, g))).unwrap();
                let (_, rest) = f.mul(&g).unwrap().div_rem(&ring.modulus().unwrap(), DEFAULT).unwrap();
                assert_eq!(rest, poly(&base, &[1]), "{base}, n = {n}");
                assert_eq!(ring.invert(&f, &forcing(Method::UnknownFactors)).unwrap(), g);
            }
        }
    }
}

#[test]
fn frobenius_lifting_conjugates_the_coefficients() {
    let mut rng = Rng(2);
    let cases = [
        ("2", 2, 3072),
        ("2", 8, 96),
        ("2", 128, 24),
        ("3", 2, 1458),
        ("3", 9, 54),
        ("5", 3, 375),
        ("101", 2, 202),
    ];
    for (p, degree, n) in cases {
        let base = dense_field(p, degree, &mut rng);
        let twisted =
            Ring::new(&poly(&base, &[&[p.parse().unwrap()], &vec![0; n - 1][..], &[1]].concat())).unwrap();
        for (i, ring) in
            [Ring::cyclic(&base, n).unwrap(), Ring::negacyclic(&base, n).unwrap(), twisted].iter().enumerate()
        {
            let mut draw = std::iter::repeat_with(|| random(&base, n, &mut rng));
            let f = draw.find(|f| ring.is_unit(f, DEFAULT).unwrap()).unwrap();
            let g = ring.invert(&f, &forcing(Method::Frobenius)).unwrap();
            assert_eq!(ring.mul(&f, &g).unwrap(), poly(&base, &[1]), "{base}, n = {n}");
            if i == 0 {
                Model::new(&base).check_cyclic(&f, &g, &poly(&base, &[1]), n);
            }
        }
    }
}

#[test]
fn fields_of_large_degree() {
    let mut rng = Rng(3);
    // Published irreducible trinomials, of the kind that is slowest to reduce by.
    for (p, degree, middle, constant) in [("2", 3217, 3150, 1), ("3", 509, 358, 2)] {
        let mut defining = vec![0; degree + 1];
        (defining[0], defining[middle], defining[degree]) = (constant, 1, 1);
        let base = Base::fq(&poly(&zm(p), &defining)).unwrap();
        let (ring, f) = (Ring::cyclic(&base, 6).unwrap(), random(&base, 6, &mut rng));
        Model::new(&base).check_cyclic(&f, &ring.invert(&f, DEFAULT).unwrap(), &poly(&base, &[1]), 6);
    }
}

#[test]
fn the_chosen_polynomial_is_the_documented_one() {
    let lower = |p: &str, degree: usize| {
        field(p, degree).defining_polynomial().unwrap().to_words(degree + 1).unwrap()
    };
    assert_eq!(lower("2", 8), [1, 1, 0, 1, 1, 0, 0, 0, 1]);
    assert_eq!(lower("2", 128), [&[1, 1, 1, 0, 0, 0, 0, 1], &[0; 120][..], &[1]].concat());
    for (p, degree) in
        [2u64, 3, 5, 7, 13, 37].into_iter().flat_map(|p| (1..=4).map(move |degree| (p, degree)))
    {
        let prime = Base::zm(p).unwrap();
        let monic = |tail: &[u64]| Poly::from_words(&prime, &[tail, &[1]].concat()).unwrap();
        let irreducible = |tail: &Vec<u64>| {
            let mut divisors = (1..=degree / 2).flat_map(|d| all_vectors(p, d));
            divisors.all(|d| !schoolbook_remainder(&monic(tail), &monic(&d)).is_zero())
        };
        let first = (1..=p).find_map(|bound| all_vectors(bound, degree).find(irreducible)).unwrap();
        assert_eq!(field(&p.to_string(), degree).defining_polynomial().unwrap(), monic(&first));
    }
}

#[test]
fn fields_are_compared_by_their_monic_polynomial() {
    let make = |values: &[i64]| Base::fq(&poly(&zm("3"), values)).unwrap();
    assert_eq!(make(&[2, 0, 2]), field("3", 2));
    assert_ne!(make(&[2, 1, 1]), field("3", 2));
    let foreign = poly(&make(&[2, 1, 1]), &[1]).add(&poly(&field("3", 2), &[1]));
    assert_eq!(foreign.unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn encodings_stop_at_the_size() {
    for base in many_fields(&mut Rng(4)) {
        let mut words = size(&base).to_u64_digits();
        if words.len() == base.words() {
            assert_eq!(Poly::from_words(&base, &words).unwrap_err().kind(), ErrorKind::InvalidArgument);
        }
        words = (size(&base) - 1u32).to_u64_digits();
        assert_eq!(Poly::from_words(&base, &words).unwrap().to_words(1).unwrap(), words);
    }
}

#[test]
fn what_makes_no_field_is_refused() {
    let kind = |result: ringinv::Result<Base>| result.unwrap_err().kind();
    // The last is a product of two irreducible cubics.
    for (m, values) in [("5", &[][..]), ("5", &[2]), ("5", &[1, 0, 1]), ("6", &[1, 1]), ("2", &[1; 7])] {
        assert_eq!(kind(Base::fq(&poly(&zm(m), values))), ErrorKind::InvalidArgument);
    }
    assert_eq!(kind(Base::fq(&poly(&field("2", 2), &[2, 1, 1]))), ErrorKind::InvalidArgument);
    for (p, degree) in [("1", 2), ("-3", 2), ("9", 2), ("2^64", 1), ("3", 0)] {
        assert_eq!(kind(Base::fq_of_degree(&int(p), degree, DEFAULT)), ErrorKind::InvalidArgument);
    }
    for (p, degree) in [("2", limits::MAX_EXTENSION_DEGREE + 1), ("2^127-1", 1033), ("2^200000+1", 1)] {
        assert_eq!(kind(Base::fq_of_degree(&int(p), degree, DEFAULT)), ErrorKind::LimitExceeded);
    }
    assert_eq!(zm("7").defining_polynomial().unwrap_err().kind(), ErrorKind::Unsupported);
}
