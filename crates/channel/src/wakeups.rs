//! The queue of sleeping devices: a radix heap over 128-bit rounds.
//!
//! Each round of the present block of 4096 has a list of its own. A later
//! sleeper is filed under the highest base-64 digit in which its round differs
//! from the present. So a round's sleepers come out together, and idle rounds
//! cost nothing however many they are.

use std::cell::Cell;

/// A digit has 64 values, so that one `u64` can mark which of them are in use.
const DIGIT_BITS: u32 = 6;
/// How many values a digit has.
const DIGITS: usize = 1 << DIGIT_BITS;
/// A block is two digits long, so that one [`Lists`] has a list for each of its
/// rounds.
const NEAR_BITS: u32 = 2 * DIGIT_BITS;
/// Ends a list. No device has this number, since `Network` allows fewer.
const END: u32 = u32::MAX;
/// A queue for more devices than this is not kept for the thread's next
/// execution. It would hold on to its memory, and save little beside so large a
/// trial.
const LARGEST_SPARE: usize = 1 << 16;
/// With this many devices, following a list misses the cache at every step. A
/// round in which over one in [`SCANNED_SHARE`] wakes is then gathered by a
/// scan, which also puts it in memory order.
const SCANNED_FROM: usize = 1 << 13;
/// Trades a cache miss for each device that wakes against a quick look at every
/// device.
const SCANNED_SHARE: usize = 256;
/// A scan marks its matches in the bits of one `u32` at a time.
const SCANNED_AT_ONCE: usize = 32;
/// Marks a device that is in no near list. Real offsets are below 4096.
const NOT_NEAR: u16 = u16::MAX;

/// The heads of 4096 linked lists of devices. Two levels of bitmaps find the
/// first non-empty list in two steps.
struct Lists {
    /// Which words of `occupied_lists` are not zero.
    occupied_words: u64,
    /// Which lists are not empty.
    occupied_lists: [u64; DIGITS],
    heads: [u32; DIGITS * DIGITS],
}

impl Lists {
    const EMPTY: Self = Self {
        occupied_words: 0,
        occupied_lists: [0; DIGITS],
        heads: [END; DIGITS * DIGITS],
    };

    /// Makes `device` the head of a list, and gives the head before it.
    #[inline]
    fn push(&mut self, list: usize, device: u32) -> u32 {
        let list = list % self.heads.len();
        self.occupied_words |= 1 << (list / DIGITS);
        self.occupied_lists[list / DIGITS] |= 1 << (list % DIGITS);
        std::mem::replace(&mut self.heads[list], device)
    }

    /// Empties the first non-empty list, and gives its number and its head.
    #[inline]
    fn pop(&mut self) -> Option<(usize, u32)> {
        let word = self.occupied_words.trailing_zeros() as usize;
        let lists = self.occupied_lists.get_mut(word)?;
        let list = word * DIGITS + lists.trailing_zeros() as usize % DIGITS;
        *lists &= *lists - 1;
        self.occupied_words &= !(u64::from(*lists == 0) << word);
        Some((list, std::mem::replace(&mut self.heads[list], END)))
    }
}

pub(crate) struct Wakeups {
    /// A round of the present block.
    now: u128,
    /// The sleepers of the present block, by round.
    near: Lists,
    /// The later ones, by the place and then the value of the highest digit
    /// that differs from `now`.
    far: Lists,
    /// The next device in each device's list.
    links: Vec<u32>,
    /// Each device's round, while it is in `far`.
    rounds: Vec<u128>,
    /// Each device's list in `near`. Empty if there are too few devices to
    /// scan.
    offsets: Vec<u16>,
}

thread_local! {
    /// Clearing a new queue would cost more than a whole small trial.
    static SPARE: Cell<Option<Box<Wakeups>>> = const { Cell::new(None) };
}

impl Wakeups {
    pub fn new(devices: usize) -> Box<Self> {
        let mut wakeups = SPARE.take().unwrap_or_else(Self::empty);
        wakeups.links.resize(devices, END);
        wakeups.rounds.resize(devices, 0);
        wakeups.offsets.clear();
        if devices >= SCANNED_FROM {
            wakeups.offsets.resize(devices, NOT_NEAR);
        }
        wakeups
    }

    /// Makes room for more `sleepers`, which are numbered after the devices.
    pub fn grow(&mut self, sleepers: usize) {
        self.links.resize(sleepers, END);
        self.rounds.resize(sleepers, 0);
        if !self.offsets.is_empty() {
            self.offsets.resize(sleepers, NOT_NEAR);
        }
    }

    fn empty() -> Box<Self> {
        Box::new(Self {
            now: 0,
            near: Lists::EMPTY,
            far: Lists::EMPTY,
            links: Vec::new(),
            rounds: Vec::new(),
            offsets: Vec::new(),
        })
    }

    /// Empties the queue, and keeps it for the thread's next execution.
    pub fn recycle(mut self: Box<Self>) {
        if self.links.len() <= LARGEST_SPARE {
            while self.near.pop().is_some() {}
            while self.far.pop().is_some() {}
            self.now = 0;
            SPARE.set(Some(self));
        }
    }

    /// `round` must not be before the last one popped, and `device` must not be
    /// in the queue.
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
        if self.near.occupied_words == 0 {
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
        for &device in scratch.iter() {
            self.push(device, self.rounds[device as usize]);
        }
        Some(())
    }

    /// The first devices of a list, up to `most`.
    #[inline]
    fn list(&self, mut device: u32, most: usize, devices: &mut Vec<u32>) {
        devices.clear();
        // `END` is past the last link, so the bounds check also ends the list.
        while let Some(&next) = self.links.get(device as usize)
            && devices.len() < most
        {
            devices.push(device);
            device = next;
        }
    }

    /// Follows a near list, but scans for its devices if it turns out long.
    fn list_or_scan(&mut self, head: u32, offset: u16, devices: &mut Vec<u32>) {
        let most = self.offsets.len() / SCANNED_SHARE;
        self.list(head, most, devices);
        if devices.len() == most {
            self.scan(offset, devices);
        }
        for &device in devices.iter() {
            self.offsets[device as usize] = NOT_NEAR;
        }
    }

    /// All the devices of the near list at `offset`, in the order of their
    /// numbers.
    fn scan(&self, offset: u16, devices: &mut Vec<u32>) {
        devices.clear();
        for (index, chunk) in self.offsets.chunks(SCANNED_AT_ONCE).enumerate() {
            let first = (index * SCANNED_AT_ONCE) as u32;
            // Marking first keeps the comparisons free of branches.
            let mut marks = 0_u32;
            for &own in chunk.iter().rev() {
                marks = marks << 1 | u32::from(own == offset);
            }
            while marks != 0 {
                devices.push(first + marks.trailing_zeros());
                marks &= marks - 1;
            }
        }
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
            let mut wakeups = Wakeups::new(devices as usize);
            let mut expected = BTreeMap::<u128, Vec<u32>>::new();
            let mut now = 4000_u128;
            let mut awake: Vec<u32> = (0..devices).collect();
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
