//! A run of coefficients, and every operation that moves them without arithmetic.

use std::ops::Range;

use super::Scalar;
use crate::error::Result;
use crate::kernel::{bits, words};
use crate::runtime::{memory, parallel};

/// How a base stores its coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// One bit each, lowest first. The unused bits of the last word are zero. A scalar is the word 0 or 1.
    Bits,
    /// This many words each.
    Words(usize),
}

impl Layout {
    /// The words in one scalar.
    #[inline]
    pub fn width(self) -> usize {
        match self {
            Self::Bits => 1,
            Self::Words(width) => width,
        }
    }

    /// The words that hold `len` coefficients. An overflow saturates, and then fails to allocate.
    #[inline]
    pub fn words(self, len: usize) -> usize {
        match self {
            Self::Bits => len.div_ceil(64),
            Self::Words(width) => len.saturating_mul(width),
        }
    }
}

/// Coefficients from low degree to high. The top ones may be zero, and those past the end read as zero.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Vector {
    layout: Layout,
    len: usize,
    words: Vec<u64>,
}

impl Vector {
    pub const fn empty(layout: Layout) -> Self {
        Self { layout, len: 0, words: Vec::new() }
    }

    #[inline(always)]
    pub fn zeros(layout: Layout, len: usize) -> Result<Self> {
        Ok(Self { layout, len, words: memory::zeros(layout.words(len))? })
    }

    /// Takes the first `len` coefficients that `words` holds.
    pub fn from_words(layout: Layout, len: usize, words: Vec<u64>) -> Self {
        assert!(words.len() >= layout.words(len));
        let mut vector = Self { layout, len, words };
        vector.truncate(len);
        vector
    }

    /// `c`·x^`degree`.
    pub fn monomial(layout: Layout, c: &[u64], degree: usize) -> Result<Self> {
        let mut vector = Self::zeros(layout, degree + 1)?;
        vector.set(degree, c);
        Ok(vector)
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { words: memory::copied(&self.words)?, ..*self })
    }

    #[inline]
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The number of coefficients stored.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// The degree plus one; 0 for the zero polynomial.
    #[inline(always)]
    pub fn used(&self) -> usize {
        let Some(top) = self.words.iter().rposition(|&word| word != 0) else { return 0 };
        match self.layout {
            Layout::Bits => 64 * top + self.words[top].ilog2() as usize + 1,
            Layout::Words(1) => top + 1,
            Layout::Words(width) => top / width + 1,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.used() == 0
    }

    /// The index of the first nonzero coefficient at or after `from`.
    pub fn next_nonzero(&self, from: usize) -> Option<usize> {
        let nonzero_from =
            |start: usize| Some(start + self.words.get(start..)?.iter().position(|&w| w != 0)?);
        match self.layout {
            Layout::Words(width) => Some(nonzero_from(from * width)? / width),
            Layout::Bits => match self.words.get(from / 64)? >> (from % 64) {
                0 => nonzero_from(from / 64 + 1).map(|i| 64 * i + self.words[i].trailing_zeros() as usize),
                rest => Some(from + rest.trailing_zeros() as usize),
            },
        }
    }

    /// Coefficient `i`.
    #[inline]
    pub fn get(&self, i: usize) -> Scalar {
        match self.layout {
            _ if i >= self.len => Scalar::zero(self.layout.width()),
            Layout::Bits => Scalar::new(&[self.words[i / 64] >> (i % 64) & 1]),
            Layout::Words(width) => Scalar::new(&self.words[i * width..][..width]),
        }
    }

    /// Whether coefficient `i` is stored, and is `c`.
    #[inline(always)]
    pub fn has_at(&self, i: usize, c: &[u64]) -> bool {
        match self.layout {
            _ if i >= self.len => false,
            Layout::Bits => self.words[i / 64] >> (i % 64) & 1 == c[0],
            Layout::Words(width) => self.words[i * width..][..width].iter().eq(c),
        }
    }

    /// The highest nonzero coefficient, or zero.
    pub fn leading(&self) -> Scalar {
        self.get(self.used().saturating_sub(1))
    }

    #[inline]
    pub fn set(&mut self, i: usize, c: &[u64]) {
        assert!(i < self.len);
        match self.layout {
            Layout::Bits => self.words[i / 64] = self.words[i / 64] & !(1 << (i % 64)) | c[0] << (i % 64),
            Layout::Words(1) => self.words[i] = c[0],
            Layout::Words(width) => self.words[i * width..][..width].copy_from_slice(c),
        }
    }

    /// Keeps at most `len` coefficients.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.words.truncate(self.layout.words(self.len));
        if self.layout == Layout::Bits && !self.len.is_multiple_of(64) {
            self.words[self.len / 64] &= (1 << (self.len % 64)) - 1;
        }
    }

    /// Cuts or pads with zeros to exactly `len` coefficients.
    pub fn resize(&mut self, len: usize) -> Result<()> {
        if len <= self.len {
            self.truncate(len);
            return Ok(());
        }
        let held = self.words.len();
        let needed = self.layout.words(len);
        if needed > self.words.capacity() {
            let mut words = memory::with_capacity(needed)?;
            words.extend_from_slice(&self.words[..held]);
            self.words = words;
        }
        self.words.resize(needed, 0);
        self.len = len;
        Ok(())
    }

    /// Drops the zeros at the top.
    #[inline(always)]
    pub fn trimmed(mut self) -> Self {
        let is_trimmed = self.words.last().is_some_and(|&top| match self.layout {
            Layout::Bits => top >> ((self.len - 1) % 64) != 0,
            Layout::Words(_) => top != 0,
        });
        if !is_trimmed {
            self.truncate(self.used());
        }
        self
    }

    /// The coefficients in `range`, exactly that many.
    pub fn slice(&self, range: Range<usize>) -> Result<Self> {
        let layout = self.layout;
        let len = range.len();
        if layout == Layout::Bits {
            let mut words = memory::zeros(layout.words(len))?;
            bits::extract(&mut words, &self.words, range.start);
            return Ok(Self::from_words(layout, len, words));
        }
        let clamp = |i: usize| layout.words(i.min(self.len));
        let mut words = memory::with_capacity(layout.words(len))?;
        words.extend_from_slice(&self.words[clamp(range.start)..clamp(range.start + len)]);
        words.resize(layout.words(len), 0);
        Ok(Self { layout, len, words })
    }

    /// The quotient by x^`shift`.
    pub fn shifted_down(&self, shift: usize) -> Result<Self> {
        self.slice(shift..self.used().max(shift))
    }

    /// The same in place, for a trimmed vector.
    pub fn shift_down(&mut self, shift: usize) -> Result<()> {
        let Layout::Words(width) = self.layout else {
            return self.shifted_down(shift).map(|rest| *self = rest);
        };
        let shift = shift.min(self.len);
        self.words.drain(..shift * width);
        self.len -= shift;
        Ok(())
    }

    /// The product with x^`shift`.
    pub fn shifted_up(&self, shift: usize) -> Result<Self> {
        let mut out = Self::zeros(self.layout, self.len + shift)?;
        out.place(self, shift);
        Ok(out)
    }

    /// Copies `source` to `offset`, where this vector must be zero.
    pub fn place(&mut self, source: &Self, offset: usize) {
        assert!(offset + source.len <= self.len);
        match self.layout {
            Layout::Bits => bits::xor_shifted(&mut self.words, &source.words, offset),
            Layout::Words(width) => {
                self.words[offset * width..][..source.words.len()].copy_from_slice(&source.words)
            }
        }
    }

    /// The first `len` coefficients in reverse order.
    pub fn reversed(&self, len: usize) -> Result<Self> {
        let mut out = Self::zeros(self.layout, len)?;
        match self.layout {
            Layout::Bits => bits::reverse(&mut out.words, &self.words, len),
            Layout::Words(1) => {
                out.words.iter_mut().rev().zip(&self.words).for_each(|(to, from)| *to = *from)
            }
            Layout::Words(width) => {
                let pairs = out.words.rchunks_exact_mut(width).zip(self.words.chunks_exact(width));
                pairs.for_each(|(to, from)| to.copy_from_slice(from));
            }
        }
        Ok(out)
    }

    /// The coefficients at `phase`, `phase` + `stride`, and so on.
    pub fn decimated(&self, stride: usize, phase: usize) -> Result<Self> {
        let mut out = Self::zeros(self.layout, self.len.saturating_sub(phase).div_ceil(stride))?;
        match self.layout {
            _ if out.len == 0 => {}
            Layout::Bits => bits::gather(&mut out.words, &self.words, stride, phase),
            Layout::Words(1) if stride == 2 => {
                parallel::for_chunks(&mut out.words, 1, 2, |offset, piece| {
                    words::every_other(piece, &self.words[2 * offset + phase..]);
                })?
            }
            Layout::Words(width) => parallel::for_chunks(&mut out.words, width, 2, |offset, piece| {
                let from = self.words[offset * stride + phase * width..].chunks(stride * width);
                match width {
                    1 => piece.iter_mut().zip(from).for_each(|(to, from)| *to = from[0]),
                    _ => piece
                        .chunks_exact_mut(width)
                        .zip(from)
                        .for_each(|(to, from)| to.copy_from_slice(&from[..width])),
                }
            })?,
        }
        Ok(out)
    }

    /// Σ x^i·`parts`\[i\](x^`stride`), with at least one part and at most `stride`.
    pub fn interleaved(parts: &[&Self], stride: usize) -> Result<Self> {
        let layout = parts[0].layout;
        let rows = parts.iter().map(|part| part.len).max().unwrap_or(0);
        let mut out = Self::zeros(layout, memory::size(rows, stride)?)?;
        match layout {
            Layout::Bits => {
                (0..).zip(parts).for_each(|(i, part)| bits::scatter(&mut out.words, &part.words, stride, i));
            }
            Layout::Words(1) if stride == 2 && parts.len() == 2 && parts[0].len == parts[1].len => {
                parallel::for_chunks(&mut out.words, 2, 2, |offset, piece| {
                    words::interleave(piece, &parts[0].words[offset / 2..], &parts[1].words[offset / 2..]);
                })?
            }
            Layout::Words(width) => {
                parallel::for_chunks(&mut out.words, stride * width, 2, |offset, piece| {
                    for (i, part) in parts.iter().enumerate() {
                        let from = part.words.get(offset / stride..).unwrap_or(&[]);
                        let rows = piece.chunks_exact_mut(stride * width);
                        match width {
                            1 => rows.zip(from).for_each(|(row, from)| row[i] = *from),
                            _ => rows
                                .zip(from.chunks_exact(width))
                                .for_each(|(row, from)| row[i * width..][..width].copy_from_slice(from)),
                        }
                    }
                })?
            }
        }
        Ok(out)
    }
}
