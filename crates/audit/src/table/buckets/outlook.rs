//! The chance that a slot ends up won, if the devices still to come are random.

use elect_maths::powi;

/// Chances are held as whole multiples of one over this, so that their sums are
/// exact. It leaves room in 32 bits for weights and a row's sum.
const CERTAIN: f64 = 4096.0;
/// What a slot counts for, at most, if one more visit would win it. Such slots
/// rule out newcomers. This and [`ONE_OVER`] were chosen by trial on `lean`.
const ONE_SHORT: f64 = 0.1;
/// The same if one visit fewer would win it. Such slots tie members down.
const ONE_OVER: f64 = 0.2;

/// The callers and listeners that a set has in one slot.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Crowd {
    pub callers: i16,
    pub listeners: i16,
}

impl Crowd {
    /// With `devices` more visits. A device's visit with `index` 0 in a
    /// repetition is its call, and the rest are listens.
    #[inline]
    pub fn plus(mut self, index: usize, devices: i16) -> Self {
        if index == 0 {
            self.callers += devices;
        } else {
            self.listeners += devices;
        }
        self
    }
}

/// The chance for a slot, by its callers and then its listeners. Three stands
/// for any more, too.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook([[i32; 4]; 4]);

impl Outlook {
    /// With `to_come` more devices, each of which draws `listens` times.
    pub fn new(slots: usize, listens: usize, to_come: usize) -> Self {
        let mut chances = [[0; 4]; 4];
        for (callers, by_listeners) in chances[..2].iter_mut().enumerate() {
            for (listeners, chance) in by_listeners[..2].iter_mut().enumerate() {
                let lacking = (1 - callers, 1 - listeners);
                *chance = whole(chance_of(lacking, slots, listens, to_come));
            }
        }
        Self(chances)
    }

    /// For a whole set. With `caution` at 0 only won slots count. Towards 1,
    /// those that are one visit from being won count more and more.
    pub fn of_whole_set(caution: f64) -> Self {
        let one_short = caution * ONE_SHORT;
        let mut chances = [[0; 4]; 4];
        chances[1][1] = whole(1.0);
        chances[0][0] = whole(one_short * one_short);
        (chances[0][1], chances[1][0]) = (whole(one_short), whole(one_short));
        let one_over = whole(caution * ONE_OVER);
        (chances[2][1], chances[1][2]) = (one_over, one_over);
        Self(chances)
    }

    /// What one more visit would add to a slot's chance. `index` is as in
    /// [`Crowd::plus`].
    #[inline]
    pub fn cost(&self, crowd: Crowd, index: usize) -> i32 {
        self.chance(crowd.plus(index, 1)) - self.chance(crowd)
    }

    #[inline]
    fn chance(&self, crowd: Crowd) -> i32 {
        self.0[(crowd.callers as usize).min(3)][(crowd.listeners as usize).min(3)]
    }
}

fn whole(chance: f64) -> i32 {
    (CERTAIN * chance).round() as i32
}

/// The chance that `devices` random devices bring a slot just so many calls and
/// listens, each 0 or 1.
pub(super) fn chance_of(
    (calls, hearings): (usize, usize),
    slots: usize,
    listens: usize,
    devices: usize,
) -> f64 {
    let Some(absent) = devices.checked_sub(calls + hearings) else {
        return 0.0;
    };
    let calls_here = 1.0 / slots as f64;
    // A device listens only in slots other than its own.
    let misses = powi(1.0 - 1.0 / (slots - 1) as f64, listens as i32);
    let stays_away = (1.0 - calls_here) * misses;
    let mut chance = powi(stays_away, absent as i32);
    if calls == 1 {
        chance *= devices as f64 * calls_here;
    }
    if hearings == 1 {
        chance *= (devices - calls) as f64 * (1.0 - calls_here - stays_away);
    }
    chance
}
