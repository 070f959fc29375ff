//! Moving bits that are packed into words, lowest first. Bits past the end of a source read as zero.

#[inline]
fn get(words: &[u64], i: usize) -> u64 {
    words.get(i / 64).map_or(0, |word| word >> (i % 64) & 1)
}

/// Fills `out` with the bits of `source` from position `start` on.
pub fn extract(out: &mut [u64], source: &[u64], start: usize) {
    let word = |i: usize| u128::from(source.get(i).copied().unwrap_or(0));
    for (i, target) in out.iter_mut().enumerate() {
        *target = ((word(start / 64 + i + 1) << 64 | word(start / 64 + i)) >> (start % 64)) as u64;
    }
}

/// Adds `source`, moved up by `offset` bits, to `target`. Bits that land past its end must be zero.
pub fn xor_shifted(target: &mut [u64], source: &[u64], offset: usize) {
    let mut carry = 0;
    for (target, &word) in target.iter_mut().skip(offset / 64).zip(source.iter().chain(&[0])) {
        let wide = u128::from(word) << (offset % 64);
        *target ^= wide as u64 | carry;
        carry = (wide >> 64) as u64;
    }
}

/// Sets bit i of the zeroed `out` to bit `len` - 1 - i of `source`, for i < `len`.
pub fn reverse(out: &mut [u64], source: &[u64], len: usize) {
    (0..len).for_each(|i| out[i / 64] |= get(source, len - 1 - i) << (i % 64));
}

/// Sets bit i of the zeroed `out` to bit `phase` + i·`stride` of `source`, for all of `out`.
pub fn gather(out: &mut [u64], source: &[u64], stride: usize, phase: usize) {
    (0..out.len() * 64).for_each(|i| out[i / 64] |= get(source, phase + i * stride) << (i % 64));
}

/// Adds bit i of `source` to bit `phase` + i·`stride` of `target`. Bits that land past its end must be zero.
pub fn scatter(target: &mut [u64], source: &[u64], stride: usize, phase: usize) {
    for i in (0..source.len() * 64).filter(|&i| get(source, i) == 1) {
        target[(phase + i * stride) / 64] ^= 1 << ((phase + i * stride) % 64);
    }
}
