//! Bounds on the chances of one repetition. They do not depend on N or on the
//! table, so many points share them.
//!
//! p is the chance that a set gets no ID, and q_k the chance that two sets with
//! k members in common both get none. A set that gets no ID fails, so the low
//! end may rest on these even where the energy cap adds other failures.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use elect_algorithms::Basic;
use elect_maths::ln;

use super::chain::{MOST_DEVICES, both_fail};
use super::listens::{both_fail_at_most, both_pairs_fail};
use super::sets::MOST_FACTORS;
use crate::estimates::{ln_failure_ceiling, no_id_within};

/// The most work for p, in products of limbs: a tenth of a second or two. Past
/// it, p is so small that its ceiling lengthens the high end by about a tenth.
const MOST_WORK: f64 = 1e8;

/// All are forgotten when there are this many, which take at most 9 MB.
const MOST_REMEMBERED: usize = 1 << 12;

/// What is known of one repetition by n devices.
#[derive(Clone, Debug)]
pub(super) struct Repetition {
    /// At least ln P(it elects nobody).
    pub ln_failure_high: f64,
    /// At most ln p.
    pub ln_no_id_low: f64,
    /// Entry k is at least ln(q_k/p²). Empty if that is not known.
    pub ln_dependence: Vec<f64>,
    /// Whether all these are the true values, but for rounding.
    pub is_exact: bool,
}

impl Repetition {
    /// A thread that asks for one in the making waits for it.
    pub fn remembered(basic: &Basic, n: u64) -> Self {
        type Known = HashMap<(u64, u32, u64, u64), Arc<OnceLock<Repetition>>>;
        static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);

        let key = (basic.slots(), basic.listens(), basic.too_few_ids(), n);
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() >= MOST_REMEMBERED && !known.contains_key(&key) {
            known.clear();
        }
        let cell = Arc::clone(known.entry(key).or_default());
        drop(known);
        cell.get_or_init(|| Self::new(basic, n)).clone()
    }

    fn new(basic: &Basic, n: u64) -> Self {
        let no_id = no_id_within(basic, n, MOST_WORK);
        let one_id_suffices = basic.too_few_ids() == 0;
        let mut ln_failure_high = ln_failure_ceiling(basic, n);
        if one_id_suffices {
            ln_failure_high = ln_failure_high.min(ln(no_id.high).next_up());
        }
        let has_chain = basic.listens() == 1 && n <= MOST_DEVICES;
        let both = if has_chain {
            both_fail(basic.slots(), n as usize)
        } else if n == 2 {
            both_pairs_fail(basic.slots(), basic.listens())
        } else if n <= MOST_FACTORS {
            both_fail_at_most(no_id, n)
        } else {
            Vec::new()
        };
        let independent = (no_id * no_id).low;
        let mut ln_dependence = Vec::new();
        if independent > 0.0 {
            for chance in both {
                ln_dependence.push(ln((chance.high / independent).next_up()));
            }
        }
        Self {
            ln_failure_high,
            ln_no_id_low: ln(no_id.low),
            ln_dependence,
            is_exact: one_id_suffices && (has_chain || n == 2),
        }
    }
}
