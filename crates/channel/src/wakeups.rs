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

/// 64 shelves of 64 lists, which finds its first non-empty list in two steps.
struct Rack {
    occupied_shelves: u64,
    occupied_lists: [u64; DIGITS],
    heads: [u32; DIGITS * DIGITS],
}

impl Rack {
    const EMPTY: Self =
        Self { occupied_shelves: 0, occupied_lists: [0; DIGITS], heads: [END; DIGITS * DIGITS] };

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
            })
        };
        let mut wakeups = SPARE.take().unwrap_or_else(fresh);
        wakeups.links.resize(devices, END);
        wakeups.rounds.resize(devices, 0);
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
            None => self.near.push(round as usize, device),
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
        self.list(head, awake);
        Some(self.now >> NEAR_BITS << NEAR_BITS | offset as u128)
    }

    /// Moves on to the block of the earliest sleeper.
    fn advance(&mut self, scratch: &mut Vec<u32>) -> Option<()> {
        let (_, head) = self.far.pop()?;
        self.list(head, scratch);
        self.now = scratch.iter().map(|&device| self.rounds[device as usize]).min()?;
        scratch.iter().for_each(|&device| self.push(device, self.rounds[device as usize]));
        Some(())
    }

    #[inline]
    fn list(&self, mut device: u32, devices: &mut Vec<u32>) {
        devices.clear();
        while let Some(&next) = self.links.get(device as usize) {
            devices.push(device);
            device = next;
        }
    }
}
