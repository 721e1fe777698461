//! The queue of sleeping devices: a radix heap over 128-bit rounds.
//!
//! Each round of the present block of 4096 has a list of its own. A later sleeper is filed under the
//! highest base-64 digit in which its round differs from the present. So a round's sleepers come out
//! together, and idle rounds cost nothing however many they are.

use std::cell::Cell;

const DIGIT_BITS: u32 = 6;
const DIGITS: usize = 1 << DIGIT_BITS;
const NEAR_BITS: u32 = 2 * DIGIT_BITS;
const END: u32 = u32::MAX;
/// A queue for more devices than this is not kept for the thread's next run.
const LARGEST_SPARE: usize = 1 << 16;
/// With this many devices, following a list misses the cache at every step. A round in which over
/// one in [`SCANNED_SHARE`] wakes is then gathered by a scan, which also puts it in memory order.
const SCANNED_FROM: usize = 1 << 13;
const SCANNED_SHARE: usize = 256;
const NOT_NEAR: u16 = u16::MAX;

/// 64 shelves of 64 lists, which finds its first non-empty list in two steps.
struct Rack {
    occupied_shelves: u64,
    occupied_lists: [u64; DIGITS],
    heads: [u32; DIGITS * DIGITS],
}

impl Rack {
    const EMPTY: Self = Self {
        occupied_shelves: 0,
        occupied_lists: [0; DIGITS],
        heads: [END; DIGITS * DIGITS],
    };

    /// Makes `device` the head of a list, and gives the head before it.
    #[inline]
    fn push(&mut self, list: usize, device: u32) -> u32 {
        let list = list % self.heads.len();
        self.occupied_shelves |= 1 << (list / DIGITS);
        self.occupied_lists[list / DIGITS] |= 1 << (list % DIGITS);
        std::mem::replace(&mut self.heads[list], device)
    }

    /// Empties the first non-empty list, and gives its number and its head.
    #[inline]
    fn pop(&mut self) -> Option<(usize, u32)> {
        let shelf = self.occupied_shelves.trailing_zeros() as usize;
        let lists = self.occupied_lists.get_mut(shelf)?;
        let list = shelf * DIGITS + lists.trailing_zeros() as usize % DIGITS;
        *lists &= *lists - 1;
        self.occupied_shelves &= !(u64::from(*lists == 0) << shelf);
        Some((list, std::mem::replace(&mut self.heads[list], END)))
    }
}

pub(crate) struct Wakeups {
    /// A round of the present block.
    now: u128,
    near: Rack,
    far: Rack,
    /// The next device in each device's list.
    links: Vec<u32>,
    /// Each device's round, while it is in `far`.
    rounds: Vec<u128>,
    /// Each device's list in `near`. Empty if there are too few devices to scan.
    offsets: Vec<u16>,
}

thread_local! {
    /// Clearing a new queue would cost more than a whole small trial.
    static SPARE: Cell<Option<Box<Wakeups>>> = const { Cell::new(None) };
}

impl Wakeups {
    pub fn new(devices: usize) -> Box<Self> {
        let fresh = || {
            Box::new(Self {
                now: 0,
                near: Rack::EMPTY,
                far: Rack::EMPTY,
                links: Vec::new(),
                rounds: Vec::new(),
                offsets: Vec::new(),
            })
        };
        let mut wakeups = SPARE.take().unwrap_or_else(fresh);
        wakeups.links.resize(devices, END);
        wakeups.rounds.resize(devices, 0);
        wakeups.offsets.clear();
        wakeups
            .offsets
            .resize(if devices >= SCANNED_FROM { devices } else { 0 }, NOT_NEAR);
        wakeups
    }

    pub fn recycle(mut self: Box<Self>) {
        if self.links.len() <= LARGEST_SPARE {
            while self.near.pop().or_else(|| self.far.pop()).is_some() {}
            self.now = 0;
            SPARE.set(Some(self));
        }
    }

    /// `round` must not be before the last one popped, and `device` must not be in the queue.
    #[inline]
    pub fn push(&mut self, device: u32, round: u128) {
        self.links[device as usize] = match ((round ^ self.now) >> NEAR_BITS).checked_ilog2() {
            None => {
                if let Some(offset) = self.offsets.get_mut(device as usize) {
                    *offset = round as u16 % (1 << NEAR_BITS);
                }
                self.near.push(round as usize, device)
            }
            Some(bit) => {
                let level = bit / DIGIT_BITS;
                let digit = (round >> (NEAR_BITS + level * DIGIT_BITS)) as usize % DIGITS;
                self.rounds[device as usize] = round;
                self.far.push(level as usize * DIGITS + digit, device)
            }
        };
    }

    /// Gives the earliest round, and replaces `awake` with all its devices.
    #[inline]
    pub fn pop(&mut self, awake: &mut Vec<u32>) -> Option<u128> {
        if self.near.occupied_shelves == 0 {
            self.advance(awake)?;
        }
        let (offset, head) = self.near.pop()?;
        if self.offsets.is_empty() {
            self.list(head, usize::MAX, awake);
        } else {
            self.list_or_scan(head, offset as u16, awake);
        }
        Some(self.now >> NEAR_BITS << NEAR_BITS | offset as u128)
    }

    /// Moves on to the block of the earliest sleeper.
    fn advance(&mut self, scratch: &mut Vec<u32>) -> Option<()> {
        let (_, head) = self.far.pop()?;
        self.list(head, usize::MAX, scratch);
        self.now = scratch
            .iter()
            .map(|&device| self.rounds[device as usize])
            .min()?;
        scratch
            .iter()
            .for_each(|&device| self.push(device, self.rounds[device as usize]));
        Some(())
    }

    /// The first devices of a list, up to `most`.
    #[inline]
    fn list(&self, mut device: u32, most: usize, devices: &mut Vec<u32>) {
        devices.clear();
        while let Some(&next) = self
            .links
            .get(device as usize)
            .filter(|_| devices.len() < most)
        {
            devices.push(device);
            device = next;
        }
    }

    fn list_or_scan(&mut self, head: u32, offset: u16, devices: &mut Vec<u32>) {
        let most = self.offsets.len() / SCANNED_SHARE;
        self.list(head, most, devices);
        if devices.len() == most {
            devices.clear();
            for (first, chunk) in (0..).step_by(32).zip(self.offsets.chunks(32)) {
                let mark = |marks: u32, &own: &u16| marks << 1 | u32::from(own == offset);
                let mut marks = chunk.iter().rev().fold(0, mark);
                while marks != 0 {
                    devices.push(first + marks.trailing_zeros());
                    marks &= marks - 1;
                }
            }
        }
        devices
            .iter()
            .for_each(|&device| self.offsets[device as usize] = NOT_NEAR);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;
    use std::collections::BTreeMap;

    #[test]
    fn crowded_and_sparse_rounds_come_out_as_from_a_sorted_map() {
        let mut coins = crate::Coins::new(1);
        for (devices, widest_gap) in [
            (5, 100),
            (300, 14),
            (SCANNED_FROM as u32 + 7, 13),
            (SCANNED_FROM as u32, 4),
        ] {
            let (mut wakeups, mut expected) = (
                Wakeups::new(devices as usize),
                BTreeMap::<u128, Vec<u32>>::new(),
            );
            let (mut now, mut awake): (u128, Vec<u32>) = (4000, (0..devices).collect());
            for _ in 0..600 {
                for &device in &awake {
                    let bits = coins.random_range(0..=widest_gap);
                    let round = now + coins.random_range(1..=1_u128 << bits);
                    wakeups.push(device, round);
                    expected.entry(round).or_default().push(device);
                }
                now = wakeups.pop(&mut awake).unwrap();
                let (round, mut sleepers) = expected.pop_first().unwrap();
                awake.sort_unstable();
                sleepers.sort_unstable();
                assert_eq!((now, &awake), (round, &sleepers));
            }
            wakeups.recycle();
        }
    }
}
