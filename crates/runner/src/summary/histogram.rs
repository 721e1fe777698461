//! A distribution in bounded memory.

use std::collections::BTreeMap;

/// Values that share a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bin {
    pub low: f64,
    pub high: f64,
    pub count: u64,
}

/// Non-negative values, binned by their leading bits. Each bin knows its least and greatest value,
/// so values that lie apart, as a schedule's round numbers do, stay exact.
#[derive(Clone, Debug, Default)]
pub(super) struct Histogram(BTreeMap<u64, Bin>);

impl Histogram {
    /// Whole numbers below 2^17 get a bin each.
    const FINE_BITS: u32 = 16;

    pub fn of(mut values: Vec<f64>) -> Self {
        values.sort_unstable_by_key(|value| value.to_bits());
        let mut histogram = Self::default();
        for run in values.chunk_by(|a, b| a == b) {
            histogram.insert(
                Bin {
                    low: run[0],
                    high: run[0],
                    count: run.len() as u64,
                },
                Self::FINE_BITS,
            );
        }
        histogram
    }

    fn insert(&mut self, bin: Bin, bits: u32) {
        let key = bin.low.to_bits() >> (f64::MANTISSA_DIGITS - 1 - bits);
        let held = self.0.entry(key).or_insert(Bin { count: 0, ..bin });
        *held = Bin {
            low: held.low.min(bin.low),
            high: held.high.max(bin.high),
            count: held.count + bin.count,
        };
    }

    pub fn merge(&mut self, other: &Self) {
        other
            .0
            .values()
            .for_each(|&bin| self.insert(bin, Self::FINE_BITS));
    }

    /// The bins when only `bits` bits after the first tell values apart.
    pub fn coarsened(&self, bits: u32) -> Vec<Bin> {
        let mut coarse = Self::default();
        self.0.values().for_each(|&bin| coarse.insert(bin, bits));
        coarse.0.into_values().collect()
    }

    pub fn least(&self) -> Option<f64> {
        self.0.values().next().map(|bin| bin.low)
    }

    /// The value of this rank, counted from 1.
    pub fn ranked(&self, rank: u64) -> Option<f64> {
        let mut through = 0;
        let reaches = |bin: &&Bin| {
            through += bin.count;
            through >= rank
        };
        self.0.values().find(reaches).map(|bin| bin.high)
    }
}
