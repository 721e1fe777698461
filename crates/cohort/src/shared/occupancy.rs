//! How many slots get exactly one call, when a crowd calls at random.

use elect_channel::Coins;
use elect_maths::draws::exponential;
use rand::RngExt;

use elect_maths::draws::multinomial;

/// With fewer slots or callers than this, throwing the calls one by one is quicker.
const IN_BULK_FROM: u64 = 150;
/// Poisson weights stay well within an `f64` up to this mean.
const MAX_BULK_LOAD: f64 = 200.0;

#[derive(Clone, Copy)]
struct Occupancy {
    calls: u64,
    empty: u64,
    lone: u64,
}

pub(crate) fn lone_slots(coins: &mut Coins, slots: u64, crowd: u64) -> u64 {
    let nothing_yet = Occupancy {
        calls: 0,
        empty: slots,
        lone: 0,
    };
    let start = if slots.min(crowd) >= IN_BULK_FROM {
        in_bulk(coins, slots, crowd)
    } else {
        nothing_yet
    };
    one_by_one(coins, slots, crowd, start)
}

/// Gives every slot a Poisson number of calls, a little under `crowd` in all. Given their total, the
/// calls lie exactly as if they had been thrown, so a total that is too large can be drawn again.
fn in_bulk(coins: &mut Coins, slots: u64, crowd: u64) -> Occupancy {
    let load = ((crowd as f64 - 1.5 * (crowd as f64).sqrt()) / slots as f64).min(MAX_BULK_LOAD);
    let mut weights = vec![elect_maths::exp(-load)];
    while let Some(&last) = weights
        .last()
        .filter(|&&last| last > 1e-35 || (weights.len() as f64) < load)
    {
        weights.push(last * load / weights.len() as f64);
    }
    loop {
        let mut drawn = Occupancy {
            calls: 0,
            empty: 0,
            lone: 0,
        };
        multinomial(coins, slots, &weights, |calls, count| {
            drawn.calls += calls as u64 * count;
            drawn.empty += if calls == 0 { count } else { 0 };
            drawn.lone += if calls == 1 { count } else { 0 };
        });
        if drawn.calls <= crowd {
            return drawn;
        }
    }
}

fn one_by_one(coins: &mut Coins, slots: u64, crowd: u64, start: Occupancy) -> u64 {
    let (
        mut left,
        Occupancy {
            mut empty,
            mut lone,
            ..
        },
    ) = (crowd - start.calls, start);
    while left > 0 && lone + empty > 0 {
        let mut targets = slots;
        if 8 * (lone + empty) < slots {
            // Calls into slots that already have two change nothing: skip them in one draw.
            targets = lone + empty;
            let skipped =
                exponential(coins) / -elect_maths::ln_1p(-(targets as f64) / slots as f64);
            left = left.saturating_sub(skipped as u64);
            if left == 0 {
                break;
            }
        }
        let slot = coins.random_range(0..targets);
        let (was_empty, was_open) = (u64::from(slot < empty), u64::from(slot < empty + lone));
        lone = lone + 2 * was_empty - was_open;
        empty -= was_empty;
        left -= 1;
    }
    lone
}
