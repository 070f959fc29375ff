//! The three parsers never panic, and read back whatever the writers print.
#![no_main]

use libfuzzer_sys::fuzz_target;
use ringinv::{Base, Int, Laurent, Options, Poly};

thread_local!(static BASES: [Base; 5] = [
    Base::zm(2).unwrap(),
    Base::zm(7).unwrap(),
    Base::zm(12).unwrap(),
    Base::zm((1u128 << 64) + 13).unwrap(),
    Base::fq_of_degree(&3.into(), 2, &Options::new()).unwrap(),
]);

fuzz_target!(|data: &[u8]| {
    let Some((&choice, text)) = data.split_first() else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    if let Some(x) = text.parse::<Int>().ok().filter(|x| x.bits() < 1 << 12) {
        assert_eq!(x.to_string().parse(), Ok(x));
    }
    // A degree of six to nine digits is allowed, and only slow.
    let mut numbers =
        text.split(|c: char| !c.is_numeric()).map(|digits| digits.trim_start_matches(['0', '⁰']));
    if numbers.any(|digits| (6..=9).contains(&digits.chars().count())) {
        return;
    }
    let base = BASES.with(|bases| bases[usize::from(choice) % bases.len()].clone());
    let laurent = Laurent::parse(&base, text);
    if let Ok(f) = &laurent {
        assert_eq!(Laurent::parse(&base, &f.to_text().unwrap()), laurent);
    }
    if let Ok(f) = Poly::parse(&base, text) {
        assert_eq!(Laurent::new(&f, 0), laurent);
        assert_eq!(Poly::parse(&base, &f.to_text().unwrap()), Ok(f));
    }
});
