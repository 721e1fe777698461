//! A distribution in bounded memory.

use std::collections::BTreeMap;

/// Values share a bin if this many bits after their first are the same. So
/// whole numbers below 2^17 get a bin each, which covers nearly every energy.
const FINE_BITS: u32 = 16;

/// Values that share a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bin {
    pub low: f64,
    pub high: f64,
    pub count: u64,
}

/// Non-negative values, binned by their leading bits.
///
/// Each bin knows its least and greatest value, so values that lie apart, as a
/// schedule's round numbers do, stay exact.
#[derive(Clone, Debug, Default)]
pub(crate) struct Histogram(BTreeMap<u64, Bin>);

impl Histogram {
    pub fn of(mut values: Vec<f64>) -> Self {
        // The bits of non-negative floats sort as the floats do.
        values.sort_unstable_by_key(|value| value.to_bits());
        let mut histogram = Self::default();
        for equal in values.chunk_by(|a, b| a == b) {
            let bin = Bin {
                low: equal[0],
                high: equal[0],
                count: equal.len() as u64,
            };
            histogram.insert(bin, FINE_BITS);
        }
        histogram
    }

    fn insert(&mut self, bin: Bin, bits: u32) {
        let key = bin.low.to_bits() >> (f64::MANTISSA_DIGITS - 1 - bits);
        let held = self.0.entry(key).or_insert(Bin { count: 0, ..bin });
        held.low = held.low.min(bin.low);
        held.high = held.high.max(bin.high);
        held.count += bin.count;
    }

    pub fn merge(&mut self, other: &Self) {
        for &bin in other.0.values() {
            self.insert(bin, FINE_BITS);
        }
    }

    /// The bins when only `bits` bits after the first tell values apart.
    pub fn coarsened(&self, bits: u32) -> Vec<Bin> {
        let mut coarse = Self::default();
        for &bin in self.0.values() {
            coarse.insert(bin, bits);
        }
        coarse.0.into_values().collect()
    }

    /// A tree's nodes have room for eleven bins, and are about half full.
    pub fn rough_bytes(&self) -> usize {
        self.0.len().div_ceil(6) * 12 * size_of::<(u64, Bin)>()
    }

    pub fn least(&self) -> Option<f64> {
        self.0.values().next().map(|bin| bin.low)
    }

    /// The value of this rank, counted from 1.
    pub fn ranked(&self, rank: u64) -> Option<f64> {
        let mut values_so_far = 0;
        for bin in self.0.values() {
            values_so_far += bin.count;
            if values_so_far >= rank {
                return Some(bin.high);
            }
        }
        None
    }
}
