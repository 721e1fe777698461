//! The queue of sleeping devices: a radix heap over 128-bit rounds.
//!
//! A sleeper is filed under the highest base-64 digit in which its round differs from the present.
//! So a round's sleepers come out together, and idle rounds cost nothing however many they are.

const DIGIT_BITS: u32 = 6;
const LEVELS: usize = u128::BITS.div_ceil(DIGIT_BITS) as usize;
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Sleeper {
    round: u128,
    next: u32,
}

pub(crate) struct Wakeups {
    now: u128,
    sleepers: Vec<Sleeper>,
    occupied_levels: u32,
    occupied_digits: [u64; LEVELS],
    /// The first sleeper of each list. Valid only where the digit is marked as occupied.
    heads: [[u32; 1 << DIGIT_BITS]; LEVELS],
}

impl Wakeups {
    pub fn new(devices: usize) -> Self {
        let unfiled = Sleeper { round: 0, next: END };
        Self {
            now: 0,
            sleepers: vec![unfiled; devices],
            occupied_levels: 0,
            occupied_digits: [0; LEVELS],
            heads: [[0; 1 << DIGIT_BITS]; LEVELS],
        }
    }

    /// `round` must not be before the last one popped, and `device` must not be in the queue.
    #[inline]
    pub fn push(&mut self, device: u32, round: u128) {
        let level = ((round ^ self.now) | 1).ilog2() / DIGIT_BITS;
        let digit = (round >> (level * DIGIT_BITS)) as usize % (1 << DIGIT_BITS);
        let (digits, heads) =
            (&mut self.occupied_digits[level as usize], &mut self.heads[level as usize]);
        let next = if *digits >> digit & 1 == 1 { heads[digit] } else { END };
        self.sleepers[device as usize] = Sleeper { round, next };
        heads[digit] = device;
        *digits |= 1 << digit;
        self.occupied_levels |= 1 << level;
    }

    /// Gives the earliest round, and replaces `awake` with all its devices.
    #[inline]
    pub fn pop(&mut self, awake: &mut Vec<u32>) -> Option<u128> {
        awake.clear();
        let head = self.take_earliest_list()?;
        let mut device = head;
        self.now = u128::MAX;
        while device != END {
            let sleeper = self.sleepers[device as usize];
            self.now = self.now.min(sleeper.round);
            device = sleeper.next;
        }
        device = head;
        while device != END {
            let sleeper = self.sleepers[device as usize];
            if sleeper.round == self.now {
                awake.push(device);
            } else {
                self.push(device, sleeper.round);
            }
            device = sleeper.next;
        }
        Some(self.now)
    }

    #[inline]
    fn take_earliest_list(&mut self) -> Option<u32> {
        let level = self.occupied_levels.trailing_zeros() as usize;
        let digits = self.occupied_digits.get_mut(level)?;
        let digit = digits.trailing_zeros() as usize;
        *digits &= *digits - 1;
        if *digits == 0 {
            self.occupied_levels &= self.occupied_levels - 1;
        }
        Some(self.heads[level][digit])
    }
}
