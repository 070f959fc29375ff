//! A vector of each layout against a plain list of its coefficients.

use super::{Layout, Vector};
use crate::testing::Rng;

#[test]
fn setting_a_coefficient_replaces_it_and_no_other() {
    let (mut rng, len) = (Rng(1), 130);
    for (layout, mask) in [(Layout::Bits, 1), (Layout::Words(1), u64::MAX), (Layout::Words(3), u64::MAX)] {
        let mut vector = Vector::zeros(layout, len).unwrap();
        let mut list = vec![vec![0; layout.width()]; len];
        for _ in 0..4 * len {
            let i = rng.below(len as u64) as usize;
            list[i].fill_with(|| rng.word() & mask);
            vector.set(i, &list[i]);
            assert!(list.iter().enumerate().all(|(k, c)| vector.get(k)[..] == c[..]), "{layout:?}");
        }
    }
}

#[test]
fn the_next_nonzero_coefficient_is_found_across_words() {
    let exponents = [3, 63, 64, 130, 300];
    for layout in [Layout::Bits, Layout::Words(1), Layout::Words(3)] {
        let (mut vector, mut c) = (Vector::zeros(layout, 400).unwrap(), vec![0; layout.width()]);
        c[layout.width() - 1] = 1;
        exponents.iter().for_each(|&e| vector.set(e, &c));
        for from in 0..=400 {
            assert_eq!(vector.next_nonzero(from), exponents.into_iter().find(|&e| e >= from), "{layout:?}");
        }
    }
}
