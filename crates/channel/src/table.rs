//! A table that stands in for coins in a deterministic protocol: each ID has a
//! row of random bits, expanded from a seed that all devices know.
//!
//! A union bound over all sets of IDs takes the rows to be independent. No
//! generator with a 128-bit state can give that to 2^120 IDs, since many pairs
//! would share a state, and so a whole row. A stream cipher's key holds the
//! seed and the whole ID.

use std::convert::Infallible;

use chacha20::ChaCha20Rng;
use rand::{SeedableRng, TryRng};
use xxhash_rust::xxh3::xxh3_64;

use crate::coins::{Coins, Streams};
use crate::judge::Id;

/// The rows of all IDs under one seed.
///
/// ```
/// use elect_channel::SeededTable;
/// use rand::RngExt;
///
/// let table = SeededTable::new(0, "my protocol");
/// let slot: u64 = table.row(1 << 100).random_range(0..16);
/// assert_eq!(slot, table.row(1 << 100).random_range(0..16));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SeededTable {
    low_rows: Streams,
    seed: u64,
    /// Sets apart the tables of different protocols.
    purpose: u64,
}

impl SeededTable {
    /// IDs from here on get their rows from the cipher.
    ///
    /// The lower rows must never change: they are the tables that users have
    /// certified set by set, which takes fewer than 2^28 IDs. The chance that
    /// two of them share a state is 2^-64.
    #[doc(hidden)]
    pub const FIRST_CIPHER_ID: Id = 1 << 32;

    /// How rows are made, for a certificate.
    #[doc(hidden)]
    pub const GENERATOR: &str = "ChaCha20 keyed by the seed and the whole ID; for IDs below 2^32, \
                                 PCG seeded by their XXH3 hash";

    /// The table with this `seed`, for the protocol with this `name`.
    pub fn new(seed: u64, name: &str) -> Self {
        Self {
            low_rows: Streams::new(seed, name),
            seed,
            purpose: xxh3_64(name.as_bytes()),
        }
    }

    /// The coins of one ID. They do not depend on the size of the ID space.
    #[inline]
    pub fn row(&self, id: Id) -> TableRow {
        if id < Self::FIRST_CIPHER_ID {
            return TableRow(Generator::Hashed(self.low_rows.row(id)));
        }
        let mut key = [0; 32];
        key[..8].copy_from_slice(&self.seed.to_le_bytes());
        key[8..16].copy_from_slice(&self.purpose.to_le_bytes());
        key[16..].copy_from_slice(&id.to_le_bytes());
        TableRow(Generator::Cipher(Box::new(ChaCha20Rng::from_seed(key))))
    }
}

/// One ID's coins. Draw from it with `rand`, as from [`Coins`].
#[derive(Debug)]
pub struct TableRow(Generator);

#[derive(Debug)]
enum Generator {
    Hashed(Coins),
    /// Boxed, since it is twenty times as large, and searches hold millions of
    /// low rows.
    Cipher(Box<ChaCha20Rng>),
}

impl TryRng for TableRow {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        match &mut self.0 {
            Generator::Hashed(coins) => coins.try_next_u32(),
            Generator::Cipher(cipher) => cipher.try_next_u32(),
        }
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        match &mut self.0 {
            Generator::Hashed(coins) => coins.try_next_u64(),
            Generator::Cipher(cipher) => cipher.try_next_u64(),
        }
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        match &mut self.0 {
            Generator::Hashed(coins) => coins.try_fill_bytes(bytes),
            Generator::Cipher(cipher) => cipher.try_fill_bytes(bytes),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use rand::RngExt;

    use super::*;

    /// The words are those of `openssl enc -chacha20` with this key.
    #[test]
    fn a_high_row_is_the_key_stream_of_chacha20() {
        let table = SeededTable {
            purpose: u64::from_le_bytes(*b"derandom"),
            ..SeededTable::new(7, "")
        };
        let mut row = table.row((1 << 100) + 5);
        let words: [u64; 2] = [row.random(), row.random()];
        assert_eq!(words, [0x2807_d967_882e_d452, 0xa089_03c4_fdb9_4369]);
    }

    #[test]
    fn low_rows_are_those_that_users_have_certified() {
        for id in [0, 1, 12_345, (1 << 28) - 1, (1 << 32) - 1] {
            let mut row = SeededTable::new(3, "partitions").row(id);
            let mut certified = Streams::new(3, "partitions").row(id);
            for slots in [2, 1000, u64::MAX] {
                assert_eq!(row.random_range(0..slots), certified.random_range(0..slots));
            }
        }
    }

    #[test]
    fn every_bit_of_the_id_and_the_seed_and_the_name_changes_the_row() {
        let mut seen = HashSet::new();
        for (seed, name) in [(0, "a"), (1, "a"), (1 << 62, "a"), (0, "b")] {
            let table = SeededTable::new(seed, name);
            for bit in 0..120 {
                assert!(seen.insert(table.row(1 << bit).random::<u64>()));
                assert!(seen.insert(table.row((1 << 120) | 1 << bit).random::<u64>()));
            }
        }
    }

    #[test]
    fn ids_whose_hashes_collide_get_different_rows() {
        let twins: [Id; 2] = [14_190_881_133_394_760_877, 32_637_625_207_104_312_492];
        for seed in 0..10 {
            let [one, other] = twins.map(|id| Streams::new(seed, "t").row(id).random::<u64>());
            assert_eq!(one, other);
            let [one, other] = twins.map(|id| SeededTable::new(seed, "t").row(id).random::<u64>());
            assert_ne!(one, other);
        }
    }
}
